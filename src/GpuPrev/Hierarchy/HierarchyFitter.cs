using GpuPrev.Backends;
using GpuPrev.Hierarchy.Checks;
using GpuPrev.Hierarchy.Sampling;

namespace GpuPrev.Hierarchy;

/// <summary>Runs the shared parameters' chains until they suffice, then draws the groups at the kept points.</summary>
internal sealed class HierarchyFitter : ISampler<HierarchyFit?>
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
    private ChainPlan _plan;
    private int _readaptations;

    /// <summary>The autocorrelation time of the shared parameters' kept steps.</summary>
    private double _time;

    private HierarchyFitter(Executor executor, HierarchyProblem problem)
    {
        _problem = problem;
        _options = problem.Options;
        _batches = new(executor, _options, problem.Distinct);
        _sampler = new(problem, _batches);
        _plan = ChainPlan.First(_options, Margin * _options.EffectiveDraws, _sampler.Efficiency);
    }

    public static Engine OpenEngine(HierarchyOptions options, long groups)
    {
        options.Validate();

        // Finding the proposal costs as much as about 1,000 draws.
        double units = groups * (options.EffectiveDraws + 1000.0) / (2000 + 1000);
        return Engine.Open(options, new((UnitCost.Group, units)));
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
                return worker.IsReference
                    ? ReferenceFitter.Fit(problem, cancellation)
                    : worker.Run(executor => SamplingLoop.UntilPrecise(new HierarchyFitter(executor, problem)).Result!);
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

    /// <summary>The groups are costly, so there is a fit only once the shared parameters suffice, or can get no better.</summary>
    public Sampled<HierarchyFit?> Sample()
    {
        SharedDraw[] draws = _sampler.Draw(_plan);
        Dictionary<Quantity, PosteriorSummary> shared = SummariseShared(draws);
        var mixing = Mixing.Of(shared.Values);
        _time = draws.Length / mixing.FewestEffective;
        bool isSound = mixing.AreMixed && _time <= ChainPlan.LongestTime && !_sampler.HasMissedAMode;
        var ofShared = new Sampled<HierarchyFit?>(null, mixing with { AreMixed = isSound }, WantedDraws(draws));
        return ofShared.IsPrecise || _plan.IsCapped ? DrawGroups(draws, shared, isSound) : ofShared;
    }

    public bool PlanMore(Sampled<HierarchyFit?> last)
    {
        const double MarginForGroups = 1.2;
        if (_plan.IsCapped)
        {
            return false;
        }

        bool isSticky = _time * _plan.Thinning > 2 * ChainPlan.LongestTime * (_readaptations + 1);
        if ((isSticky || _sampler.HasMissedAMode) && _readaptations < MostReadaptations)
        {
            _sampler.Readapt();
            _readaptations++;
            _plan = _plan.Restarted();
        }
        else
        {
            double wanted = last.Result is null ? last.WantedDraws : MarginForGroups * last.WantedDraws;
            _plan = _plan.Longer(shortfall: wanted / last.Mixing.FewestEffective, _time);
        }

        return true;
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

    private Sampled<HierarchyFit?> DrawGroups(
        SharedDraw[] draws,
        Dictionary<Quantity, PosteriorSummary> shared,
        bool isSound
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
        var mixing = Mixing.Of([.. shared.Values, .. series[..(_problem.Distinct.Length + 1)]]);
        mixing = mixing with { AreMixed = mixing.AreMixed && isSound };
        bool suffices = mixing.Reaches(_options.EffectiveDraws);
        Convergence failure = _sampler.HasMissedAMode ? Convergence.MissedAMode : Convergence.Capped;
        var summaries = new FitSummaries(shared, series, _batches.Summarise(totals));
        Draws? collected = _problem.CollectDraws(draws, kept, Draws.UsualChains);
        HierarchyFit fit = _problem.Finish(summaries, draws, suffices ? Convergence.Reached : failure, collected);
        return new(fit, mixing, _options.EffectiveDraws);
    }
}
