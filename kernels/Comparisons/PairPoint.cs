using GpuPrev.Kernels.Posterior;

namespace GpuPrev.Kernels.Comparisons;

/// <summary>One variable at one value.</summary>
internal struct PairVariable<T>
    where T : unmanaged, ILane<T>
{
    public T Logit;
    public T Value;

    /// <summary>Under its own Beta alone.</summary>
    public T LogDensity;

    /// <param name="memory">The buffers.</param>
    /// <param name="offset">Where its factor is.</param>
    /// <param name="logit">The value.</param>
    [MethodImpl(Stage)]
    public static PairVariable<T> At<TMemory>(TMemory memory, int offset, T logit)
        where TMemory : struct, IMemory
    {
        var factor = Factor<T>.Read(memory, offset);
        PairVariable<T> variable;
        variable.Logit = logit;
        variable.Value = factor
            .Place(
                Factor<T>.FromLogit(logit, Factor<T>.SmallerOdds(logit), factor.A, factor.B, out variable.LogDensity)
            )
            .Value;
        return variable;
    }

    [MethodImpl(Inline)]
    public void Take(T isTaken, in PairVariable<T> other)
    {
        Logit = T.Select(isTaken, other.Logit, Logit);
        Value = T.Select(isTaken, other.Value, Value);
        LogDensity = T.Select(isTaken, other.LogDensity, LogDensity);
    }
}

/// <summary>
/// Two groups that share a test, with flat priors on their true prevalences. In terms of the apparent ones, the
/// posterior is four independent Betas, held to F &lt; apparent &lt; Se, and divided by (Se - F)².
/// </summary>
internal struct PairPoint<T>
    where T : unmanaged, ILane<T>
{
    public PairVariable<T> FalsePositive;
    public PairVariable<T> Sensitivity;
    public PairVariable<T> Reference;
    public PairVariable<T> Other;

    /// <summary>
    /// With pools of m, the flat priors are on individuals, which gives the share θ of pools with a case the density (1 -
    /// θ)^(1/m - 1).
    /// </summary>
    [MethodImpl(Stage)]
    public readonly T LogPosterior(int poolSize)
    {
        T isPossible =
            (T.Min(Reference.Value, Other.Value) > FalsePositive.Value)
            & (T.Max(Reference.Value, Other.Value) < Sensitivity.Value);
        T logYouden = T.Log(T.Select(isPossible, Sensitivity.Value - FalsePositive.Value, 1.0));
        T logBetas = FalsePositive.LogDensity + Sensitivity.LogDensity + Reference.LogDensity + Other.LogDensity;
        if (poolSize > 1)
        {
            T clear = (Sensitivity.Value - Reference.Value) * (Sensitivity.Value - Other.Value);
            T logClear = T.Log(T.Select(isPossible, clear, 1.0)) - (logYouden * 2.0);
            logBetas += logClear * ((1.0 / poolSize) - 1);
        }

        return T.Select(isPossible, logBetas - (logYouden * 2.0), -1e300);
    }

    [MethodImpl(Inline)]
    public readonly T Prevalence(in PairVariable<T> apparent) =>
        (apparent.Value - FalsePositive.Value) / (Sensitivity.Value - FalsePositive.Value);

    [MethodImpl(Stage)]
    public void Take(T isTaken, in PairPoint<T> other)
    {
        FalsePositive.Take(isTaken, other.FalsePositive);
        Sensitivity.Take(isTaken, other.Sensitivity);
        Reference.Take(isTaken, other.Reference);
        Other.Take(isTaken, other.Other);
    }
}
