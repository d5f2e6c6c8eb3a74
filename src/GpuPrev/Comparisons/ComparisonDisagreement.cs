using GpuPrev.Estimation;

namespace GpuPrev.Comparisons;

/// <summary>As <see cref="Disagreement"/>, for comparisons.</summary>
internal static class ComparisonDisagreement
{
    public static double Of(Comparison result, Comparison trusted)
    {
        if (result.Status != trusted.Status)
        {
            return double.PositiveInfinity;
        }

        if (result.Posterior is not { } posterior || trusted.Posterior is not { } exact)
        {
            static double Relative(double value, double other) =>
                value == other ? 0 : Math.Abs(value - other) / ((1e-7 * Math.Abs(other)) + 1e-12);
            return Math.Max(Relative(result.Lower, trusted.Lower), Relative(result.Upper, trusted.Upper));
        }

        return result.Measure == Measure.Difference
            ? Disagreement.Of(posterior, exact)
            : Disagreement.Of(OnLogScale(posterior), OnLogScale(exact));
    }

    /// <summary>
    /// The median stands for the mean, and a third of the width for the spread, which allows for its greater error.
    /// </summary>
    private static PosteriorSummary OnLogScale(PosteriorSummary ratio) =>
        ratio with
        {
            Mean = Math.Log(ratio.Median),
            StandardDeviation = Math.Log(ratio.Upper / ratio.Lower) / 3,
            Median = Math.Log(ratio.Median),
            Lower = Math.Log(ratio.Lower),
            Upper = Math.Log(ratio.Upper),
        };
}
