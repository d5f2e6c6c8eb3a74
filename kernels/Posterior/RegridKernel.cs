using GpuPrev.Kernels.Numerics;
using static GpuPrev.Kernels.Posterior.Table;

namespace GpuPrev.Kernels.Posterior;

/// <summary>Moves a row's knots to where its posterior is, and builds the proposal once they resolve it. One index per row.</summary>
internal readonly struct RegridKernel(PosteriorLayout layout) : IKernel
{
    private const int MostRounds = 40;

    // Columns of the blueprint that are free until the conditional proposals are written.
    private const int Height = Sensitivity;
    private const int Need = Sensitivity + Cells;
    private const int Fall = Sensitivity + (2 * Cells);
    private const int Moved = FalsePositive;
    private const int Share = FalsePositive + Cells;

    [MethodImpl(Stage)]
    public void Run<T, TMemory>(TMemory memory, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        int control = PosteriorLayout.ControlOf(index), record = PosteriorLayout.RecordOf(index), scratch = layout.Blueprint(index);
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
            memory.Doubles(scratch + Height + knot) = Height4(grid.LogDensity(knot) - top);
        }

        double roughness = round == 0 ? 1e9 : Roughness(memory, grid, scratch);
        if (roughness < 1 || round >= MostRounds)
        {
            memory.Integers(control + Control.IsUnresolved) = roughness < 10 ? 0 : 1;
            CellTable.Build(memory, grid, scratch, scratch + Height, record, top);
            memory.Integers(control + Control.HasTable) = 1;
            return;
        }

        for (int cell = 1; cell < Cells; cell++)
        {
            memory.Doubles(scratch + Share + cell) = 0;
        }

        AddNeed(memory, grid, scratch);
        AddClimb(memory, scratch, round == 0 ? 0.15 : 0.6);
        if (grid.Shape(0) < 1 || grid.Shape(1) < 1)
        {
            // A spike's long tail would draw every knot, so half of them follow the posterior without the spike.
            RemoveSpikes(memory, grid, scratch);
            AddNeed(memory, grid, scratch);
        }

        MoveKnots(memory, grid, scratch);
        memory.Add(PosteriorLayout.Unfinished, 1);
    }

    /// <summary>The density's fourth root, which doubles a normal's spread and so puts knots in the tails.</summary>
    private static double Height4(double logDensity) => Scalar.Exp(Scalar.Max(logDensity * 0.25, -150));

    /// <summary>
    /// Below 1 when the knots resolve the density. One conditional proposal serves a whole cell, so it can miss the mass in a tail or
    /// in a cell that holds a cliff, and the chains would never show it. Those must therefore hold next to nothing.
    /// </summary>
    [MethodImpl(Stage)]
    private static double Roughness<TMemory>(TMemory memory, KnotGrid<TMemory> grid, int scratch)
        where TMemory : struct, IMemory
    {
        double left = memory.Doubles(scratch + Height + FirstKnot), right = memory.Doubles(scratch + Height + LastKnot);
        double tails = (left * left * left * left * grid.TailScale(0)) + (right * right * right * right * grid.TailScale(1));
        double total = tails, cliffs = 0, largest = 0, steepness = 0;
        for (int cell = FirstKnot + 1; cell <= LastKnot; cell++)
        {
            double height = Scalar.Max(memory.Doubles(scratch + Height + cell - 1), memory.Doubles(scratch + Height + cell));
            double mass = height * height * height * height * grid.Width(cell), drop = grid.LogDensity(cell) - grid.LogDensity(cell - 1);
            total += mass;
            largest = Scalar.Max(largest, mass);
            steepness += mass * Scalar.Min(drop * drop, 25);
            cliffs += drop * drop > 49 ? mass : 0;
        }

        return Scalar.Max((tails + cliffs) / 0.0005, Scalar.Max(largest / 0.25, steepness / 0.8)) / total;
    }

    [MethodImpl(Stage)]
    private static void RemoveSpikes<TMemory>(TMemory memory, KnotGrid<TMemory> grid, int scratch)
        where TMemory : struct, IMemory
    {
        double left = Scalar.Max(1 - grid.Shape(0), 0), right = Scalar.Max(1 - grid.Shape(1), 0), top = -1e300;
        for (int knot = FirstKnot; knot <= LastKnot; knot++)
        {
            double flat = grid.LogDensity(knot) + Scalar.Min(left * grid.Logit(knot), -right * grid.Logit(knot));
            memory.Doubles(scratch + Height + knot) = flat;
            top = Scalar.Max(top, flat);
        }

        for (int knot = FirstKnot; knot <= LastKnot; knot++)
        {
            memory.Doubles(scratch + Height + knot) = Height4(memory.Doubles(scratch + Height + knot) - top);
        }
    }

    /// <summary>Adds each cell's share of the area under the heights, erring high because a log density is mostly concave.</summary>
    [MethodImpl(Stage)]
    private static void AddNeed<TMemory>(TMemory memory, KnotGrid<TMemory> grid, int scratch)
        where TMemory : struct, IMemory
    {
        double total = 0;
        for (int cell = 1; cell < Cells; cell++)
        {
            double need;
            if (cell == 1 || cell == Cells - 1)
            {
                need = memory.Doubles(scratch + Height + (cell == 1 ? FirstKnot : LastKnot)) * 4 * grid.TailScale(cell == 1 ? 0 : 1);
            }
            else
            {
                double drop = (grid.LogDensity(cell - 1) - grid.LogDensity(cell)) * 0.25;
                int higher = drop > 0 ? cell - 1 : cell, beyond = drop > 0 ? cell - 2 : cell + 1;
                bool mayHidePeak = beyond < FirstKnot || beyond > LastKnot || grid.LogDensity(beyond) <= grid.LogDensity(higher);

                // The density across the cell is taken to fall as 1 / (1 + fall · t)².
                double fall = Math.Sqrt(1 + Scalar.Min(Math.Abs(drop), mayHidePeak ? 2 : 1e12)) - 1;
                memory.Doubles(scratch + Fall + cell) = drop > 0 ? fall : -fall / (1 + fall);
                need = Scalar.Max(memory.Doubles(scratch + Height + cell - 1), memory.Doubles(scratch + Height + cell)) * grid.Width(cell) / (1 + fall);
            }

            memory.Doubles(scratch + Need + cell) = need;
            total += need;
        }

        for (int cell = 1; cell < Cells; cell++)
        {
            memory.Doubles(scratch + Share + cell) += memory.Doubles(scratch + Need + cell) / total;
        }
    }

    /// <summary>Adds each cell's share of the heights' rise and fall, which draws knots to a cliff however narrow it is.</summary>
    [MethodImpl(Stage)]
    private static void AddClimb<TMemory>(TMemory memory, int scratch, double weight)
        where TMemory : struct, IMemory
    {
        memory.Doubles(scratch + Height) = 0;
        memory.Doubles(scratch + Height + Cells - 1) = 0;
        for (int cell = 1; cell < Cells; cell++)
        {
            memory.Doubles(scratch + Share + cell) += weight * 0.5 * Math.Abs(memory.Doubles(scratch + Height + cell) - memory.Doubles(scratch + Height + cell - 1));
        }
    }

    [MethodImpl(Stage)]
    private static void MoveKnots<TMemory>(TMemory memory, KnotGrid<TMemory> grid, int scratch)
        where TMemory : struct, IMemory
    {
        double total = 0, passed = 0;
        for (int each = 1; each < Cells; each++)
        {
            total += memory.Doubles(scratch + Share + each);
        }

        int cell = 1;
        for (int knot = FirstKnot; knot <= LastKnot; knot++)
        {
            double target = total * (knot - 0.6) / (LastKnot - 0.2);
            while (cell < Cells - 1 && passed + memory.Doubles(scratch + Share + cell) <= target)
            {
                passed += memory.Doubles(scratch + Share + cell);
                cell++;
            }

            double t = (target - passed) / memory.Doubles(scratch + Share + cell);
            memory.Doubles(scratch + Moved + knot) =
                cell == 1 ? grid.Logit(FirstKnot) + (4 * grid.TailScale(0) * Scalar.Log(t))
                : cell == Cells - 1 ? grid.Logit(LastKnot) - (4 * grid.TailScale(1) * Scalar.Log(1 - t))
                : grid.Logit(cell - 1) + (grid.Width(cell) * t / (1 + (memory.Doubles(scratch + Fall + cell) * (1 - t))));
        }

        for (int knot = FirstKnot; knot <= LastKnot; knot++)
        {
            grid.Logit(knot) = memory.Doubles(scratch + Moved + knot);
        }

        grid.Logit(0) = grid.Logit(FirstKnot);
        grid.Logit(Cells - 1) = grid.Logit(LastKnot);
    }
}
