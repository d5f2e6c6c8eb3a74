using GpuPrev.Kernels.Hamiltonian;

namespace GpuPrev.Kernels.Regression;

/// <summary>The patterns' or the units' parts of the cells' logits. Each is a weighted sum of as many effects.</summary>
/// <param name="count">How many parts there are.</param>
/// <param name="entries">How many effects each has.</param>
/// <param name="values">Where their weights begin, in the reals.</param>
/// <param name="effects">Where their numbers begin, in the integers.</param>
/// <param name="scratch">Where their arrays begin, in a chain's scratch.</param>
internal readonly struct LogitParts(int count, int entries, int values, int effects, int scratch)
{
    // The arrays: e^logit; e^(power · logit); the mean's derivative by that; and the log likelihood's by the logit.
    public const int Odds = 0;
    public const int Powered = 1;
    public const int MeanByPowered = 2;
    public const int ByLogit = 3;
    public const int Arrays = 4;

    public int Count => count;

    public int ValuesOf(int part) => values + (part * entries);

    public int EffectsOf(int part) => effects + (part * entries);

    [MethodImpl(Inline)]
    public StridedArray Array(ChainArrays chain, int array) => chain.Scratch.From(scratch + (array * count));

    /// <summary>Sets the odds and their powers, and clears the derivatives.</summary>
    [MethodImpl(Stage)]
    public void Exponentiate<T, TMemory>(TMemory memory, ChainArrays chain, T power)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        StridedArray outputs = chain.Output;
        StridedArray own = Array(chain, 0);
        for (int part = 0; part < count; part++)
        {
            T logit = CellOdds.Logit<T, TMemory>(memory, outputs, ValuesOf(part), EffectsOf(part), entries);
            own.Store(memory, (Odds * count) + part, T.Exp(logit));
            own.Store(memory, (Powered * count) + part, T.Exp(logit * power));
            own.Store<T, TMemory>(memory, (MeanByPowered * count) + part, 0.0);
            own.Store<T, TMemory>(memory, (ByLogit * count) + part, 0.0);
        }
    }

    /// <summary>Adds the derivative by each part to those by its effects, which begin the scratch.</summary>
    /// <param name="memory">The buffers.</param>
    /// <param name="chain">The chain.</param>
    /// <param name="byMean">The density's derivative by the mean of the powers, times the power.</param>
    [MethodImpl(Stage)]
    public void Scatter<T, TMemory>(TMemory memory, ChainArrays chain, T byMean)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        StridedArray byEffect = chain.Scratch;
        StridedArray own = Array(chain, 0);
        for (int part = 0; part < count; part++)
        {
            T ofMean =
                own.Load<T, TMemory>(memory, (Powered * count) + part)
                * own.Load<T, TMemory>(memory, (MeanByPowered * count) + part);
            T byLogit = T.MultiplyAdd(byMean, ofMean, own.Load<T, TMemory>(memory, (ByLogit * count) + part));
            for (int entry = 0; entry < entries; entry++)
            {
                byEffect.Add(
                    memory,
                    memory.Integers(EffectsOf(part) + entry),
                    byLogit,
                    T.Broadcast(memory, ValuesOf(part) + entry)
                );
            }
        }
    }
}
