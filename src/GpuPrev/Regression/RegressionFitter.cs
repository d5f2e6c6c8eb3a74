using GpuPrev.Backends;
using GpuPrev.Kernels.Regression;

namespace GpuPrev.Regression;

/// <summary>A regression's draws, with the summaries of its parameters and its rows.</summary>
internal sealed record RegressionSummaries(Draws Draws, PosteriorSummary[] Parameters, PosteriorSummary[] Rows)
{
    public Mixing Mixing => Mixing.Of(Parameters.Concat(Rows));
}

/// <summary>Takes a problem through the sampler, the post-stratification and the review.</summary>
internal sealed class RegressionFitter(RegressionProblem problem, DrawSummariser summariser)
{
    /// <summary>All the draws are held at once, several times over, at eight bytes each.</summary>
    private const long MostValues = 250_000_000;

    private readonly RegressionOptions _options = problem.Options;

    /// <summary>By the cost model no card would be quicker, so <c>auto</c> keeps it on the CPU.</summary>
    public static Engine OpenEngine(RegressionProblem problem) => Engine.Open(problem.Options, Workload.None);

    public static RegressionFit Fit(
        Engine engine,
        RegressionProblem problem,
        Action<long>? progress,
        CancellationToken cancellation
    )
    {
        const int DrawsPerEffectiveDraw = 4;
        long quantities = problem.Effects + (problem.Options.KeepsRowDraws ? problem.Rows.Length : 0);
        Require.That(
            quantities * problem.Options.EffectiveDraws * DrawsPerEffectiveDraw <= MostValues,
            $"so many effective draws of {quantities} quantities would not fit in memory; ask for fewer"
        );
        Worker worker = engine.WorkerAt(0, cancellation, engine.Threads);
        if (worker.IsReference)
        {
            return ReferenceRegression.Fit(problem, progress, cancellation);
        }

        return worker.Run(executor =>
            new RegressionFitter(problem, DrawSummaries.ByKernel(executor, problem.Options)).Fit(executor, progress)
        );
    }

    /// <param name="draws">Of the problem's names.</param>
    /// <param name="rows">Each row's prevalence at those draws, in batches.</param>
    public RegressionSummaries Summarise(Draws draws, IEnumerable<double[][]> rows)
    {
        IDrawSummaries ofRows = summariser(draws.ComparedChains, _options.Threshold);
        return new(draws, Summarise(draws, problem.ParameterNumbers), [.. rows.SelectMany(ofRows.Summarise)]);
    }

    public RegressionFit Finish(Sampled<RegressionSummaries> run)
    {
        Draws draws = run.Result.Draws;
        int[] effects = [.. Enumerable.Range(0, problem.Effects).Except(problem.ParameterNumbers)];
        OrderedDictionary<string, PosteriorSummary> Named(int[] numbers, PosteriorSummary[] summaries) =>
            new(numbers.Zip(summaries, (number, summary) => KeyValuePair.Create(draws.Names[number], summary)));
        OrderedDictionary<string, PosteriorSummary> parameters = Named(problem.ParameterNumbers, run.Result.Parameters);
        IEnumerable<string> slopes = problem.SlopePriors.Keys.SelectMany(term => term.Names);
        return new RegressionReview(problem, run, parameters).Finish() with
        {
            OddsRatios = new OrderedDictionary<string, OddsRatio>(
                slopes.Select(name => KeyValuePair.Create(name, new OddsRatio(parameters[name])))
            ),
            Effects = Named(effects, Summarise(draws, effects)),
        };
    }

    private PosteriorSummary[] Summarise(Draws draws, int[] quantities) =>
        summariser(draws.ComparedChains, threshold: null).SummariseSigned(draws, quantities);

    private RegressionFit Fit(Executor executor, Action<long>? progress)
    {
        var coordinates = new Coordinates(problem);
        (RegressionSummaries, Mixing) Judge(Draws chains)
        {
            Draws draws = new EffectDraws(problem, coordinates).From(chains);
            RegressionSummaries summaries = Summarise(draws, Predictions.Of(executor, problem, draws));
            return (summaries, summaries.Mixing);
        }

        var model = new RegressionModel<Binomial>(problem, coordinates);
        var sampler = new HamiltonianSampler<RegressionDensity<Binomial>, RegressionSummaries>(
            executor,
            model,
            _options,
            Judge,
            progress
        );
        RegressionFit fit = Finish(SamplingLoop.UntilPrecise(sampler));
        return _options.KeepsRowDraws ? fit with { RowDraws = RowDraws(executor, fit.Core.Draws!) } : fit;
    }

    private Draws RowDraws(Executor executor, Draws effects)
    {
        string[] names =
            problem.Rows.Length == 1
                ? ["prevalence"]
                : [.. Enumerable.Range(1, problem.Rows.Length).Select(row => $"prevalence[{row}]")];
        var draws = new Draws(names, effects.Chains, effects.Steps);
        foreach (
            (int row, double[] series) in Predictions.Of(executor, problem, effects).SelectMany(batch => batch).Index()
        )
        {
            series.CopyTo(draws.All(row));
        }

        return draws;
    }
}
