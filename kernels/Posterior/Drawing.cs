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
        FindCells(memory, ref local, table + ChainTable.Cumulative);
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
            Four<T> curve = T.Lookup(memory, table + ChainTable.Curves, cell);
            T start = curve.First;
            T scale = curve.Second;
            T warp = curve.Third;
            T slope = 1.0 / (1.0 - (warp * position));
            point.PrevalenceLogit = T.MultiplyAdd(scale * position, slope, start);
            point.LogWeight = curve.Fourth;
            point.WeightFactor = slope * slope;
            point.Bin = (cell + position) * PosteriorLayout.BinsPerCell;

            T choice = RandomStream<T>.Uniform(point.DecidingWord << (32 - ParameterisationBits));
            Four<T> chances = T.Lookup(memory, table + ChainTable.Choices, cell);
            T solvesSensitivity = choice < chances.First;
            T solvesTest = choice < chances.Second;
            point.Parameterisation.SolvesSensitivity = solvesSensitivity;
            point.Parameterisation.SolvesFalsePositive = T.AndNot(solvesTest, solvesSensitivity);
        }
    }

    /// <summary>Finds the two-piece logistic of each drawn variable.</summary>
    [MethodImpl(Stage)]
    public static void FindLogistics<TMemory>(TMemory memory, ref Proposal<T> local, int table)
        where TMemory : struct, IMemory
    {
        int logistics = table + ChainTable.Logistics;
        for (int step = 0; step < memory.TileLength; step++)
        {
            ref Proposal<T> point = ref memory.Tile(ref local, step);
            T ofFirst = T.Select(
                point.Parameterisation.SolvesSensitivity,
                ChainTable.OfApparent,
                ChainTable.OfSensitivity
            );
            T ofSecond = T.Select(
                point.Parameterisation.SolvesFalsePositive,
                ChainTable.OfApparent,
                ChainTable.OfFalsePositive
            );
            KeepLogistic(ref point.First, T.Lookup(memory, logistics, ofFirst + point.Cell));
            KeepLogistic(ref point.Second, T.Lookup(memory, logistics, ofSecond + point.Cell));
        }
    }

    /// <summary>Inverts those, up to a logarithm.</summary>
    [MethodImpl(Stage)]
    public static void DrawLogits<TMemory>(TMemory memory, ref Proposal<T> local)
        where TMemory : struct, IMemory
    {
        for (int step = 0; step < memory.TileLength; step++)
        {
            ref Proposal<T> point = ref memory.Tile(ref local, step);
            point.WeightFactor = point.WeightFactor * Invert(ref point.First) * Invert(ref point.Second);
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
    /// group of four cells, and three more the cell. Each has a loop of its own, so that neighbouring points overlap.
    /// </summary>
    [MethodImpl(Stage)]
    private static void FindCells<TMemory>(TMemory memory, ref Proposal<T> local, int cumulative)
        where TMemory : struct, IMemory
    {
        for (int step = 0; step < memory.TileLength; step++)
        {
            ref Proposal<T> point = ref memory.Tile(ref local, step);
            T uniform = point.CellChoice;
            T group = T.Select(uniform > T.Broadcast(memory, cumulative + 4), 1.0, 0.0);
            group = T.Select(uniform > T.Broadcast(memory, cumulative + 8), 2.0, group);
            group = T.Select(uniform > T.Broadcast(memory, cumulative + 12), 3.0, group);
            group = T.Select(uniform > T.Broadcast(memory, cumulative + 16), 4.0, group);
            group = T.Select(uniform > T.Broadcast(memory, cumulative + 20), 5.0, group);
            group = T.Select(uniform > T.Broadcast(memory, cumulative + 24), 6.0, group);
            point.Cell = T.Select(uniform > T.Broadcast(memory, cumulative + 28), 7.0, group);
        }

        for (int step = 0; step < memory.TileLength; step++)
        {
            ref Proposal<T> point = ref memory.Tile(ref local, step);
            T uniform = point.CellChoice;
            Four<T> bounds = T.Lookup(memory, cumulative, point.Cell);
            T within = T.Select(uniform > bounds.Second, 1.0, 0.0);
            within = T.Select(uniform > bounds.Third, 2.0, within);
            within = T.Select(uniform > bounds.Fourth, 3.0, within);
            point.Cell = T.MultiplyAdd(point.Cell, Records.Length, within);
        }
    }

    [MethodImpl(Inline)]
    private static void KeepLogistic(ref DrawnVariable<T> variable, Four<T> logistic)
    {
        variable.Uniform = RandomStream<T>.Uniform(variable.Word);
        variable.Centre = logistic.First;
        variable.LeftScale = logistic.Second;
        variable.RightScale = logistic.Third;
    }

    /// <summary>Each side holds mass in proportion to its scale, and the density is 2 p (1 - p) / (left + right).</summary>
    /// <returns>One over that density.</returns>
    [MethodImpl(Inline)]
    private static T Invert(ref DrawnVariable<T> variable)
    {
        T uniform = variable.Uniform;
        T left = variable.LeftScale;
        T right = variable.RightScale;
        T width = left + right;
        T isLeft = uniform * width < left;
        T side = T.Select(isLeft, left, right);
        T outer = T.Select(isLeft, uniform, 1.0 - uniform) * width;
        T inner = side + side - outer;
        T inverse = 1.0 / (outer * inner);
        T spread = (side + side) * side * width * inverse;
        variable.StandardOdds = outer * outer * inverse;
        variable.SignedScale = T.Select(isLeft, left, -right);
        variable.LogitSpread = spread;
        return spread;
    }
}
