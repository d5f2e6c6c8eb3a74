using GpuPrev.Kernels.Numerics;
using static GpuPrev.Kernels.Posterior.ResolveKernel;
using static GpuPrev.Kernels.Posterior.Table;

namespace GpuPrev.Kernels.Posterior;

/// <summary>
/// Moves a row's knots to where its posterior is, from the heights that <see cref="ResolveKernel"/> left. One index per
/// row.
/// </summary>
internal readonly struct RegridKernel(PosteriorLayout layout) : IKernel
{
    // More columns of the draft table that are free for now.
    private const int Need = Height + Cells;
    private const int Fall = Need + Cells;
    private const int Moved = Fall + Cells;
    private const int Share = Moved + Cells;

    [MethodImpl(Stage)]
    public void Run<T, TMemory>(TMemory memory, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        int control = PosteriorLayout.ControlOf(index);
        int scratch = layout.DraftTable(index);
        if (memory.Integers(control + Control.HasTable) != 0)
        {
            return;
        }

        var grid = new KnotGrid<TMemory>(memory, layout.Knots(index), PosteriorLayout.RecordOf(index));
        bool isFirstRound = memory.Integers(control + Control.GridRound) == 1;
        for (int cell = 1; cell < Cells; cell++)
        {
            memory.Doubles(scratch + Share + cell) = 0;
        }

        AddNeed(memory, grid, scratch);
        AddClimb(memory, scratch, isFirstRound ? 0.15 : 0.6);
        if (grid.Shape(GridEnd.Left) < 1 || grid.Shape(GridEnd.Right) < 1)
        {
            // A spike's long tail would draw every knot, so half of them follow the posterior without the spike.
            RemoveSpikes(memory, grid, scratch);
            AddNeed(memory, grid, scratch);
        }

        MoveKnots(memory, grid, scratch);
    }

    [MethodImpl(Stage)]
    private static void RemoveSpikes<TMemory>(TMemory memory, KnotGrid<TMemory> grid, int scratch)
        where TMemory : struct, IMemory
    {
        double left = Scalar.Max(1 - grid.Shape(GridEnd.Left), 0);
        double right = Scalar.Max(1 - grid.Shape(GridEnd.Right), 0);
        double top = -1e300;
        for (int knot = FirstKnot; knot <= LastKnot; knot++)
        {
            double flat = grid.LogDensity(knot) + Scalar.Min(left * grid.Logit(knot), -right * grid.Logit(knot));
            memory.Doubles(scratch + Height + knot) = flat;
            top = Scalar.Max(top, flat);
        }

        for (int knot = FirstKnot; knot <= LastKnot; knot++)
        {
            memory.Doubles(scratch + Height + knot) = HeightOf(memory.Doubles(scratch + Height + knot) - top);
        }
    }

    /// <summary>
    /// Adds each cell's share of the area under the heights, erring high because a log density is mostly concave.
    /// </summary>
    [MethodImpl(Stage)]
    private static void AddNeed<TMemory>(TMemory memory, KnotGrid<TMemory> grid, int scratch)
        where TMemory : struct, IMemory
    {
        double total = 0;
        for (int cell = 1; cell < Cells; cell++)
        {
            double need;
            if (cell == LeftTail || cell == RightTail)
            {
                int knot = cell == LeftTail ? FirstKnot : LastKnot;
                GridEnd end = cell == LeftTail ? GridEnd.Left : GridEnd.Right;
                need = memory.Doubles(scratch + Height + knot) * 4 * grid.TailScale(end);
            }
            else
            {
                double drop = (grid.LogDensity(cell - 1) - grid.LogDensity(cell)) * 0.25;
                int higher = drop > 0 ? cell - 1 : cell;
                int beyond = drop > 0 ? cell - 2 : cell + 1;
                bool mayHidePeak =
                    beyond < FirstKnot || beyond > LastKnot || grid.LogDensity(beyond) <= grid.LogDensity(higher);

                // The density across the cell is taken to fall as 1 / (1 + fall · t)².
                double fall = Math.Sqrt(1 + Scalar.Min(Math.Abs(drop), mayHidePeak ? 2 : 1e12)) - 1;
                memory.Doubles(scratch + Fall + cell) = drop > 0 ? fall : -fall / (1 + fall);
                double height = Scalar.Max(
                    memory.Doubles(scratch + Height + cell - 1),
                    memory.Doubles(scratch + Height + cell)
                );
                need = height * grid.Width(cell) / (1 + fall);
            }

            memory.Doubles(scratch + Need + cell) = need;
            total += need;
        }

        for (int cell = 1; cell < Cells; cell++)
        {
            memory.Doubles(scratch + Share + cell) += memory.Doubles(scratch + Need + cell) / total;
        }
    }

    /// <summary>
    /// Adds each cell's share of the heights' rise and fall, which draws knots to a cliff however narrow it is.
    /// </summary>
    [MethodImpl(Stage)]
    private static void AddClimb<TMemory>(TMemory memory, int scratch, double weight)
        where TMemory : struct, IMemory
    {
        memory.Doubles(scratch + Height) = 0;
        memory.Doubles(scratch + Height + Cells - 1) = 0;
        for (int cell = 1; cell < Cells; cell++)
        {
            double climb = memory.Doubles(scratch + Height + cell) - memory.Doubles(scratch + Height + cell - 1);
            memory.Doubles(scratch + Share + cell) += weight * 0.5 * Math.Abs(climb);
        }
    }

    [MethodImpl(Stage)]
    private static void MoveKnots<TMemory>(TMemory memory, KnotGrid<TMemory> grid, int scratch)
        where TMemory : struct, IMemory
    {
        double total = 0;
        double passed = 0;
        for (int each = 1; each < Cells; each++)
        {
            total += memory.Doubles(scratch + Share + each);
        }

        int cell = 1;
        for (int knot = FirstKnot; knot <= LastKnot; knot++)
        {
            double target = total * (knot - 0.6) / (LastKnot - 0.2);
            while (cell < RightTail && passed + memory.Doubles(scratch + Share + cell) <= target)
            {
                passed += memory.Doubles(scratch + Share + cell);
                cell++;
            }

            double t = (target - passed) / memory.Doubles(scratch + Share + cell);
            memory.Doubles(scratch + Moved + knot) = LogitWithin(memory, grid, scratch, cell, t);
        }

        for (int knot = FirstKnot; knot <= LastKnot; knot++)
        {
            grid.Logit(knot) = memory.Doubles(scratch + Moved + knot);
        }

        grid.Logit(0) = grid.Logit(FirstKnot);
        grid.Logit(Cells - 1) = grid.Logit(LastKnot);
    }

    /// <summary>The logit with the share t of a cell's need to its left.</summary>
    private static double LogitWithin<TMemory>(TMemory memory, KnotGrid<TMemory> grid, int scratch, int cell, double t)
        where TMemory : struct, IMemory
    {
        if (cell == LeftTail)
        {
            return grid.Logit(FirstKnot) + (4 * grid.TailScale(GridEnd.Left) * Scalar.Log(t));
        }

        if (cell == RightTail)
        {
            return grid.Logit(LastKnot) - (4 * grid.TailScale(GridEnd.Right) * Scalar.Log(1 - t));
        }

        double fall = memory.Doubles(scratch + Fall + cell);
        return grid.Logit(cell - 1) + (grid.Width(cell) * t / (1 + (fall * (1 - t))));
    }
}
