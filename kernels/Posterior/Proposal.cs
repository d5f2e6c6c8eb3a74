using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Posterior;

/// <summary>
/// One proposed point and its importance weight, posterior over proposal, which is <see cref="WeightFactor"/> · exp(<see cref="LogWeight"/>).
/// Each method is a stage, run over a whole tile. The stages are short so that a CPU overlaps many steps, and they pass their
/// working values in the fields that the results will take, so that the tile stays in the first-level cache. A chart is the choice of which variable is solved for.
/// </summary>
internal struct Proposal<T>
    where T : unmanaged, ILane<T>
{
    public T Cell;

    /// <summary>The position within the cell, and later the histogram bin.</summary>
    public T Bin;
    public T LogWeight;
    public T WeightFactor;

    /// <summary>The prevalence's logit, and later the prevalence.</summary>
    public T Prevalence;

    /// <summary>The random word for the acceptance test, and later the test's outcome.</summary>
    public T AcceptWord;

    private Fraction<T> _share;
    private T _solvesSensitivity;
    private T _solvesFalsePositive;
    private Drawn _first;
    private Drawn _second;
    private Fraction<T> _solved;

    /// <summary>Draws the random numbers, and from them the cell. A chain's first point lies in <paramref name="startCell"/>.</summary>
    [MethodImpl(Stage)]
    public static void PickCells<TMemory>(TMemory memory, ref Proposal<T> local, int table, ref RandomStream<T> stream, bool isStart, T startCell)
        where TMemory : struct, IMemory
    {
        RandomStream<T> random = stream;
        for (int step = 0; step < memory.TileLength; step++)
        {
            ref Proposal<T> point = ref memory.Tile(ref local, step);
            T word = random.NextWord();
            point.Bin = RandomStream<T>.Uniform(word << 16) + (0.5 / 65536);
            T uniform = RandomStream<T>.Uniform(word);
            T cell = T.Select(uniform > T.Broadcast(memory, table + Table.Cumulative + 16), 16.0, 0.0);
            cell = Bisect(memory, table, uniform, cell, 8.0);
            cell = Bisect(memory, table, uniform, cell, 4.0);
            cell = Bisect(memory, table, uniform, cell, 2.0);
            point.Cell = Bisect(memory, table, uniform, cell, 1.0);
            point._first.Logit = random.NextWord();
            point._second.Logit = random.NextWord();
            point.AcceptWord = random.NextWord();
        }

        stream = random;
        if (isStart)
        {
            memory.Tile(ref local, 0).Cell = startCell;
        }
    }

    [MethodImpl(Stage)]
    public static void PlacePrevalences<TMemory>(TMemory memory, ref Proposal<T> local, int table)
        where TMemory : struct, IMemory
    {
        for (int step = 0; step < memory.TileLength; step++)
        {
            ref Proposal<T> point = ref memory.Tile(ref local, step);
            T cell = point.Cell, t = point.Bin;
            T slope = 1.0 / (1.0 - (T.Lookup(memory, table + Table.Bend, cell) * t));
            point.Prevalence = T.MultiplyAdd(T.Lookup(memory, table + Table.Stretch, cell) * t, slope, T.Lookup(memory, table + Table.Start, cell));
            point.LogWeight = T.Lookup(memory, table + Table.LogScale, cell);
            point.WeightFactor = slope * slope;
            point.Bin = (cell + t) * PosteriorLayout.BinsPerCell;

            // The word's low nine bits pick the chart; its high ones decide acceptance.
            T chart = RandomStream<T>.Uniform(point.AcceptWord << 23);
            T first = chart < T.Lookup(memory, table + Table.SolveSensitivity, cell);
            point._solvesSensitivity = first;
            point._solvesFalsePositive = T.AndNot(chart < T.Lookup(memory, table + Table.SolveTest, cell), first);
        }
    }

    /// <summary>Draws the logit of Se (or else of the false-positive rate), or the apparent prevalence's where that one is solved for.</summary>
    [MethodImpl(Stage)]
    public static void DrawLogits<TMemory>(TMemory memory, ref Proposal<T> local, int table, bool isFirst)
        where TMemory : struct, IMemory
    {
        int own = table + (isFirst ? Table.Sensitivity : Table.FalsePositive), apparent = table + Table.Apparent;
        for (int step = 0; step < memory.TileLength; step++)
        {
            ref Proposal<T> point = ref memory.Tile(ref local, step);
            T cell = point.Cell, swapped = isFirst ? point._solvesSensitivity : point._solvesFalsePositive;
            T uniform = RandomStream<T>.Uniform(isFirst ? point._first.Logit : point._second.Logit);
            T left = T.Select(swapped, T.Lookup(memory, apparent + Table.Cells, cell), T.Lookup(memory, own + Table.Cells, cell));
            T right = T.Select(swapped, T.Lookup(memory, apparent + (2 * Table.Cells), cell), T.Lookup(memory, own + (2 * Table.Cells), cell));
            T centre = T.Select(swapped, T.Lookup(memory, apparent, cell), T.Lookup(memory, own, cell));

            // Each side holds mass in proportion to its scale, and the density is 2 p (1 - p) / (left + right).
            T width = left + right;
            T isLeft = uniform * width < left;
            T side = T.Select(isLeft, left, right);
            T outer = T.Select(isLeft, uniform, 1.0 - uniform) * width;
            T inner = side + side - outer;
            T inverse = 1.0 / (outer * inner);
            T odds = outer * outer * inverse, scale = T.Select(isLeft, left, -right);
            T spread = (side + side) * side * width * inverse;
            point.WeightFactor *= spread;
            if (isFirst)
            {
                point._first = new(centre, new(odds, scale), spread);
            }
            else
            {
                point._second = new(centre, new(odds, scale), spread);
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
            point._first.Logit += T.Log(point._first.Value.Value) * point._first.Value.Complement;
            point._second.Logit += T.Log(point._second.Value.Value) * point._second.Value.Complement;
        }
    }

    [MethodImpl(Stage)]
    public static void TakeOdds<TMemory>(TMemory memory, ref Proposal<T> local)
        where TMemory : struct, IMemory
    {
        for (int step = 0; step < memory.TileLength; step++)
        {
            ref Proposal<T> point = ref memory.Tile(ref local, step);
            point._share.Value = Factor<T>.SmallerOdds(point.Prevalence);
            point._first.Value.Value = Factor<T>.SmallerOdds(point._first.Logit);
            point._second.Value.Value = Factor<T>.SmallerOdds(point._second.Logit);
        }
    }

    [MethodImpl(Stage)]
    public static void WeighPrevalences<TMemory>(TMemory memory, ref Proposal<T> local, int table)
        where TMemory : struct, IMemory
    {
        var prior = Factor<T>.Read(memory, table + Table.Inputs + Record.Prevalence);
        for (int step = 0; step < memory.TileLength; step++)
        {
            ref Proposal<T> point = ref memory.Tile(ref local, step);
            Fraction<T> prevalence = prior.Place(Factor<T>.FromLogit(point.Prevalence, point._share.Value, prior.A, prior.B, out T logPrior));
            T zero = point.Cell < 0.5;
            point.Prevalence = point._share.Value = T.Select(zero, 0.0, prevalence.Value);
            point._share.Complement = T.Select(zero, 1.0, prevalence.Complement);
            point.LogWeight += T.Select(zero, 0.0, logPrior);
        }
    }

    [MethodImpl(Stage)]
    public static void Pool<TMemory>(TMemory memory, ref Proposal<T> local, int table)
        where TMemory : struct, IMemory
    {
        for (int step = 0; step < memory.TileLength; step++)
        {
            ref Proposal<T> point = ref memory.Tile(ref local, step);
            point._share = Pooling.Share(point._share, T.Broadcast(memory, table + Table.Inputs + Record.PoolSize));
        }
    }

    [MethodImpl(Stage)]
    public static void WeighLogits<TMemory>(TMemory memory, ref Proposal<T> local, int table, bool isFirst)
        where TMemory : struct, IMemory
    {
        var own = Factor<T>.Read(memory, table + Table.Inputs + (isFirst ? Record.Sensitivity : Record.FalsePositive));
        T apparentA = T.Broadcast(memory, table + Table.Inputs + Record.Apparent), apparentB = T.Broadcast(memory, table + Table.Inputs + Record.Apparent + 1);
        for (int step = 0; step < memory.TileLength; step++)
        {
            ref Proposal<T> point = ref memory.Tile(ref local, step);
            T swapped = isFirst ? point._solvesSensitivity : point._solvesFalsePositive;
            Fraction<T> w = Factor<T>.FromLogit(
                isFirst ? point._first.Logit : point._second.Logit,
                isFirst ? point._first.Value.Value : point._second.Value.Value,
                T.Select(swapped, apparentA, own.A),
                T.Select(swapped, apparentB, own.B),
                out T logDensity);
            point.LogWeight += logDensity;
            Fraction<T> placed = own.Place(w);
            var value = new Fraction<T>(T.Select(swapped, w.Value, placed.Value), T.Select(swapped, w.Complement, placed.Complement));
            if (isFirst)
            {
                point._first.Value = value;
                point._first.Spread *= w.Value * w.Complement;
            }
            else
            {
                point._second.Value = value;
                point._second.Spread *= w.Value * w.Complement;
            }
        }
    }

    /// <summary>Solves apparent = share · Se + (1 - share) · false-positive rate, and the same for the complements.</summary>
    [MethodImpl(Stage)]
    public static void Solve<TMemory>(TMemory memory, ref Proposal<T> local, int table)
        where TMemory : struct, IMemory
    {
        int inputs = table + Table.Inputs;
        for (int step = 0; step < memory.TileLength; step++)
        {
            ref Proposal<T> point = ref memory.Tile(ref local, step);
            T first = point._solvesSensitivity, second = point._solvesFalsePositive, sick = point._share.Value, well = point._share.Complement;
            T firstWeight = T.Select(first, 1.0, T.Select(second, -sick, sick)), secondWeight = T.Select(first, -well, T.Select(second, 1.0, well));
            T weight = T.Select(first, sick, T.Select(second, well, 1.0));
            T inverse = 1.0 / T.Max(weight * Input(memory, inputs + 3, first, second), Functions.Tiny<T>());
            T value = T.MultiplyAdd(firstWeight, point._first.Value.Value, (secondWeight * point._second.Value.Value) - (weight * Input(memory, inputs + 2, first, second)));
            T complement = T.MultiplyAdd(firstWeight, point._first.Value.Complement, (secondWeight * point._second.Value.Complement) - (weight * Input(memory, inputs + 4, first, second)));
            point.WeightFactor = T.Select(T.Min(value, complement) >= 0.0, point.WeightFactor * inverse, 0.0);
            point._solved.Value = Functions.Clamp(value * inverse, Functions.Tiny<T>(), 1.0);
            point._solved.Complement = Functions.Clamp(complement * inverse, Functions.Tiny<T>(), 1.0);
        }
    }

    [MethodImpl(Stage)]
    public static void WeighSolved<TMemory>(TMemory memory, ref Proposal<T> local, int table)
        where TMemory : struct, IMemory
    {
        int inputs = table + Table.Inputs;
        for (int step = 0; step < memory.TileLength; step++)
        {
            ref Proposal<T> point = ref memory.Tile(ref local, step);
            T first = point._solvesSensitivity, second = point._solvesFalsePositive;
            point.LogWeight = T.MultiplyAdd(
                Input(memory, inputs, first, second) - 1.0,
                T.Log(point._solved.Value),
                T.MultiplyAdd(Input(memory, inputs + 1, first, second) - 1.0, T.Log(point._solved.Complement), point.LogWeight));
        }
    }

    /// <summary>
    /// Solving for a variable whose prior is infinite at an end gives unbounded weights. Such rows draw the chart at random,
    /// and weigh by the mixture of all three charts (Veach and Guibas, 1995), which bounds them again.
    /// </summary>
    [MethodImpl(Stage)]
    public static void MixCharts<TMemory>(TMemory memory, ref Proposal<T> local, int table)
        where TMemory : struct, IMemory
    {
        for (int step = 0; step < memory.TileLength; step++)
        {
            ref Proposal<T> point = ref memory.Tile(ref local, step);
            T cell = point.Cell, first = point._solvesSensitivity, second = point._solvesFalsePositive;
            T solved = SolvedSpread(memory, table, cell, first, second, point._solved);
            T chooseFirst = T.Lookup(memory, table + Table.SolveSensitivity, cell), chooseEither = T.Lookup(memory, table + Table.SolveTest, cell);
            T sensitivity = point._share.Value * T.Broadcast(memory, table + Table.Inputs + Record.Sensitivity + 3) * T.Select(first, solved, point._first.Spread);
            T falsePositive = point._share.Complement * T.Broadcast(memory, table + Table.Inputs + Record.FalsePositive + 3) * T.Select(second, solved, point._second.Spread);
            T apparent = T.Select(first, point._first.Spread, T.Select(second, point._second.Spread, solved));
            T mixture = (chooseFirst * sensitivity) + ((chooseEither - chooseFirst) * falsePositive) + ((1.0 - chooseEither) * apparent);
            point.WeightFactor *= T.Select(first, sensitivity, T.Select(second, falsePositive, apparent)) / mixture;
        }
    }

    [MethodImpl(Stage)]
    public readonly void ReadTest<TMemory>(TMemory memory, int table, out T sensitivity, out T specificity)
        where TMemory : struct, IMemory
    {
        sensitivity = T.Select(_solvesSensitivity, Factor<T>.Read(memory, table + Table.Inputs + Record.Sensitivity).Place(_solved).Value, _first.Value.Value);
        specificity = T.Select(_solvesFalsePositive, Factor<T>.Read(memory, table + Table.Inputs + Record.FalsePositive).Place(_solved).Complement, _second.Value.Complement);
    }

    [MethodImpl(Inline)]
    private static T Bisect<TMemory>(TMemory memory, int table, T uniform, T cell, T half)
        where TMemory : struct, IMemory
    {
        T above = cell + half;
        return T.Select(uniform > T.Lookup(memory, table + Table.Cumulative, above), above, cell);
    }

    /// <summary>One field of the solved variable's factor.</summary>
    [MethodImpl(Inline)]
    private static T Input<TMemory>(TMemory memory, int field, T first, T second)
        where TMemory : struct, IMemory => T.Select(
            first, T.Broadcast(memory, field + Record.Sensitivity), T.Select(second, T.Broadcast(memory, field + Record.FalsePositive), T.Broadcast(memory, field + Record.Apparent)));

    [MethodImpl(Inline)]
    private static T Column<TMemory>(TMemory memory, int column, T cell, T first, T second)
        where TMemory : struct, IMemory => T.Select(
            first, T.Lookup(memory, column + Table.Sensitivity, cell), T.Select(second, T.Lookup(memory, column + Table.FalsePositive, cell), T.Lookup(memory, column + Table.Apparent, cell)));

    /// <summary>One over the density with which the solved variable would have been drawn.</summary>
    [MethodImpl(Stage)]
    private static T SolvedSpread<TMemory>(TMemory memory, int table, T cell, T first, T second, in Fraction<T> w)
        where TMemory : struct, IMemory
    {
        T offset = T.Log(w.Value / w.Complement) - Column(memory, table, cell, first, second);
        T left = Column(memory, table + Table.Cells, cell, first, second), right = Column(memory, table + (2 * Table.Cells), cell, first, second);
        T odds = T.Exp(T.Max(T.Min(offset / left, -offset / right), -50.0));
        return w.Value * w.Complement * (left + right) * (odds + 1.0) * (odds + 1.0) / (odds + odds);
    }

    /// <summary>A drawn variable.</summary>
    private struct Drawn(T logit, Fraction<T> value, T spread)
    {
        /// <summary>The random word, then the proposal's centre, then the logit.</summary>
        public T Logit = logit;

        /// <summary>The standard logistic's odds and signed scale, then the smaller odds, then the proportion.</summary>
        public Fraction<T> Value = value;

        /// <summary>One over the proposal's density: of the logit, and later of the unit variable itself.</summary>
        public T Spread = spread;
    }
}
