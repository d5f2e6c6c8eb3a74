using GpuPrev.Kernels.Numerics;
using static GpuPrev.Kernels.Posterior.Table;

namespace GpuPrev.Kernels.Posterior;

/// <summary>Turns resolved knots into the proposal for the prevalence.</summary>
internal static class CellTable
{
    /// <summary>A cell's probability is a whole number of these, so that the random word that picks it is exact.</summary>
    private const double Quantum = 1.0 / 65536;

    /// <summary>The logit at position t of a cell.</summary>
    [MethodImpl(Inline)]
    public static T Logit<T>(T start, T stretch, T bend, T t)
        where T : unmanaged, ILane<T> => start + (stretch * t / (1.0 - (bend * t)));

    [MethodImpl(Stage)]
    public static double Prevalence<TMemory>(TMemory memory, int table, int record, int cell, double t)
        where TMemory : struct, IMemory
    {
        double logit = DoubleLane.First(Logit<DoubleLane>(
            memory.Doubles(table + Start + cell), memory.Doubles(table + Stretch + cell), memory.Doubles(table + Bend + cell), Scalar.Min(t, 1 - 1e-9)));
        return cell == 0 ? 0 : memory.Doubles(record + Record.Prevalence + 2) + (memory.Doubles(record + Record.Prevalence + 3) * Scalar.Logistic(logit));
    }

    /// <param name="memory">The buffers.</param>
    /// <param name="grid">The knots.</param>
    /// <param name="table">The blueprint to fill.</param>
    /// <param name="heights">The fourth root of the density at each knot, relative to <paramref name="top"/>.</param>
    /// <param name="record">The row's record.</param>
    /// <param name="top">The highest log density.</param>
    [MethodImpl(Stage)]
    public static void Build<TMemory>(TMemory memory, KnotGrid<TMemory> grid, int table, int heights, int record, double top)
        where TMemory : struct, IMemory
    {
        double total = 0;
        for (int cell = 1; cell < Cells; cell++)
        {
            // Both ends' densities are met, up to a ratio of e⁴. A tail is a Lomax, heavier than any Beta's logit.
            bool isTail = cell == 1 || cell == Cells - 1;
            int from = cell == 1 ? FirstKnot : cell - 1;
            double first = memory.Doubles(heights + from), last = memory.Doubles(heights + (isTail ? from : cell));
            double start = Scalar.Max(first, last * 0.368), ratio = Scalar.Max(last, first * 0.368) / start;
            double stretch = cell == 1 ? -grid.TailScale(0) : isTail ? grid.TailScale(1) : grid.Width(cell) * ratio * ratio;
            double mass = start * start * start * start * Math.Abs(stretch);
            memory.Doubles(table + Start + cell) = grid.Logit(from);
            memory.Doubles(table + Stretch + cell) = stretch;
            memory.Doubles(table + Bend + cell) = isTail ? 1 : 1 - (ratio * ratio);
            memory.Doubles(table + LogScale + cell) = mass;
            total += mass;
        }

        // The knots' density leaves out the prior's constant, infected / B(a, b), so zero's weight is divided by it.
        double infected = memory.Doubles(record + Record.Infected), zeroWeight = 0, zero = 0;
        if (infected < 1)
        {
            zeroWeight = Scalar.Log((1 - infected) / infected) + Scalar.LogBeta(grid.Shape(0), grid.Shape(1));
            zero = Scalar.Max(Scalar.Min(Scalar.Logistic(zeroWeight + grid.LogDensity(0) - top - Scalar.Log(total)), 0.995), 0.001);
        }

        double probability = Math.Floor(zero / Quantum) * Quantum, cumulative = probability, exact = 0, centre = 0;
        memory.Doubles(table + Cumulative) = 0;
        memory.Doubles(table + Start) = 0;
        memory.Doubles(table + Stretch) = 0;
        memory.Doubles(table + Bend) = 0;
        memory.Doubles(table + LogScale) = zeroWeight - Scalar.Log(Scalar.Max(probability, Quantum));

        // Every cell gets a floor of two quanta, in case the approximation has missed something.
        double afterZero = probability, room = ((1 - afterZero) / Quantum) - (2 * (Cells - 1));
        for (int cell = 1; cell < Cells; cell++)
        {
            double share = memory.Doubles(table + LogScale + cell) / total;
            exact += share;
            probability = afterZero + ((Math.Floor((exact * room) + 0.5) + (2 * cell)) * Quantum) - cumulative;
            memory.Doubles(table + Cumulative + cell) = cumulative;
            memory.Doubles(table + LogScale + cell) = Scalar.Log(Math.Abs(memory.Doubles(table + Stretch + cell)) / probability);
            cumulative += probability;
            centre += share * Prevalence(memory, table, record, cell, 0.5);
        }

        memory.Doubles(record + Record.Centre) = centre * (1 - zero);
    }
}
