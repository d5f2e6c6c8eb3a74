using GpuPrev.Kernels.Hamiltonian;
using GpuPrev.Kernels.Numerics;
using static GpuPrev.Kernels.Regression.RegressionLayout;

namespace GpuPrev.Kernels.Regression;

/// <summary>The linear predictor: a cell's logit is a weighted sum of effects.</summary>
internal static class CellOdds
{
    /// <summary>Sums of a few cells at a time keep the rounding of a long sum small.</summary>
    public const int BlockCells = 64;

    /// <summary>A logit is held within this, so that a product of three odds stays in the range of single precision.</summary>
    private const double MostLogit = 27;

    /// <summary>Its exponential.</summary>
    private const double MostOdds = 5.3e11;

    /// <summary>The exponential of a weighted sum of effects.</summary>
    /// <param name="memory">The buffers.</param>
    /// <param name="effects">The effects.</param>
    /// <param name="values">Where the weights are.</param>
    /// <param name="entries">Where the effects' numbers are.</param>
    /// <param name="count">How many there are.</param>
    [MethodImpl(Inline)]
    public static T Of<T, TMemory>(TMemory memory, StridedArray effects, int values, int entries, int count)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        T logit = 0.0;
        for (int entry = 0; entry < count; entry++)
        {
            T effect = effects.Load<T, TMemory>(memory, memory.Integers(entries + entry));
            logit = T.MultiplyAdd(effect, T.Broadcast(memory, values + entry), logit);
        }

        return T.Exp(Functions.Clamp<T>(logit, -MostLogit, MostLogit));
    }

    [MethodImpl(Inline)]
    public static T WithIntercept<T>(T relativeOdds, T baseOdds)
        where T : unmanaged, ILane<T> => Functions.Clamp<T>(relativeOdds * baseOdds, 1 / MostOdds, MostOdds);

    /// <summary>
    /// Stores each cell's odds without the intercept, and returns their weighted mean, whose gradient it stores too.
    /// </summary>
    [MethodImpl(Stage)]
    public static T StoreRelative<T, TMemory>(TMemory memory, RegressionLayout layout, ChainArrays chain)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        StridedArray outputs = chain.Output;
        StridedArray gradient = chain.Scratch.From(layout.MeanOddsGradient);
        StridedArray stored = chain.Scratch.From(layout.RelativeOdds);
        int count = layout.Entries;
        int cell = layout.Cell(0);
        int entries = layout.EntriesOf(0);
        T total = 0.0;
        for (int first = 0; first < layout.Cells; first += BlockCells)
        {
            T sum = 0.0;
            int end = Math.Min(first + BlockCells, layout.Cells);
            for (int number = first; number < end; number++, cell += layout.CellLength, entries += count)
            {
                T odds = Of<T, TMemory>(memory, outputs, cell + Values, entries, count);
                T weighted = odds * T.Broadcast(memory, cell + Weight);
                stored.Store(memory, number, odds);
                Scatter(memory, gradient, weighted, cell + Values, entries, count);
                sum += weighted;
            }

            total += sum;
        }

        return total;
    }

    /// <summary>Adds an amount to each of a cell's effects, times its weight there.</summary>
    [MethodImpl(Inline)]
    public static void Scatter<T, TMemory>(
        TMemory memory,
        StridedArray sums,
        T amount,
        int values,
        int entries,
        int count
    )
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        for (int entry = 0; entry < count; entry++)
        {
            sums.Add(memory, memory.Integers(entries + entry), amount, T.Broadcast(memory, values + entry));
        }
    }
}
