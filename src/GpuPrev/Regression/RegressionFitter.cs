using GpuPrev.Backends;
using GpuPrev.Kernels.Regression;

namespace GpuPrev.Regression;

/// <summary>A problem's draws, the same as they are reported, and the summaries of its parameters and its rows.</summary>
internal sealed record RegressionSummaries(
    Draws Draws,
    StatedDraws Stated,
    PosteriorSummary[] Parameters,
    PosteriorSummary[] Rows,
    Ranks Ranks
)
{
    public Mixing Mixing => Mixing.Of(Parameters.Concat(Rows));
}

/// <summary>Takes a problem through the sampler, the post-stratification and the review.</summary>
internal sealed class RegressionFitter(
    RegressionProblem problem,
    Func<Executor, DrawSummariser> summariserOn,
    int threads
)
{
    /// <summary>All the draws are held at once, at four or eight bytes each.</summary>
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

        var fitter = new RegressionFitter(
            problem,
            executor => DrawSummaries.ByKernel(executor, problem.Options),
            engine.Threads
        );
        return worker.Run(executor =>
            problem.IsPooled ? fitter.Fit<Pooled>(executor, progress) : fitter.Fit<Binomial>(executor, progress)
        );
    }

    /// <param name="executor">Where to summarise.</param>
    /// <param name="draws">Of the problem's quantities.</param>
    /// <param name="rows">Each row's prevalence at those draws, in batches.</param>
    public (RegressionSummaries, Mixing) Summarise(Executor executor, Draws draws, IEnumerable<double[][]> rows)
    {
        IDrawSummaries ofRows = summariserOn(executor)(draws.ComparedChains, _options.Threshold);
        var stated = new StatedDraws(problem, draws);
        var ranks = new Ranks(problem, draws);
        List<PosteriorSummary> posteriors = [];
        foreach (double[][] batch in rows)
        {
            posteriors.AddRange(ofRows.Summarise(batch));
            Array.ForEach(batch, ranks.Add);
        }

        var summaries = new RegressionSummaries(
            draws,
            stated,
            Summarise(executor, stated.All, stated.Parameters),
            [.. posteriors],
            ranks
        );
        return (summaries, summaries.Mixing);
    }

    public RegressionFit Finish(Sampled<RegressionSummaries> run, CancellationToken cancellation)
    {
        StatedDraws stated = run.Result.Stated;
        OrderedDictionary<string, PosteriorSummary> Named(int[] numbers, PosteriorSummary[] summaries) =>
            new(numbers.Zip(summaries, (number, summary) => KeyValuePair.Create(stated.All.Names[number], summary)));

        OrderedDictionary<string, PosteriorSummary> parameters = Named(stated.Parameters, run.Result.Parameters);
        RegressionFit fit = new RegressionReview(problem, run, parameters).Finish();
        return fit with
        {
            Rows =
            [
                .. fit
                    .Rows.Zip(DirectEstimates.Of(problem, cancellation), OnHost(run.Result.Ranks.Finish))
                    .Select(each => each.First with { Direct = each.Second, Rank = each.Third }),
            ],
            OddsRatios = new OrderedDictionary<string, OddsRatio>(
                stated.SlopeNames.Select(name => KeyValuePair.Create(name, new OddsRatio(parameters[name])))
            ),
            LazyEffects = new(() => Named(stated.Effects, OnHost(host => Summarise(host, stated.All, stated.Effects)))),
            LazyLeaveOneOut = new(() =>
                problem.IsWeighted ? null : OnHost(host => new LeaveOneOut(problem, run.Result.Draws, host))
            ),
        };
    }

    private TResult OnHost<TResult>(Func<Executor, TResult> work)
    {
        using var host = new CpuExecutor(CpuExecutor.WidestBits, threads);
        return work(host);
    }

    private PosteriorSummary[] Summarise(Executor executor, Draws draws, int[] quantities) =>
        summariserOn(executor)(draws.ComparedChains, threshold: null).SummariseSigned(draws, quantities);

    private RegressionFit Fit<TLikelihood>(Executor executor, Action<long>? progress)
        where TLikelihood : unmanaged, ILikelihood
    {
        var model = new RegressionModel<TLikelihood>(problem);
        IEnumerable<double[][]> Predict(Draws draws)
        {
            int[] averaged = [.. problem.RandomTerms.Where(term => term.IsAveraged).Select(problem.DeviationOf)];
            return new Predictions(executor, draws, averaged) { Precision = model.PrecisionOfRows }.Of(
                problem.Rows.Select(row => row.Cells)
            );
        }

        var sampler = new HamiltonianSampler<RegressionDensity<TLikelihood>, RegressionSummaries>(
            executor,
            model,
            _options,
            draws => Summarise(executor, draws, Predict(draws)),
            progress
        );
        Sampled<RegressionSummaries> run = SamplingLoop.UntilPrecise(sampler);
        RegressionFit fit = Finish(run, executor.Cancellation);
        return _options.KeepsRowDraws
            ? fit with
            {
                RowDraws = RowDraws(Predict(run.Result.Draws), run.Result.Draws.Chains),
            }
            : fit;
    }

    private Draws RowDraws(IEnumerable<double[][]> rows, int chains)
    {
        string[] names =
            problem.Rows.Length == 1
                ? ["prevalence"]
                : [.. Enumerable.Range(1, problem.Rows.Length).Select(row => $"prevalence[{row}]")];
        return new(names, chains, [.. rows.SelectMany(batch => batch, (_, series) => new DrawSeries([.. series]))]);
    }
}
