using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Regression;

/// <summary>The test's two chances of a positive result.</summary>
internal struct TestRates<T>
    where T : unmanaged, ILane<T>
{
    public Fraction<T> Sensitivity;
    public Fraction<T> FalsePositive;
}

/// <summary>
/// How one cell's data depend on its odds of disease and on the test. <c>observed</c> is where those data are.
/// </summary>
internal interface ILikelihood
{
    /// <summary>How many reals they take.</summary>
    static abstract int Length { get; }

    /// <summary>
    /// Returns the log likelihood's derivative by the cell's logit, and adds those by Se and by 1 - Sp to their sums.
    /// </summary>
    static abstract T Differentiate<T, TMemory>(
        TMemory memory,
        int observed,
        T odds,
        in TestRates<T> test,
        ref T bySensitivity,
        ref T byFalsePositive
    )
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory;

    /// <summary>It is relative to that of a perfect fit, which keeps it small.</summary>
    static abstract T LogLikelihood<T, TMemory>(TMemory memory, int observed, T odds, in TestRates<T> test)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory;
}
