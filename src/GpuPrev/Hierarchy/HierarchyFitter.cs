using GpuPrev.Backends;
using GpuPrev.Kernels.Hierarchy;
using GpuPrev.Kernels.Numerics;
using GpuPrev.Posterior;

namespace GpuPrev.Hierarchy;

/// <summary>Runs the shared parameters' chains until they suffice, then draws the groups at the kept points.</summary>
internal sealed class HierarchyFitter
{
    private const int Chains = SeriesKernel.Chains;

    /// <summary>The shared parameters aim this much higher, so that the worst of many noisy estimates for groups usually passes at once.</summary>
    private const double Margin = 1.35;

    private readonly HierarchyProblem _problem;
    private readonly HierarchyOptions _options;
    private readonly GroupBatches _batches;
    private readonly double[] _identity;
    private readonly SharedChains _infected;
    private readonly SharedChains? _free;

    private HierarchyFitter(Workbench workbench, HierarchyProblem problem)
    {
        (_problem, _options, _identity) = (problem, problem.Options, problem.Identity);
        _batches = new(workbench, _options, problem.Distinct);
        var space = new SharedSpace(_options);
        _infected = new(space, _batches.LogLikelihoods, new(_options.Seed, [1, .. _identity]));
        Require.That(_infected.Adapt(), "these counts are impossible under the priors, or the priors leave almost no chance that Se + Sp exceeds 1");
        _free = _options.RegionFree > 0 ? new(space, _batches.FreeLogLikelihoods, new(_options.Seed, [2, .. _identity])) : null;
        _free = _free?.Adapt() == true ? _free : null;
    }

    public static Engine OpenEngine(HierarchyOptions options, long groups)
    {
        options.Validate();
        return Engine.Open(options, groups * (options.EffectiveDraws + 1000.0) * 8e-8);
    }

    /// <summary>Many hierarchies take a thread each; a single one shares its launches among the threads.</summary>
    public static List<HierarchyFit> FitAll(Engine engine, IReadOnlyList<(IReadOnlyList<Group> Groups, HierarchyOptions Options)> hierarchies, Action<long> progress, CancellationToken cancellation)
    {
        List<HierarchyFit> fits = [];
        engine.WorkerAt(0, cancellation, hierarchies.Count == 1 ? engine.Threads : 1);
        engine.RunInOrder(
            hierarchies.Count,
            (worker, number) =>
            {
                hierarchies[number].Options.Validate();
                var problem = new HierarchyProblem(hierarchies[number].Groups, hierarchies[number].Options);
                HierarchyFit? fit = worker.IsReference ? ReferenceFitter.Fit(problem, cancellation) : null;
                if (fit is null)
                {
                    worker.Run(workbench => fit = new HierarchyFitter(workbench, problem).Fit());
                }

                return fit!;
            },
            fit =>
            {
                fits.Add(fit);
                progress(fits.Count);
            },
            cancellation);
        return fits;
    }

    private static int WholeBatches(double steps) => Math.Max((int)Math.Ceiling(steps / SeriesKernel.BatchLength), 8) * SeriesKernel.BatchLength;

    private static double Worst(IEnumerable<PosteriorSummary> summaries) => summaries.Min(summary => summary.EffectiveDraws);

    private static bool AreMixed(IEnumerable<PosteriorSummary> summaries) => summaries.All(summary => summary.RHat < Diagnostics.HighestRHat);

