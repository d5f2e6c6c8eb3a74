namespace GpuPrev.Kernels.Posterior;

/// <summary>
/// Copies a row's blueprint and inputs into the sampler's precision, and plans the first launch. One index per row.
/// </summary>
internal readonly struct PublishKernel(PosteriorLayout layout) : IEitherPrecisionKernel
{
    [MethodImpl(Stage)]
    public void Run<T, TMemory>(TMemory memory, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        int from = layout.Blueprint(index);
        int to = layout.TableOf(index);
        int record = PosteriorLayout.RecordOf(index);
        for (int entry = 0; entry < Table.Inputs; entry++)
        {
            T.Store(memory, to + entry, memory.Doubles(from + entry));
        }

        for (int entry = 0; entry <= Record.Centre; entry++)
        {
            T.Store(memory, to + Table.Inputs + entry, memory.Doubles(record + entry));
        }

        ReviewKernel.StartOver(
            memory,
            layout,
            index,
            Control.ShortestBatch,
            1.25 * memory.Doubles(record + Record.WantedDraws)
        );
    }
}
