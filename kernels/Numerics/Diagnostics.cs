namespace GpuPrev.Kernels.Numerics;

/// <summary>Convergence diagnostics from sums that a kernel can keep as it runs.</summary>
internal static class Diagnostics
{
    /// <summary>The bound of Vehtari and others (2021).</summary>
    public const double HighestRHat = 1.01;

    /// <summary>Standardised values with a smaller variance differ only by rounding.</summary>
    public const double NoVariance = 1e-13;

    /// <summary>Batches shorter than this many autocorrelation times understate the variance.</summary>
    public const double ShortestBatchInTimes = 12;

    /// <summary>
    /// The autocorrelation time by batch means, L · var(batch means) / var(draws). That falls short by about τ / 2L,
    /// which is put back. No chain is credited with more than independent draws.
    /// </summary>
    public static double AutocorrelationTime(double batchMeanVariance, double variance, double batchLength)
    {
        double time = variance > 0 ? batchLength * batchMeanVariance / variance : 1;
        return Scalar.Max(1, time * (1 + Scalar.Min(time / (2 * batchLength), 0.5)));
    }

    /// <summary>The standard error of the share of draws below a quantile, √(p (1 - p) / effective draws).</summary>
    public static double ProbabilityError(double probability, double effectiveDraws) =>
        Math.Sqrt(Scalar.Max(probability * (1 - probability), 0) / effectiveDraws);

    /// <summary>
    /// The worse limit's Monte Carlo error over the interval's width, at most 1. It is 1 if next to no draws lie
    /// outside the interval.
    /// </summary>
    public static double LimitError(double lowerError, double upperError, double width, double drawsOutside)
    {
        const double FewestOutside = 4;
        double error = Scalar.Max(lowerError, upperError);
        return drawsOutside < FewestOutside && width > 0 ? 1 : error / Scalar.Max(Scalar.Max(width, error), 1e-300);
    }

    /// <summary>
    /// √((n - 1 + B / W) / n), for the mean squares B between and W within some parts of chains, of n draws each
    /// (Vehtari and others, 2021, equation 4). Values that never vary agree.
    /// </summary>
    /// <param name="between">The sum of squares between the parts' means.</param>
    /// <param name="within">That about them.</param>
    /// <param name="parts">How many parts there are.</param>
    /// <param name="draws">How many draws they have in all.</param>
    public static double RHat(double between, double within, double parts, double draws)
    {
        double total = between + within;
        double ratio = between / (parts - 1) * (draws - parts) / Scalar.Max(within, total * 1e-12);
        return total > NoVariance * draws ? Math.Sqrt(1 + ((ratio - 1) * parts / draws)) : 1;
    }
}
