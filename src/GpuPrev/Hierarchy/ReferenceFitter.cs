using GpuPrev.Estimation;
using GpuPrev.Reference;

namespace GpuPrev.Hierarchy;

/// <summary>Fits a hierarchy with the scalar reference.</summary>
internal static class ReferenceFitter
{
    public static HierarchyFit Fit(HierarchyProblem problem, CancellationToken cancellation)
    {
        HierarchyOptions options = problem.Options;
        var model = new HierarchyModel(
            options.Mu.ToReference(), options.Psi.Shape, options.Psi.Rate, options.Sensitivity.ToReference(), options.Specificity.ToReference(), options.Infected.ToReference(), options.RegionFree);
        var posterior = new HierarchyPosterior(
            model, [.. problem.Distinct.Select(counts => (counts.Positive, counts.Tested, counts.Copies))], options.EffectiveDraws, options.Seed.GetHashCode(), cancellation);
        PosteriorSummary Summarise(double[] draws)
        {
            var distribution = Distribution.OfDraws(draws.Zip(posterior.Weights));
            return distribution.ToSummary(1 - options.Level, options.Interval == CredibleInterval.Hdi, options.Threshold)
                with
            { EffectiveDraws = posterior.EffectiveDraws, Quartiles = (distribution.Quantile(0.25), distribution.Quantile(0.75)) };
        }

        double[][] totals = [.. Enumerable.Range(0, problem.TotalCount).Select(_ => new double[posterior.Weights.Length])];
        PosteriorSummary[] series = [.. problem.Series.Select((counts, number) =>
        {
            cancellation.ThrowIfCancellationRequested();
            double[] draws = posterior.DrawGroup(counts.Positive, counts.Tested);
            problem.AddToTotals(number, draws, totals);
            return Summarise(draws);
        })];
        problem.FinishTotals(totals);
        return problem.Finish([.. posterior.Shared.Select(Summarise)], series, [.. totals.Select(Summarise)], posterior.EffectiveDraws >= options.EffectiveDraws, null);
    }
}
