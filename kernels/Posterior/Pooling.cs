using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Posterior;

/// <summary>A pool is truly positive when any of its members is.</summary>
internal static class Pooling
{
    /// <summary>1 - (1 - prevalence)^size.</summary>
    [MethodImpl(Stage)]
    public static Fraction<T> Share<T>(in Fraction<T> prevalence, T size)
        where T : unmanaged, ILane<T>
    {
        T clear = T.Exp(size * T.Log(T.Max(prevalence.Complement, Functions.Tiny<T>())));
        T expected = size * prevalence.Value;
        return new(T.Select(expected < 1e-8, expected, 1.0 - clear), clear);
    }
}
