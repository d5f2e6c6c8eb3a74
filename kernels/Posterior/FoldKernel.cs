namespace GpuPrev.Kernels.Posterior;

/// <summary>
/// Adds a row's chains up into a few parts, so that its review need not visit thousands. Chain c belongs to part c
/// modulo the number of parts. One index per row, running sum and part.
/// </summary>
internal readonly struct FoldKernel(PosteriorLayout layout) : IEitherPrecisionKernel
{
    public int Count => layout.Rows * ChainField.Sums * layout.Parts;

    [MethodImpl(Stage)]
    public void Run<T, TMemory>(TMemory memory, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        int part = index & (layout.Parts - 1);
        int row = (index >> layout.PartsLog2) / ChainField.Sums;
        int field = ChainField.Sum + ((index >> layout.PartsLog2) % ChainField.Sums);
        int firstChain = layout.ChainState(row) + (field * layout.Chains);
        int end = firstChain + layout.Chains;
        double sum = 0;
        for (int chain = firstChain + part; chain < end; chain += layout.Parts)
        {
            sum += T.First(T.Load(memory, chain));
        }

        memory.Doubles(layout.PartsOf(row, field) + part) = sum;
    }
}
