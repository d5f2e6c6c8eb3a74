using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Posterior;

/// <summary>A pool is truly positive when any of its members is.</summary>
internal static class Pooling
{
    /// <summary>1 - (1 - prevalence)^size.</summary>
    [MethodImpl(Stage)]
    public static Fraction<T> Share<T>(in Fraction<T> prevalence, T size)
        where T : unmanaged, ILane<T> => ShareAt(size * Hazard(prevalence));

    /// <summary>-log(1 - prevalence). A pool's <i>exposure</i> is this times its size.</summary>
    [MethodImpl(Inline)]
    public static T Hazard<T>(in Fraction<T> prevalence)
        where T : unmanaged, ILane<T> =>
        Functions.LogOnePlus(prevalence.Value / T.Max(prevalence.Complement, Functions.Tiny<T>()));

    /// <summary>1 - exp(-exposure), by its series where the difference would cancel.</summary>
    [MethodImpl(Inline)]
    public static Fraction<T> ShareAt<T>(T exposure)
        where T : unmanaged, ILane<T>
    {
        T clear = T.Exp(-exposure);
        T series = T.MultiplyAdd(exposure, 1.0 / 120, -1.0 / 24);
        series = T.MultiplyAdd(series, exposure, 1.0 / 6);
        series = T.MultiplyAdd(series, exposure, -0.5);
        series = T.MultiplyAdd(series, exposure, 1.0) * exposure;
        T isSmall = T.Abs(exposure) < (T.IsDouble ? (T)0.005 : (T)0.15);
        return new(T.Select(isSmall, series, 1.0 - clear), clear);
    }
}
