using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Posterior;

/// <summary>The stages that draw a tile of proposals, in the order in which they run.</summary>
internal static class Drawing<T>
    where T : unmanaged, ILane<T>
{
    /// <summary>A word's high bits pick the cell, and the rest the position within it.</summary>
    private const int CellBits = 16;
    private const double HalfPositionStep = 0.5 / (1 << (32 - CellBits));
    private const int ParameterisationBits = 9;

    /// <summary>
    /// Draws the random numbers, and from them the cell. A chain's first point lies in <paramref name="startCell"/>.
    /// </summary>
    [MethodImpl(Stage)]
    public static void PickCells<TMemory>(
        TMemory memory,
        ref Proposal<T> local,
        int table,
        ref RandomStream<T> stream,
        bool isStart,
        T startCell
    )
        where TMemory : struct, IMemory
    {
        RandomStream<T> random = stream;
        for (int step = 0; step < memory.TileLength; step++)
        {
            ref Proposal<T> point = ref memory.Tile(ref local, step);
            T word = random.NextWord();
            point.Position = RandomStream<T>.Uniform(word << CellBits) + HalfPositionStep;

            point.CellChoice = RandomStream<T>.Uniform(word);

            point.First.Word = random.NextWord();
            point.Second.Word = random.NextWord();
            point.DecidingWord = random.NextWord();
        }

        stream = random;
        FindCells(memory, ref local, table + Table.Cumulative);
        if (isStart)
        {
            memory.Tile(ref local, 0).Cell = startCell;
        }
    }

    /// <summary>
    /// logit = Start + Scale t / (1 - Warp t) at position t, with the derivative Scale / (1 - Warp t)².
    /// </summary>
    [MethodImpl(Stage)]
    public static void PlacePrevalences<TMemory>(TMemory memory, ref Proposal<T> local, int table)
        where TMemory : struct, IMemory
    {
        for (int step = 0; step < memory.TileLength; step++)
        {
            ref Proposal<T> point = ref memory.Tile(ref local, step);
            T cell = point.Cell;
            T position = point.Position;
            T slope = 1.0 / (1.0 - (T.Lookup(memory, table + Table.Warp, cell) * position));
            T scale = T.Lookup(memory, table + Table.Scale, cell);
            T start = T.Lookup(memory, table + Table.Start, cell);
            point.PrevalenceLogit = T.MultiplyAdd(scale * position, slope, start);
            point.LogWeight = T.Lookup(memory, table + Table.LogScale, cell);
            point.WeightFactor = slope * slope;
            point.Bin = (cell + position) * PosteriorLayout.BinsPerCell;

            T choice = RandomStream<T>.Uniform(point.DecidingWord << (32 - ParameterisationBits));
            T solvesSensitivity = choice < T.Lookup(memory, table + Table.SolveSensitivity, cell);
            T solvesTest = choice < T.Lookup(memory, table + Table.SolveTest, cell);
            point.Parameterisation.SolvesSensitivity = solvesSensitivity;
            point.Parameterisation.SolvesFalsePositive = T.AndNot(solvesTest, solvesSensitivity);
        }
    }

    /// <summary>Inverts the two-piece logistic of the first or second drawn variable, up to a logarithm.</summary>
    [MethodImpl(Stage)]
    public static void DrawLogits<TMemory>(TMemory memory, ref Proposal<T> local, int table, bool isFirst)
        where TMemory : struct, IMemory
    {
        int own = table + (isFirst ? Table.Sensitivity : Table.FalsePositive);
        int apparent = table + Table.Apparent;
        for (int step = 0; step < memory.TileLength; step++)
        {
            ref Proposal<T> point = ref memory.Tile(ref local, step);
            T cell = point.Cell;
            T isApparent = isFirst
                ? point.Parameterisation.SolvesSensitivity
                : point.Parameterisation.SolvesFalsePositive;
            T uniform = RandomStream<T>.Uniform(isFirst ? point.First.Word : point.Second.Word);

            // In most rows every cell has one parameterisation, and half of the look-ups can be saved.
            bool areAlike = !T.Any(isApparent) || !T.Any(T.AndNot(uniform > 0.0, isApparent));
            int columns = areAlike && T.Any(isApparent) ? apparent : own;
            T left = T.Lookup(memory, columns + LogisticColumn.Left, cell);
            T right = T.Lookup(memory, columns + LogisticColumn.Right, cell);
            T centre = T.Lookup(memory, columns + LogisticColumn.Centre, cell);
            if (!areAlike)
            {
                left = T.Select(isApparent, T.Lookup(memory, apparent + LogisticColumn.Left, cell), left);
                right = T.Select(isApparent, T.Lookup(memory, apparent + LogisticColumn.Right, cell), right);
                centre = T.Select(isApparent, T.Lookup(memory, apparent + LogisticColumn.Centre, cell), centre);
            }

            // Each side holds mass in proportion to its scale, and the density is 2 p (1 - p) / (left + right).
            T width = left + right;
            T isLeft = uniform * width < left;
            T side = T.Select(isLeft, left, right);
            T outer = T.Select(isLeft, uniform, 1.0 - uniform) * width;
            T inner = side + side - outer;
            T inverse = 1.0 / (outer * inner);
            T odds = outer * outer * inverse;
            T scale = T.Select(isLeft, left, -right);
            T spread = (side + side) * side * width * inverse;
            point.WeightFactor *= spread;
            if (isFirst)
            {
                Keep(ref point.First, centre, odds, scale, spread);
            }
            else
            {
                Keep(ref point.Second, centre, odds, scale, spread);
            }
        }
    }

    [MethodImpl(Stage)]
    public static void FinishLogits<TMemory>(TMemory memory, ref Proposal<T> local)
        where TMemory : struct, IMemory
    {
        for (int step = 0; step < memory.TileLength; step++)
        {
            ref Proposal<T> point = ref memory.Tile(ref local, step);
            point.First.Logit = point.First.Centre + (T.Log(point.First.StandardOdds) * point.First.SignedScale);
            point.Second.Logit = point.Second.Centre + (T.Log(point.Second.StandardOdds) * point.Second.SignedScale);
        }
    }

    [MethodImpl(Stage)]
    public static void TakeOdds<TMemory>(TMemory memory, ref Proposal<T> local)
        where TMemory : struct, IMemory
    {
        for (int step = 0; step < memory.TileLength; step++)
        {
            ref Proposal<T> point = ref memory.Tile(ref local, step);
            point.PrevalenceOdds = Factor<T>.SmallerOdds(point.PrevalenceLogit);
            point.First.SmallerOdds = Factor<T>.SmallerOdds(point.First.Logit);
            point.Second.SmallerOdds = Factor<T>.SmallerOdds(point.Second.Logit);
        }
    }

    /// <summary>
    /// Turns each point's uniform number into its cell. Seven comparisons, none of which waits for another, find a
    /// group of four cells. Each step of the bisection that remains has a loop of its own, so that neighbouring points
    /// overlap.
    /// </summary>
    [MethodImpl(Stage)]
    private static void FindCells<TMemory>(TMemory memory, ref Proposal<T> local, int cumulative)
        where TMemory : struct, IMemory
    {
        for (int step = 0; step < memory.TileLength; step++)
        {
            ref Proposal<T> point = ref memory.Tile(ref local, step);
            T uniform = point.CellChoice;
            T group = T.Select(uniform > T.Broadcast(memory, cumulative + 4), 4.0, 0.0);
            group = T.Select(uniform > T.Broadcast(memory, cumulative + 8), 8.0, group);
            group = T.Select(uniform > T.Broadcast(memory, cumulative + 12), 12.0, group);
            group = T.Select(uniform > T.Broadcast(memory, cumulative + 16), 16.0, group);
            group = T.Select(uniform > T.Broadcast(memory, cumulative + 20), 20.0, group);
            group = T.Select(uniform > T.Broadcast(memory, cumulative + 24), 24.0, group);
            point.Cell = T.Select(uniform > T.Broadcast(memory, cumulative + 28), 28.0, group);
        }

        for (int step = 0; step < memory.TileLength; step++)
        {
            ref Proposal<T> point = ref memory.Tile(ref local, step);
            point.Cell = Bisect(memory, cumulative, point.CellChoice, point.Cell, half: 2.0);
        }

        for (int step = 0; step < memory.TileLength; step++)
        {
            ref Proposal<T> point = ref memory.Tile(ref local, step);
            point.Cell = Bisect(memory, cumulative, point.CellChoice, point.Cell, half: 1.0);
        }
    }

    [MethodImpl(Inline)]
    private static T Bisect<TMemory>(TMemory memory, int cumulative, T uniform, T cell, T half)
        where TMemory : struct, IMemory
    {
        T above = cell + half;
        return T.Select(uniform > T.Lookup(memory, cumulative, above), above, cell);
    }

    [MethodImpl(Inline)]
    private static void Keep(ref DrawnVariable<T> variable, T centre, T odds, T scale, T spread)
    {
        variable.Centre = centre;
        variable.StandardOdds = odds;
        variable.SignedScale = scale;
        variable.LogitSpread = spread;
    }
}
