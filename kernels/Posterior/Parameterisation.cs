namespace GpuPrev.Kernels.Posterior;

/// <summary>
/// Which of Se, the false-positive rate and the apparent prevalence is solved for, while the other two are drawn.
/// Where neither mask is set, it is the apparent prevalence.
/// </summary>
internal struct Parameterisation<T>
    where T : unmanaged, ILane<T>
{
    public T SolvesSensitivity;
    public T SolvesFalsePositive;

    /// <summary>Whichever of the three belongs to the solved variable.</summary>
    [MethodImpl(Inline)]
    public readonly T Pick(T sensitivity, T falsePositive, T apparent) =>
        T.Select(SolvesSensitivity, sensitivity, T.Select(SolvesFalsePositive, falsePositive, apparent));

    /// <summary>A <see cref="FactorField"/> of the solved variable.</summary>
    [MethodImpl(Inline)]
    public readonly T SolvedFactor<TMemory>(TMemory memory, int table, int field)
        where TMemory : struct, IMemory
    {
        int inputs = table + ChainTable.Inputs;
        return Pick(
            T.Broadcast(memory, inputs + Record.Sensitivity + field),
            T.Broadcast(memory, inputs + Record.FalsePositive + field),
            T.Broadcast(memory, inputs + Record.Apparent + field)
        );
    }

    /// <summary>The solved variable's first entry in <see cref="ChainTable.Logistics"/>.</summary>
    public readonly T SolvedEntry
    {
        [MethodImpl(Inline)]
        get => Pick(ChainTable.OfSensitivity, ChainTable.OfFalsePositive, ChainTable.OfApparent);
    }
}
