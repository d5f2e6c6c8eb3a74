namespace GpuPrev.Kernels.Posterior;

/// <summary>
/// Copies a row's draft table and inputs into the sampler's precision, and plans the first launch. One index per row and
/// cell.
/// </summary>
internal readonly struct CopyTableKernel(PosteriorLayout layout) : IEitherPrecisionKernel
{
    [MethodImpl(Stage)]
    public void Run<T, TMemory>(TMemory memory, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        int row = index >> Table.CellsLog2;
        int cell = index & (Table.Cells - 1);
        int from = layout.DraftTable(row);
        int to = layout.TableOf(row);
        int record = PosteriorLayout.RecordOf(row);
        for (int entry = cell; entry < Table.Inputs; entry += Table.Cells)
        {
            T.Store(memory, to + entry, memory.Doubles(from + entry));
        }

        T.Store(memory, to + Table.Inputs + cell, memory.Doubles(record + cell));
        for (int entry = cell; entry < layout.TermsLength; entry += Table.Cells)
        {
            T.Store(memory, to + Table.Length + entry, memory.Doubles(layout.TermsOf(row) + entry));
        }

        if (cell == 0)
        {
            double draws = 1.25 * memory.Doubles(record + Record.WantedDraws);
            ReviewKernel.StartOver(memory, layout, row, Control.ShortestBatch, draws);
        }
    }
}
