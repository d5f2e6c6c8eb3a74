using GpuPrev.Kernels.Numerics;
using static GpuPrev.Kernels.Posterior.Table;

namespace GpuPrev.Kernels.Posterior;

/// <summary>
/// Judges whether a row's knots resolve its posterior, and builds the proposal once they do. One index per row.
/// </summary>
internal readonly struct ResolveKernel(PosteriorLayout layout) : IKernel
{
    private const int MostRounds = 40;

    /// <summary>A column of the draft table that is free until the conditional proposals are written.</summary>
    public const int Height = Sensitivity;

    [MethodImpl(Stage)]
    public void Run<T, TMemory>(TMemory memory, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        int control = PosteriorLayout.ControlOf(index);
        int record = PosteriorLayout.RecordOf(index);
        int scratch = layout.DraftTable(index);
        if (memory.Integers(control + Control.HasTable) != 0)
        {
            return;
        }

        var grid = new KnotGrid<TMemory>(memory, layout.Knots(index), record);
        int round = memory.Integers(control + Control.GridRound);
        memory.Integers(control + Control.GridRound) = round + 1;
        double top = grid.Top();
        for (int knot = FirstKnot; knot <= LastKnot; knot++)
        {
            memory.Doubles(scratch + Height + knot) = HeightOf(grid.LogDensity(knot) - top);
        }

        double roughness = round == 0 ? 1e9 : Roughness(memory, grid, scratch);
        if (roughness < 1 || round >= MostRounds)
        {
            memory.Integers(control + Control.IsUnresolved) = roughness < 10 ? 0 : 1;
            CellTable.Build(memory, grid, scratch, scratch + Height, record, top);
            memory.Integers(control + Control.HasTable) = 1;
            return;
        }

        memory.Add(PosteriorLayout.Unfinished, 1);
    }

    /// <summary>The density's fourth root, which doubles a normal's spread and so puts knots in the tails.</summary>
    public static double HeightOf(double logDensity) => Scalar.Exp(Scalar.Max(logDensity * 0.25, -150));

    /// <summary>
    /// Below 1 when the knots resolve the density. One conditional proposal serves a whole cell, so it can miss the
    /// mass in a tail or in a cell that holds a cliff, and the chains would never show it. Those must therefore hold
    /// next to nothing.
    /// </summary>
    [MethodImpl(Stage)]
    private static double Roughness<TMemory>(TMemory memory, KnotGrid<TMemory> grid, int scratch)
        where TMemory : struct, IMemory
    {
        double left = memory.Doubles(scratch + Height + FirstKnot);
        double right = memory.Doubles(scratch + Height + LastKnot);
        double tails =
            (left * left * left * left * grid.TailScale(GridEnd.Left))
            + (right * right * right * right * grid.TailScale(GridEnd.Right));
        double total = tails;
        double cliffs = 0;
        double largest = 0;
        double steepness = 0;
        for (int cell = FirstKnot + 1; cell <= LastKnot; cell++)
        {
            double height = Scalar.Max(
                memory.Doubles(scratch + Height + cell - 1),
                memory.Doubles(scratch + Height + cell)
            );
            double mass = height * height * height * height * grid.Width(cell);
            double drop = grid.LogDensity(cell) - grid.LogDensity(cell - 1);
            total += mass;
            largest = Scalar.Max(largest, mass);
            steepness += mass * Scalar.Min(drop * drop, 25);
            cliffs += drop * drop > 49 ? mass : 0;
        }

        return Scalar.Max((tails + cliffs) / 0.0005, Scalar.Max(largest / 0.25, steepness / 0.8)) / total;
    }
}
