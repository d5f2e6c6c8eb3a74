using MathNet.Numerics;

namespace GpuPrev.Reference;

/// <summary>The share of pools that hold a case.</summary>
internal static class PoolShare
{
    public static double At(double prevalence, int size) => FromLogClear(size * SpecialFunctions.Log1p(-prevalence));

    /// <summary>1 - exp(x), by an identity that keeps every digit near zero. The library's Expm1 keeps eight.</summary>
    public static double FromLogClear(double logClear) =>
        logClear < -1 ? 1 - Math.Exp(logClear) : -2 * Math.Sinh(logClear / 2) * Math.Exp(logClear / 2);
}
