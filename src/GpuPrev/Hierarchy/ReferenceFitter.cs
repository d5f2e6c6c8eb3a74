using GpuPrev.Hierarchy.Checks;
using GpuPrev.Posterior;
using GpuPrev.Reference;

namespace GpuPrev.Hierarchy;

/// <summary>Fits a hierarchy with the scalar reference.</summary>
internal sealed class ReferenceFitter(HierarchyOptions options, HierarchyPosterior posterior)
{
    public static HierarchyFit Fit(HierarchyProblem problem, CancellationToken cancellation)
    {
        HierarchyOptions options = problem.Options;
        var model = new HierarchyModel(
            options.Mu.ToReference(),
            options.Psi.IsAutomatic ? null : (options.Psi.Shape, options.Psi.Rate),
            options.Sensitivity.ToReference(),
            options.Specificity.ToReference(),
            options.Infected.ToReference(),
            [.. problem.Distinct.Select(counts => (counts.Positive, counts.Tested, counts.Copies))]
        )
        {
            PoolSize = options.PoolSize,
        };
        var posterior = new HierarchyPosterior(
            model,
            options.RegionFree,
            options.EffectiveDraws,
            options.Seed.GetHashCode(),
            cancellation
        );
        return new ReferenceFitter(options, posterior).Finish(problem, cancellation);
    }

    private static SharedDraw ToShared(HierarchyDraw draw)
    {
        static Share ToShare(double value) => new(value, 1 - value);
        HierarchyValues values = draw.Values;
        var point = new SharedPoint(
            ToShare(values.Mu),
            values.Psi,
            ToShare(values.Se),
            ToShare(values.Sp),
            ToShare(values.Infected)
        );
        return new(point, draw.IsRegionFree);
    }

    private HierarchyFit Finish(HierarchyProblem problem, CancellationToken cancellation)
    {
        double[][] totals =
        [
            .. Enumerable.Range(0, problem.TotalCount).Select(_ => new double[posterior.Draws.Length]),
        ];
        PosteriorSummary SummariseGroup(Counts counts, int number)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] prevalences = posterior.DrawGroup(counts.Positive, counts.Tested);
            problem.AddToTotals(number, prevalences, totals);
            return Summarise(prevalences, posterior.Draws);
        }

        PosteriorSummary[] series = [.. problem.Series.Select(SummariseGroup)];
        problem.FinishTotals(totals);
        var summaries = new FitSummaries(
            SharedDraw.Quantities.ToDictionary(quantity => quantity, SummariseShared),
            series,
            Array.ConvertAll(totals, total => Summarise(total, posterior.Draws))
        );
        Convergence convergence =
            posterior.EffectiveDraws >= options.EffectiveDraws ? Convergence.Reached : Convergence.Capped;
        return problem.Finish(summaries, Resample(), convergence, null);
    }

    private PosteriorSummary SummariseShared(Quantity quantity)
    {
        HierarchyDraw[] draws = quantity is Quantity.Mu or Quantity.Psi or Quantity.Infected
            ? posterior.DrawsIfNotFree
            : posterior.Draws;
        return Summarise(draws.Select(draw => ToShared(draw).ValueOf(quantity)), draws);
    }

    private PosteriorSummary Summarise(IEnumerable<double> values, HierarchyDraw[] draws)
    {
        var distribution = Distribution.OfDraws(values.Zip(draws.Select(draw => draw.Weight)));
        PosteriorSummary summary = distribution.ToSummary(
            1 - options.Level,
            options.Interval == CredibleInterval.Hdi,
            options.Threshold
        );
        return summary with
        {
            EffectiveDraws = posterior.EffectiveDraws,
            Quartiles = (distribution.Quantile(0.25), distribution.Quantile(0.75)),
        };
    }

    /// <summary>Equally weighted draws, by systematic resampling.</summary>
    private SharedDraw[] Resample()
    {
        const int Count = 4000;
        List<SharedDraw> resampled = [];
        double cumulative = 0;
        foreach (HierarchyDraw draw in posterior.Draws)
        {
            cumulative += draw.Weight;
            while (resampled.Count + 0.5 < cumulative * Count)
            {
                resampled.Add(ToShared(draw));
            }
        }

        return [.. resampled];
    }
}
