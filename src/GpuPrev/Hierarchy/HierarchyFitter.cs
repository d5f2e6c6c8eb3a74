using GpuPrev.Backends;
using GpuPrev.Hierarchy.Checks;
using GpuPrev.Hierarchy.Sampling;
using GpuPrev.Kernels.Numerics;
using GpuPrev.Kernels.Series;
using GpuPrev.Posterior;

namespace GpuPrev.Hierarchy;

/// <summary>Runs the shared parameters' chains until they suffice, then draws the groups at the kept points.</summary>
internal sealed class HierarchyFitter
{
    /// <summary>
    /// The shared parameters aim this much higher, so that the worst of many noisy estimates for groups usually passes
    /// at once.
    /// </summary>
    private const double Margin = 1.35;

    /// <summary>
    /// Where two explanations share the mass, a limit rests on the lesser one's draws, so this many times more are
    /// taken.
    /// </summary>
    private const double SplitFactor = 4;

    private const int MostReadaptations = 3;

    private readonly HierarchyProblem _problem;
    private readonly HierarchyOptions _options;
    private readonly GroupBatches _batches;
    private readonly SharedSampler _sampler;

    private HierarchyFitter(Workbench workbench, HierarchyProblem problem)
    {
        _problem = problem;
        _options = problem.Options;
        _batches = new(workbench, _options, problem.Distinct);
        _sampler = new(problem, _batches);
    }

    public static Engine OpenEngine(HierarchyOptions options, long groups)
    {
        options.Validate();
        return Engine.Open(options, groups * (options.EffectiveDraws + 1000.0) * 8e-8);
    }

    /// <summary>Many hierarchies take a thread each; a single one shares its launches among the threads.</summary>
    public static List<HierarchyFit> FitAll(
        Engine engine,
        IReadOnlyList<(IReadOnlyList<Group> Groups, HierarchyOptions Options)> hierarchies,
        Action<long> progress,
        CancellationToken cancellation
    )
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
            cancellation
        );
        return fits;
    }

    private static double FewestEffective(IEnumerable<PosteriorSummary> summaries) =>
        summaries.Min(summary => summary.LeastEffectiveDraws);

    private static bool AreMixed(IEnumerable<PosteriorSummary> summaries) =>
        summaries.All(summary => summary.RHat < Diagnostics.HighestRHat && double.IsFinite(summary.Mean));

    private HierarchyFit Fit()
    {
        var plan = ChainPlan.First(_options, Margin * _options.EffectiveDraws, _sampler.Efficiency);
        for (int readaptations = 0; ; )
        {
            SharedDraw[] draws = _sampler.Draw(plan);
            Dictionary<Quantity, PosteriorSummary> shared = SummariseShared(draws);
            double effective = FewestEffective(shared.Values);
            double time = draws.Length / effective;
            double shortfall = WantedDraws(draws) / effective;
            bool isSound = time <= ChainPlan.LongestTime && AreMixed(shared.Values) && !_sampler.HasMissedAMode;
            if (plan.IsCapped || (isSound && shortfall <= 1))
            {
                HierarchyFit fit = DrawGroups(draws, shared, isSound, out double fewestOfAll);
                if (plan.IsCapped || fit.Converged)
                {
                    return fit;
                }

                shortfall = 1.2 * _options.EffectiveDraws / fewestOfAll;
            }

            bool isSticky = time * plan.Thinning > 2 * ChainPlan.LongestTime * (readaptations + 1);
            if ((isSticky || _sampler.HasMissedAMode) && readaptations < MostReadaptations)
            {
                _sampler.Readapt();
                readaptations++;
                plan = plan.Restarted();
            }
            else
            {
                plan = plan.Longer(shortfall, time);
            }
        }
    }

    private double WantedDraws(SharedDraw[] draws)
    {
        bool isSplit = Explanations.Of(_problem.Tally, draws).Split is not null;
        return Margin * _options.EffectiveDraws * (isSplit ? SplitFactor : 1);
    }

    /// <summary>
    /// Psi can range over many powers of ten, where a few draws would decide its mean, so its diagnostics are those of
    /// log(1 + psi).
    /// </summary>
    private Dictionary<Quantity, PosteriorSummary> SummariseShared(SharedDraw[] draws)
    {
        double[] ValuesOf(Quantity quantity) => Array.ConvertAll(draws, draw => draw.ValueOf(quantity));
        double[] logPsi = Array.ConvertAll(draws, draw => double.LogP1(draw.Point.Psi));
        PosteriorSummary[] summaries = _batches.Summarise([.. SharedDraw.Quantities.Select(ValuesOf), logPsi]);
        Dictionary<Quantity, PosteriorSummary> shared = SharedDraw.Quantities.Zip(summaries).ToDictionary();
        shared[Quantity.Psi] = shared[Quantity.Psi].WithDiagnosticsOf(summaries[^1]);
        return shared;
    }

    private HierarchyFit DrawGroups(
        SharedDraw[] draws,
        Dictionary<Quantity, PosteriorSummary> shared,
        bool isSound,
        out double fewestEffective
    )
    {
        int[] key = new int[4];
        StreamKey.Write(_options.Seed, _problem.Identity, key);
        double[][] totals = [.. Enumerable.Range(0, _problem.TotalCount).Select(_ => new double[draws.Length])];
        var kept = new Dictionary<int, double[]>();
        void Take(int number, double[] prevalences)
        {
            _problem.AddToTotals(number, prevalences, totals);
            if (_problem.KeepsDraws(number))
            {
                kept.TryAdd(number, prevalences);
            }
        }

        SharedPoint[] points = Array.ConvertAll(draws, draw => draw.ForGroups);
        PosteriorSummary[] series = _batches.DrawGroups(points, _problem.Series, key, _problem.WantsDraws, Take);
        _problem.FinishTotals(totals);

        // Only the groups' own summaries decide when to stop, so that asking for totals or draws changes no number.
        PosteriorSummary[] judged = [.. shared.Values, .. series[..(_problem.Distinct.Length + 1)]];
        fewestEffective = FewestEffective(judged);
        bool suffices = isSound && fewestEffective >= _options.EffectiveDraws && AreMixed(judged);
        Convergence failure = _sampler.HasMissedAMode ? Convergence.MissedAMode : Convergence.Capped;
        var summaries = new FitSummaries(shared, series, _batches.Summarise(totals));
        return _problem.Finish(
            summaries,
            draws,
            suffices ? Convergence.Reached : failure,
            _problem.CollectDraws(draws, kept, SeriesKernel.Chains)
        );
    }
}
