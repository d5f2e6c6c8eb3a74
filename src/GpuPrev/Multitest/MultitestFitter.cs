using GpuPrev.Backends;
using GpuPrev.Kernels.Multitest;
using GpuPrev.Posterior;
using GpuPrev.Reference;

namespace GpuPrev.Multitest;

/// <summary>The draws of every variable, and their summaries.</summary>
internal sealed record MultitestSummaries(Draws Draws, PosteriorSummary[] Variables);

/// <summary>Takes several tests through the sampler and the review.</summary>
internal static class MultitestFitter
{
    /// <summary>The variables times the effective draws. Each such number costs up to about 50 bytes.</summary>
    private const long MostValues = 25_000_000;

    /// <summary>Its chains are the regression's, and <c>auto</c> keeps them on the CPU too.</summary>
    public static Engine OpenEngine(MultitestProblem problem) => Engine.Open(problem.Options, Workload.None);

    public static MultitestFit Fit(
        Engine engine,
        MultitestProblem problem,
        Action<long>? progress,
        CancellationToken cancellation
    )
    {
        MultitestOptions options = problem.Options;
        Require.That(
            (long)problem.Layout.Variables * options.EffectiveDraws <= MostValues,
            $"so many effective draws of {problem.Layout.Variables} quantities would not fit in memory; "
                + $"ask for {MostValues / problem.Layout.Variables} or fewer"
        );
        Sampled<MultitestSummaries> ByReference()
        {
            DrawsReader<MultitestSummaries> read = draws =>
                Summarise(DrawSummaries.ByReference(options), problem, draws);
            return SamplingLoop.UntilPrecise(
                new ReferenceChains<MultitestSummaries>(ReferenceWalks(problem, cancellation), options, read, progress)
            );
        }

        Sampled<MultitestSummaries> ByKernels(Executor executor)
        {
            using var host = new CpuExecutor(CpuExecutor.WidestBits, engine.Threads);
            DrawsReader<MultitestSummaries> read = draws =>
                Summarise(DrawSummaries.ByKernel(host, options), problem, draws);
            PlainModel<MultitestDensity> model = new MultitestModel(problem).Build();
            return SamplingLoop.UntilPrecise(
                new HamiltonianSampler<MultitestDensity, MultitestSummaries>(executor, model, options, read, progress)
            );
        }

        Worker worker = engine.WorkerAt(0, cancellation, engine.Threads);
        return new MultitestReview(problem, worker.IsReference ? ByReference() : worker.Run(ByKernels)).Finish();
    }

    /// <summary>
    /// The chains hold log(1 + psi), by which its diagnostics go, since a few draws would decide its own.
    /// </summary>
    private static (MultitestSummaries, Mixing) Summarise(
        DrawSummariser summariser,
        MultitestProblem problem,
        Draws unnamed
    )
    {
        MultitestOptions options = problem.Options;
        MultitestLayout layout = problem.Layout;
        Draws draws = unnamed.Renamed(problem.Names);
        PosteriorSummary[] Between(int from, int to, double? threshold) =>
            summariser(draws.ComparedChains, threshold).Summarise(to - from, variable => draws.All(from + variable));

        PosteriorSummary[] summaries =
        [
            .. Between(0, layout.Populations, options.Threshold),
            .. Between(layout.Populations, layout.Variables, null),
        ];
        foreach (TestFigure known in problem.Accuracies.Where(each => each.Prior.IsExact))
        {
            summaries[known.Variable] = PosteriorSummary.Constant(known.Prior.Value, threshold: null);
        }

        if (layout.SharesPrior)
        {
            draws = draws.With(layout.LogPsi, double.ExpM1);
            summaries[layout.LogPsi] = Between(layout.LogPsi, layout.Variables, null)[0]
                .WithDiagnosticsOf(summaries[layout.LogPsi]);
        }

        return (new(draws, summaries), Mixing.Of(summaries));
    }

    private static Func<int, double[]>[] ReferenceWalks(MultitestProblem problem, CancellationToken cancellation)
    {
        var model = new LatentClassModel(
            Array.ConvertAll(problem.Sampled, population =>
                population.Counts.Select(each => (each.Key.ToResults(problem.Tests.Count), each.Value)).ToArray()
            ),
            (problem.Options.Shared?.Mu ?? problem.Options.Prior).ToReference(),
            [.. problem.Tests.Select(test => (test.Sensitivity.ToReference(), test.Specificity.ToReference()))],
            problem.Pairs,
            problem.Options.Shared is { Psi: var psi }
                ? new(psi.IsAutomatic ? null : (psi.Shape, psi.Rate), problem.MeanSize)
                : null
        );
        double[] AsKernelsHaveIt(double[] values) =>
            problem.Layout.SharesPrior ? [.. values[..^1], double.LogP1(values[^1])] : values;
        var random = new Random(problem.Options.Seed.GetHashCode());
        return
        [
            .. Enumerable
                .Range(0, Draws.UsualChains)
                .Select(_ => new LatentClassWalk(model, random))
                .Select(walk => (Func<int, double[]>)(sweeps => AsKernelsHaveIt(walk.Next(sweeps, cancellation)))),
        ];
    }
}
