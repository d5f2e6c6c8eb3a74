using System.Numerics;
using GpuPrev.Backends;
using GpuPrev.Kernels.Comparisons;
using GpuPrev.Posterior;

namespace GpuPrev.Comparisons;

/// <summary>
/// Runs <see cref="PairKernel"/>, and again with more sweeps between draws for the pairs that need it.
/// </summary>
internal sealed class PairChains
{
    /// <summary>
    /// This many draws are kept for each that is wanted, and are thinned until their autocorrelation time is no longer.
    /// </summary>
    private const double LongestTime = 2.5;
    private const int MostThinning = 1024;
    private const int FewestDraws = 8192;

    private readonly Executor _executor;
    private readonly CompareOptions _options;
    private readonly int _chains;
    private readonly int _steps;

    public PairChains(Executor executor, CompareOptions options)
    {
        _executor = executor;
        _options = options;
        int draws = Math.Max((int)(LongestTime * options.EffectiveDraws), FewestDraws);
        _chains = executor.IsWide ? (int)BitOperations.RoundUpToPowerOf2((uint)draws / 256) : 16;
        _steps = Draws.WholeSteps((double)draws / _chains);
    }

    public PairResult[] Score(Pair[] pairs)
    {
        int[] thinnings = [.. pairs.Select(_ => 1)];
        IEnumerable<Sampled<PairResult>> Sample(int[] open)
        {
            List<Sampled<PairResult>> rounds = [];
            void SampleBatch(int start, int length)
            {
                Draws[] batch = Run([.. open[start..(start + length)].Select(pair => (pairs[pair], thinnings[pair]))]);
                rounds.AddRange(
                    batch.Select(draws =>
                        PairPosteriors.Summarise(
                            _executor,
                            draws,
                            _options,
                            wantedDraws: _chains * _steps / LongestTime
                        )
                    )
                );
            }

            _executor.InBatches(open.Length, 8L * PairLayout.Variables * _chains * _steps, SampleBatch);
            return rounds;
        }

        bool ThinMore(int pair, Sampled<PairResult> last)
        {
            double shortfall = Math.Max(last.WantedDraws / last.Mixing.FewestEffective, last.Mixing.AreMixed ? 0 : 2);
            bool isCapped = thinnings[pair] == MostThinning || double.IsNaN(shortfall);
            thinnings[pair] = Math.Min(
                (int)Math.Ceiling(thinnings[pair] * Math.Clamp(1.3 * shortfall, 1.5, 8)),
                MostThinning
            );
            return !isCapped;
        }

        return Array.ConvertAll(SamplingLoop.UntilPrecise(pairs.Length, Sample, ThinMore), last => last.Result);
    }

    /// <summary>A start that is possible, however the counts and the test disagree.</summary>
    private static void Pack(Pair pair, Span<double> variables)
    {
        (Proportion se, Proportion sp) = (pair.Sensitivity, pair.Specificity);
        double falsePositive = 1 - sp.PriorMean;
        double sensitivity = se.PriorMean;
        double margin = 1e-9 * (sensitivity - falsePositive);
        void PackGroup(EffectiveCounts group, Span<double> fields)
        {
            double start = Math.Clamp(
                (group.Positive + 1) / (group.Tested + 2),
                falsePositive + margin,
                sensitivity - margin
            );
            PackVariable(
                fields,
                group.Positive + 1,
                group.Tested - group.Positive + 1,
                low: 0,
                high: 1,
                startOdds: start / (1 - start)
            );
        }

        PackVariable(
            variables[PairLayout.Variable(0, PairLayout.FalsePositive)..],
            sp.B,
            sp.A,
            1 - sp.High,
            1 - sp.Low,
            sp.B / sp.A
        );
        PackVariable(
            variables[PairLayout.Variable(0, PairLayout.Sensitivity)..],
            se.A,
            se.B,
            se.Low,
            se.High,
            se.A / se.B
        );
        PackGroup(pair.Reference, variables[PairLayout.Variable(0, PairLayout.Reference)..]);
        PackGroup(pair.Other, variables[PairLayout.Variable(0, PairLayout.Other)..]);
    }

    private static void PackVariable(Span<double> fields, double a, double b, double low, double high, double startOdds)
    {
        PosteriorRecords.PackFactor(fields, a, b, low, high - low, 1 - high);
        fields[PairLayout.Start] = Math.Log(startOdds);
    }

    private Draws[] Run(List<(Pair Pair, int Thinning)> batch)
    {
        var layout = new PairLayout(batch.Count, _chains, _steps);
        double[] variables = new double[PairLayout.Variable(batch.Count, 0)];
        int[] controls = new int[batch.Count * PairLayout.ControlLength];
        foreach ((int place, (Pair pair, int thinning)) in batch.Index())
        {
            Span<double> own = variables.AsSpan(PairLayout.Variable(place, 0), PairLayout.Variable(1, 0));
            Span<int> control = controls.AsSpan(place * PairLayout.ControlLength);
            Pack(pair, own);
            StreamKey.Write(_options.Seed, [(int)StreamUse.Comparison, .. own], control[PairLayout.Key..]);
            control[PairLayout.Thinning] = thinning;
            control[PairLayout.PoolSize] = pair.PoolSize;
        }

        _executor.Reserve(layout.Draws(batch.Count, 0), 0, controls.Length);
        _executor.Write<double>(0, variables);
        _executor.Write<int>(0, controls);
        _executor.Launch(new PairKernel(layout), batch.Count * _chains);
        return [.. batch.Select((each, place) => Read(layout, place, each.Pair.PoolSize))];
    }

    private Draws Read(PairLayout layout, int pair, int poolSize)
    {
        var draws = new Draws(PairPosteriors.Names, _chains, _steps);
        double[] bySteps = new double[layout.DrawsEach];
        for (int variable = 0; variable < PairLayout.Variables; variable++)
        {
            _executor.Read<double>(layout.Draws(pair, variable), bySteps);
            DrawSeries byChains = draws[variable];
            for (int draw = 0; draw < bySteps.Length; draw++)
            {
                (int step, int chain) = Math.DivRem(draw, _chains);
                byChains[(chain * _steps) + step] = variable switch
                {
                    PairLayout.FalsePositive => 1 - bySteps[draw],
                    PairLayout.Sensitivity => bySteps[draw],
                    _ => Estimation.Rates.FromPools(bySteps[draw], poolSize),
                };
            }
        }

        return draws;
    }
}
