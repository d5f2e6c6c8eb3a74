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
        int from = layout.DraftTable(row) + cell;
        int to = layout.TableOf(row);
        int record = PosteriorLayout.RecordOf(row);
        int own = to + (Records.Length * cell);
        T.Store(memory, to + ChainTable.Cumulative + cell, memory.Doubles(from + Table.Cumulative));
        CopyRecord<T, TMemory>(memory, from + Table.Start, own + ChainTable.Curves, columns: 4);
        CopyRecord<T, TMemory>(memory, from + Table.SolveSensitivity, own + ChainTable.Choices, columns: 2);
        for (int variable = 0; variable < 3; variable++)
        {
            CopyRecord<T, TMemory>(
                memory,
                from + Table.Sensitivity + (variable * LogisticColumn.Length),
                own + ChainTable.Logistics + (variable * Records.Length * Table.Cells),
                columns: 3
            );
        }

        T.Store(memory, to + ChainTable.Inputs + cell, memory.Doubles(record + cell));
        for (int entry = cell; entry < layout.TermsLength; entry += Table.Cells)
        {
            T.Store(memory, to + ChainTable.Length + entry, memory.Doubles(layout.TermsOf(row) + entry));
        }

        if (cell == 0)
        {
            double draws = 1.25 * memory.Doubles(record + Record.WantedDraws);
            ReviewKernel.StartOver(memory, layout, row, Control.ShortestBatch, draws);
        }
    }

    /// <summary>Puts a cell's entries of some neighbouring columns side by side.</summary>
    [MethodImpl(Inline)]
    private static void CopyRecord<T, TMemory>(TMemory memory, int from, int to, int columns)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        for (int field = 0; field < Records.Length; field++)
        {
            T.Store(memory, to + field, field < columns ? memory.Doubles(from + (field * Table.Cells)) : 0);
        }
    }
}
