using GpuPrev.Kernels.Numerics;
using static GpuPrev.Kernels.Posterior.Table;

namespace GpuPrev.Kernels.Posterior;

/// <summary>Turns resolved knots into the proposal for the prevalence.</summary>
internal static class CellTable
{
    /// <summary>
    /// A cell's probability is a whole number of these, so that the random word that picks it is exact.
    /// </summary>
    private const double Quantum = 1.0 / 65536;

    /// <summary>1 / e, so that densities differ by e⁴ at most.</summary>
    private const double LeastHeightRatio = 0.368;

    /// <summary>A column that is free until the probabilities are known.</summary>
    private const int Mass = LogScale;

    /// <summary>The logit at position t of a cell.</summary>
    [MethodImpl(Inline)]
    public static T Logit<T>(T start, T scale, T warp, T t)
        where T : unmanaged, ILane<T> => start + (scale * t / (1.0 - (warp * t)));

    [MethodImpl(Stage)]
    public static double Prevalence<TMemory>(TMemory memory, int table, int record, int cell, double t)
        where TMemory : struct, IMemory
    {
        if (cell == 0)
        {
            return 0;
        }

        double start = memory.Doubles(table + Start + cell);
        double scale = memory.Doubles(table + Scale + cell);
        double warp = memory.Doubles(table + Warp + cell);
        double logit = DoubleLane.First(Logit<DoubleLane>(start, scale, warp, Scalar.Min(t, 1 - 1e-9)));
        double low = memory.Doubles(record + Record.Prevalence + FactorField.Low);
        double width = memory.Doubles(record + Record.Prevalence + FactorField.Scale);
        return low + (width * Scalar.Logistic(logit));
    }

    /// <summary>Writes each cell's curve and probability.</summary>
    /// <param name="memory">The buffers.</param>
    /// <param name="grid">The knots.</param>
    /// <param name="table">The draft table to fill.</param>
    /// <param name="heights">The fourth root of the density at each knot, relative to <paramref name="top"/>.</param>
    /// <param name="record">The row's record.</param>
    /// <param name="top">The highest log density.</param>
    [MethodImpl(Stage)]
    public static void Build<TMemory>(
        TMemory memory,
        KnotGrid<TMemory> grid,
        int table,
        int heights,
        int record,
        double top
    )
        where TMemory : struct, IMemory
    {
        double total = ShapeCells(memory, grid, table, heights);

        // The knots' density leaves out the prior's constant, infected / B(a, b), so zero's weight is divided by it.
        double infected = memory.Doubles(record + Record.Infected);
        double zeroWeight = 0;
        double zero = 0;
        if (infected < 1)
        {
            zeroWeight =
                Scalar.Log((1 - infected) / infected)
                + Scalar.LogBeta(grid.Shape(GridEnd.Left), grid.Shape(GridEnd.Right));
            double logOddsOfZero = zeroWeight + grid.LogDensity(0) - top - Scalar.Log(total);
            zero = Scalar.Max(Scalar.Min(Scalar.Logistic(logOddsOfZero), 0.995), 0.001);
        }

        double probability = Math.Floor(zero / Quantum) * Quantum;
        double cumulative = probability;
        double exact = 0;
        double centre = 0;
        memory.Doubles(table + Cumulative) = 0;
        memory.Doubles(table + Start) = 0;
        memory.Doubles(table + Scale) = 0;
        memory.Doubles(table + Warp) = 0;
        memory.Doubles(table + LogScale) = zeroWeight - Scalar.Log(Scalar.Max(probability, Quantum));

        // Every cell gets a floor of two quanta, in case the approximation has missed something.
        double afterZero = probability;
        double room = ((1 - afterZero) / Quantum) - (2 * (Cells - 1));
        for (int cell = 1; cell < Cells; cell++)
        {
            double share = memory.Doubles(table + Mass + cell) / total;
            exact += share;
            probability = afterZero + ((Math.Floor((exact * room) + 0.5) + (2 * cell)) * Quantum) - cumulative;
            memory.Doubles(table + Cumulative + cell) = cumulative;
            memory.Doubles(table + LogScale + cell) = Scalar.Log(
                Math.Abs(memory.Doubles(table + Scale + cell)) / probability
            );
            cumulative += probability;
            centre += share * Prevalence(memory, table, record, cell, 0.5);
        }

        memory.Doubles(record + Record.Centre) = centre * (1 - zero);
    }

    /// <summary>
    /// Fits each cell's curve to its ends' heights, leaves its mass in <see cref="Mass"/>, and returns the total.
    /// </summary>
    [MethodImpl(Stage)]
    private static double ShapeCells<TMemory>(TMemory memory, KnotGrid<TMemory> grid, int table, int heights)
        where TMemory : struct, IMemory
    {
        double total = 0;
        for (int cell = 1; cell < Cells; cell++)
        {
            // Both ends' densities are met, up to a ratio of e⁴. A tail is a Lomax, heavier than any Beta's logit.
            bool isTail = cell == LeftTail || cell == RightTail;
            int from = cell == LeftTail ? FirstKnot : cell - 1;
            double first = memory.Doubles(heights + from);
            double last = memory.Doubles(heights + (isTail ? from : cell));
            double start = Scalar.Max(first, last * LeastHeightRatio);
            double ratio = Scalar.Max(last, first * LeastHeightRatio) / start;
            double scale = isTail ? TailScale(grid, cell) : grid.Width(cell) * ratio * ratio;
            double mass = start * start * start * start * Math.Abs(scale);
            memory.Doubles(table + Start + cell) = grid.Logit(from);
            memory.Doubles(table + Scale + cell) = scale;
            memory.Doubles(table + Warp + cell) = isTail ? 1 : 1 - (ratio * ratio);
            memory.Doubles(table + Mass + cell) = mass;
            total += mass;
        }

        return total;
    }

    private static double TailScale<TMemory>(KnotGrid<TMemory> grid, int tail)
        where TMemory : struct, IMemory =>
        tail == LeftTail ? -grid.TailScale(GridEnd.Left) : grid.TailScale(GridEnd.Right);
}
