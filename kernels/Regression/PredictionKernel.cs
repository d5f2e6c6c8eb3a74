namespace GpuPrev.Kernels.Regression;

/// <summary>
/// Post-stratification: a row's prevalence at one draw is the weighted mean of its cells'. One index per row and draw.
/// The reals hold each effect's draws, then those of the spread that is averaged over, the nodes of that average and
/// their weights, each cell's weight and its entries' values, and then the results. The integers hold each row's first
/// cell, and then each cell's effects.
/// </summary>
/// @draws How many draws: a multiple of 16.
/// @effects How many effects.
/// @rows How many rows.
/// @cells How many cells they have in all.
/// @entries How many effects each cell's logit is a weighted sum of.
/// @nodes How many nodes a rule for a standard normal has. With no spread, it is one.
internal readonly struct PredictionKernel(int draws, int effects, int rows, int cells, int entries, int nodes)
    : IPairedKernel,
        IEitherPrecisionKernel
{
    public int Nodes => (effects + 1) * draws;

    public int Results => Cell(cells);

    public int Cell(int cell) => Nodes + (2 * nodes) + (cell * (1 + entries));

    public int EntriesOf(int cell) => rows + 1 + (cell * entries);

    [MethodImpl(Stage)]
    public void Run<T, TMemory>(TMemory memory, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        int row = index / draws;
        var drawn = new StridedArray(index - (row * draws), draws);
        T spread = drawn.Load<T, TMemory>(memory, effects);
        int end = memory.Integers(row + 1);
        T sum = 0.0;
        for (int cell = memory.Integers(row); cell < end; cell++)
        {
            T logit = CellOdds.Logit<T, TMemory>(memory, drawn, Cell(cell) + 1, EntriesOf(cell), entries);
            T prevalence = 0.0;
            for (int node = Nodes; node < Nodes + nodes; node++)
            {
                T odds = T.Exp(T.MultiplyAdd(spread, T.Broadcast(memory, node), logit));
                prevalence = T.MultiplyAdd(T.Broadcast(memory, node + nodes), odds / (odds + 1.0), prevalence);
            }

            sum = T.MultiplyAdd(T.Broadcast(memory, Cell(cell)), prevalence, sum);
        }

        T.Store(memory, Results + index, sum);
    }
}
