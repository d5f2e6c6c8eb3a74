namespace GpuPrev.Kernels.Numerics;

/// <summary>Convergence diagnostics from sums that a kernel can keep as it runs.</summary>
internal static class Diagnostics
{
    /// <summary>The bound of Vehtari and others (2021).</summary>
    public const double HighestRHat = 1.01;

    /// <summary>Batches shorter than this many autocorrelation times understate the variance.</summary>
    public const double ShortestBatchInTimes = 12;

    /// <summary>
    /// The autocorrelation time by batch means, L · var(batch means) / var(draws). That falls short by about τ / 2L, which is put
    /// back. No chain is credited with more than independent draws.
    /// </summary>
    public static double AutocorrelationTime(double batchMeanVariance, double variance, double batchLength)
    {
        double time = variance > 0 ? batchLength * batchMeanVariance / variance : 1;
        return Scalar.Max(1, time * (1 + Scalar.Min(time / (2 * batchLength), 0.5)));
    }

    /// <summary>√(1 + B / W), with B the variance between the chains' means and W the variance within them (Margossian and others, 2024).</summary>
    public static double RHat(double meanSquareOfChainMeans, double variance, double chains) =>
        variance > 0 ? Math.Sqrt(1 + (Scalar.Max(meanSquareOfChainMeans, 0) * chains / (chains - 1) / Scalar.Max(variance - meanSquareOfChainMeans, variance * 1e-12))) : 1;
}
