using GpuPrev.Totals;

namespace GpuPrev;

public static partial class Prevalence
{
    /// <summary>
    /// The weighted prevalence of groups that share one test, overall and by stratum, for each method.
    /// </summary>
    /// <exception cref="ArgumentException">The options or the weights are impossible.</exception>
    public static IReadOnlyList<Total> EstimateTotals(
        IEnumerable<Group> groups,
        Proportion sensitivity,
        Proportion specificity,
        EstimateOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(groups);
        var totals = new WeightedTotals();
        foreach (Group group in groups)
        {
            totals.Add(
                new(group.Positive, group.Tested, sensitivity, specificity),
                group.Weight ?? double.NaN,
                group.Stratum
            );
        }

        return totals.Estimate(options ?? new(), cancellation);
    }
}