    private HierarchyFit Fit()
    {
        double wanted = _options.EffectiveDraws, mostSteps = (_options.MostProposals ?? Math.Clamp(150 * wanted, 400_000, 8_000_000)) / Chains;
        int thinning = 1, steps = WholeBatches(Math.Min(Margin * wanted / Math.Clamp(_infected.Efficiency, 0.5, 1) / Chains, 2048)), readaptations = 0;
        while (true)
        {
            (SharedPoint[] points, double[][] shared) = Keep(steps, thinning);
            PosteriorSummary[] summaries = _batches.Summarise(shared);
            double time = points.Length / Worst(summaries), longestTime = SeriesKernel.BatchLength / Diagnostics.ShortestBatchInTimes * 1.25;
            bool isCapped = (double)steps * thinning >= mostSteps, isSound = time <= longestTime && AreMixed(summaries);
            double growth = Margin * wanted / Worst(summaries);
            if (isCapped || (isSound && growth <= 1))
            {
                HierarchyFit fit = DrawGroups(points, shared, summaries, isSound, out double worst);
                if (isCapped || fit.Converged)
                {
                    return fit;
                }

                growth = 1.2 * wanted / worst;
            }

            if (time * thinning > 2 * longestTime * (readaptations + 1) && readaptations++ < 3)
            {
                _infected.Readapt();
                (steps, thinning) = (WholeBatches(Math.Min(1.5 * steps * thinning, mostSteps)), 1);
                continue;
            }

            // Thinning keeps the batches long enough, and spares the groups draws that would add little.
            int thinner = Math.Min(time > longestTime ? (int)Math.Ceiling(thinning * time / 2) : thinning, (int)(mostSteps / WholeBatches(0)) + 1);
            steps = WholeBatches(Math.Min((double)steps * thinning * Math.Clamp(1.1 * growth, thinner > thinning ? 1 : 1.15, 8), mostSteps) / thinner);
            thinning = thinner;
        }
    }

    /// <summary>The kept points, and the shared quantities at each. A point comes from the free region's chains with that model's posterior probability.</summary>
    private (SharedPoint[] Points, double[][] Shared) Keep(int steps, int thinning)
    {
        _infected.ExtendTo(steps * thinning);
        _free?.ExtendTo(steps * thinning);
        double freeOdds = _free is null ? 0 : Math.Exp(Math.Min(Math.Log(_options.RegionFree / (1 - _options.RegionFree)) + _free.LogEvidence - _infected.LogEvidence, 600));
        var random = new KeyedRandom(_options.Seed, [3, .. _identity]);
        var points = new SharedPoint[Chains * steps];
        double[][] shared = [.. Enumerable.Range(0, HierarchyFit.QuantityNames.Length - 1).Select(_ => new double[points.Length])];
        for (int draw = 0; draw < points.Length; draw++)
        {
            bool isFree = _free is not null && random.Uniform() * (1 + freeOdds) < freeOdds;
            SharedPoint point = (isFree ? _free! : _infected).At(draw / steps, draw % steps * thinning);
            points[draw] = isFree ? point with { Infected = new(0, 1) } : point;
            (shared[0][draw], shared[1][draw], shared[2][draw], shared[3][draw]) = (point.Mu.Value, point.Psi, point.Sensitivity.Value, point.Specificity.Value);
            (shared[4][draw], shared[5][draw]) = (point.Infected.Value, isFree ? 0 : point.Infected.Value * point.Mu.Value);
        }

        return (points, shared);
    }

    private HierarchyFit DrawGroups(SharedPoint[] points, double[][] shared, PosteriorSummary[] sharedSummaries, bool isSound, out double worst)
    {
        int[] key = new int[4];
        StreamKey.Write(_options.Seed, _identity, key);
        double[][] totals = [.. Enumerable.Range(0, _problem.TotalCount).Select(_ => new double[points.Length])];
        var kept = new Dictionary<int, double[]>();
        PosteriorSummary[] series = _batches.DrawGroups(points, _problem.Series, key, _problem.WantsDraws, (number, draws) =>
        {
            _problem.AddToTotals(number, draws, totals);
            if (_problem.KeepsDraws(number))
            {
                kept.TryAdd(number, draws);
            }
        });
        _problem.FinishTotals(totals);
        PosteriorSummary[] totalSummaries = _batches.Summarise(totals);

        // Only the groups' own summaries decide when to stop, so that asking for totals or draws changes no number.
        PosteriorSummary[] judged = [.. sharedSummaries, .. series[..(_problem.Distinct.Length + 1)]];
        worst = Worst(judged);
        bool converged = isSound && worst >= _options.EffectiveDraws && AreMixed(judged) && judged.All(summary => double.IsFinite(summary.Mean));
        return _problem.Finish(sharedSummaries, series, totalSummaries, converged, _problem.CollectDraws([.. shared, kept.GetValueOrDefault(0, [])], kept, Chains));
    }
}
