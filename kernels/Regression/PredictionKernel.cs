namespace GpuPrev.Kernels.Regression;

/// <summary>
/// Post-stratification: a row's prevalence at one draw is the weighted mean of its cells'. One index per row and draw.
/// The doubles hold each effect's draws, then each cell's weight and its entries' values, and then the results. The
/// integers hold each row's first cell, and then each cell's effects.
/// </summary>
/// <param name="draws">How many draws: a multiple of 16.</param>
/// <param name="effects">How many effects.</param>
/// <param name="rows">How many rows.</param>
/// <param name="cells">How many cells they have in all.</param>
/// <param name="entries">How many effects each cell's logit is a weighted sum of.</param>
internal readonly struct PredictionKernel(int draws, int effects, int rows, int cells, int entries) : IVectorKernel
{
    public int Results => Cell(cells);

    public int Cell(int cell) => (effects * draws) + (cell * (1 + entries));

    public int EntriesOf(int cell) => rows + 1 + (cell * entries);

    [MethodImpl(Stage)]
    public void Run<T, TMemory>(TMemory memory, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        int row = index / draws;
        var drawn = new StridedArray(index - (row * draws), draws);
        int end = memory.Integers(row + 1);
        T sum = 0.0;
        for (int cell = memory.Integers(row); cell < end; cell++)
        {
            T odds = CellOdds.Of<T, TMemory>(memory, drawn, Cell(cell) + 1, EntriesOf(cell), entries);
            sum = T.MultiplyAdd(T.Broadcast(memory, Cell(cell)), odds / (odds + 1.0), sum);
        }

        T.Store(memory, Results + index, sum);
    }
}
