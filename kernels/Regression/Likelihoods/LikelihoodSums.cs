using GpuPrev.Kernels.Hamiltonian;

namespace GpuPrev.Kernels.Regression;

/// <summary>Adds a likelihood up over all the cells, whose relative odds are stored.</summary>
internal struct LikelihoodSums<T, TLikelihood>
    where T : unmanaged, ILane<T>
    where TLikelihood : struct, ILikelihood
{
    public TestRates<T> Test;

    /// <summary>The intercept's exponential.</summary>
    public T BaseOdds;

    /// <summary>The log likelihood's derivatives.</summary>
    public T ByIntercept;
    public T BySensitivity;
    public T ByFalsePositive;

    /// <summary>Also adds the derivative by each output to the chain's scratch.</summary>
    [MethodImpl(Stage)]
    public void Differentiate<TMemory>(TMemory memory, RegressionLayout layout, ChainArrays chain)
        where TMemory : struct, IMemory
    {
        T byIntercept = 0.0;
        T bySensitivity = 0.0;
        T byFalsePositive = 0.0;
        StridedArray byOutput = chain.Scratch;
        StridedArray stored = chain.Scratch.From(layout.RelativeOdds);
        int count = layout.Entries;
        int observed = layout.Observed;
        int cell = layout.Cell(0);
        int entries = layout.EntriesOf(0);
        for (int number = 0; number < layout.Cells; number++, cell += layout.CellLength, entries += count)
        {
            T odds = CellOdds.WithIntercept(stored.Load<T, TMemory>(memory, number), BaseOdds);
            T byLogit = TLikelihood.Differentiate(
                memory,
                cell + observed,
                odds,
                Test,
                ref bySensitivity,
                ref byFalsePositive
            );
            byIntercept += byLogit;
            CellOdds.Scatter(memory, byOutput, byLogit, cell + RegressionLayout.Values, entries, count);
        }

        ByIntercept = byIntercept;
        BySensitivity = bySensitivity;
        ByFalsePositive = byFalsePositive;
    }

    [MethodImpl(Stage)]
    public readonly T LogLikelihood<TMemory>(TMemory memory, RegressionLayout layout, ChainArrays chain)
        where TMemory : struct, IMemory
    {
        StridedArray stored = chain.Scratch.From(layout.RelativeOdds);
        int observed = layout.Cell(0) + layout.Observed;
        T total = 0.0;
        for (int first = 0; first < layout.Cells; first += CellOdds.BlockCells)
        {
            T sum = 0.0;
            int end = Math.Min(first + CellOdds.BlockCells, layout.Cells);
            for (int number = first; number < end; number++, observed += layout.CellLength)
            {
                T odds = CellOdds.WithIntercept(stored.Load<T, TMemory>(memory, number), BaseOdds);
                sum = TLikelihood.AddLogLikelihood(memory, observed, odds, Test, sum);
            }

            total += sum;
        }

        return total;
    }
}
