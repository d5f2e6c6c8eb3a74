using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Posterior;

/// <summary>
/// A chain's current point and running sums. Sums are of deviations from the row's centre, taken batch by batch to
/// limit rounding.
/// </summary>
internal struct Chain<T>
    where T : unmanaged, ILane<T>
{
    private T _logWeight;
    private T _prevalence;
    private T _bin;
    private T _sensitivity;
    private T _specificity;
    private T _sum;
    private T _squares;
    private T _batchSquares;
    private T _above;
    private T _distances;
    private T _openSum;
    private T _openSquares;
    private T _openAbove;
    private T _openDistances;

    /// <summary>A point of no weight, which gives way to the first possible proposal.</summary>
    [MethodImpl(Stage)]
    public static Chain<T> Start()
    {
        Chain<T> chain = default;
        chain._logWeight = -1e30;
        return chain;
    }

    [MethodImpl(Stage)]
    public static Chain<T> Load<TMemory>(TMemory memory, int state, int stride)
        where TMemory : struct, IMemory
    {
        Chain<T> chain = default;
        chain._logWeight = T.Load(memory, state + (ChainField.LogWeight * stride));
        chain._prevalence = T.Load(memory, state + (ChainField.Prevalence * stride));
        chain._bin = T.Load(memory, state + (ChainField.Bin * stride));
        chain._sensitivity = T.Load(memory, state + (ChainField.Sensitivity * stride));
        chain._specificity = T.Load(memory, state + (ChainField.Specificity * stride));
        chain._sum = T.Load(memory, state + (ChainField.Sum * stride));
        chain._squares = T.Load(memory, state + (ChainField.Squares * stride));
        chain._batchSquares = T.Load(memory, state + (ChainField.BatchSquares * stride));
        chain._above = T.Load(memory, state + (ChainField.Above * stride));
        chain._distances = T.Load(memory, state + (ChainField.Distances * stride));
        return chain;
    }

    [MethodImpl(Stage)]
    public static void Tally<TMemory>(TMemory memory, ref Proposal<T> local, int histogram)
        where TMemory : struct, IMemory
    {
        for (int step = 0; step < memory.TileLength; step++)
        {
            T.Tally(memory, histogram, memory.Tile(ref local, step).Bin);
        }
    }

    [MethodImpl(Stage)]
    public readonly void Store<TMemory>(TMemory memory, int state, int stride)
        where TMemory : struct, IMemory
    {
        T.Store(memory, state + (ChainField.LogWeight * stride), _logWeight);
        T.Store(memory, state + (ChainField.Prevalence * stride), _prevalence);
        T.Store(memory, state + (ChainField.Bin * stride), _bin);
        T.Store(memory, state + (ChainField.Sensitivity * stride), _sensitivity);
        T.Store(memory, state + (ChainField.Specificity * stride), _specificity);
        T.Store(memory, state + (ChainField.Sum * stride), _sum);
        T.Store(memory, state + (ChainField.Squares * stride), _squares);
        T.Store(memory, state + (ChainField.BatchSquares * stride), _batchSquares);
        T.Store(memory, state + (ChainField.Above * stride), _above);
        T.Store(memory, state + (ChainField.Distances * stride), _distances);
    }

    /// <summary>Keeps the sums as they are now, so that the chain can later be cut in two here.</summary>
    [MethodImpl(Inline)]
    public readonly void Mark<TMemory>(TMemory memory, int mark, int stride)
        where TMemory : struct, IMemory
    {
        T.Store(memory, mark, _sum);
        T.Store(memory, mark + stride, _distances);
    }

    [MethodImpl(Inline)]
    public void OpenBatch(bool endsWarmUp)
    {
        _openSum = 0.0;
        _openSquares = 0.0;
        _openAbove = 0.0;
        _openDistances = 0.0;
        if (endsWarmUp)
        {
            _sum = 0.0;
            _squares = 0.0;
            _batchSquares = 0.0;
            _above = 0.0;
            _distances = 0.0;
        }
    }

    [MethodImpl(Inline)]
    public void CloseBatch()
    {
        _sum += _openSum;
        _squares += _openSquares;
        _batchSquares += _openSum * _openSum;
        _above += _openAbove;
        _distances += _openDistances;
    }

    /// <summary>
    /// Accepts each proposal with probability min(1, its weight / the current weight), and leaves the chain's path in
    /// the tile.
    /// </summary>
    [MethodImpl(Stage)]
    public void Advance<TMemory>(TMemory memory, ref Proposal<T> local, int table)
        where TMemory : struct, IMemory
    {
        T centre = T.Broadcast(memory, table + ChainTable.Inputs + Record.Centre);
        T threshold = T.Broadcast(memory, table + ChainTable.Inputs + Record.Threshold);
        T logWeight = _logWeight;
        T prevalence = _prevalence;
        T bin = _bin;
        T sum = _openSum;
        T squares = _openSquares;
        T above = _openAbove;
        T distances = _openDistances;
        for (int step = 0; step < memory.TileLength; step++)
        {
            ref Proposal<T> point = ref memory.Tile(ref local, step);
            T possible = point.WeightFactor > Functions.Tiny<T>();
            T proposed = point.LogWeight + T.Log(T.Select(possible, point.WeightFactor, 1.0));
            T logUniform = T.Log(RandomStream<T>.Uniform(point.DecidingWord));
            T accepted = possible & (proposed - logUniform > logWeight);
            logWeight = T.Select(accepted, proposed, logWeight);
            prevalence = T.Select(accepted, point.Prevalence, prevalence);
            bin = T.Select(accepted, point.Bin, bin);
            point.Prevalence = prevalence;
            point.Bin = bin;
            point.IsAccepted = accepted;

            T deviation = prevalence - centre;
            sum += deviation;
            distances += T.Abs(deviation);
            squares = T.MultiplyAdd(deviation, deviation, squares);
            above += T.Select(prevalence > threshold, 1.0, 0.0);
        }

        _logWeight = logWeight;
        _prevalence = prevalence;
        _bin = bin;
        _openSum = sum;
        _openSquares = squares;
        _openAbove = above;
        _openDistances = distances;
    }

    [MethodImpl(Stage)]
    public void WriteDraws<TMemory>(TMemory memory, ref Proposal<T> local, int table, int draws, int stride)
        where TMemory : struct, IMemory
    {
        for (int step = 0; step < memory.TileLength; step++)
        {
            ref Proposal<T> point = ref memory.Tile(ref local, step);
            point.ReadTest(memory, table, out T sensitivity, out T specificity);
            _sensitivity = T.Select(point.IsAccepted, sensitivity, _sensitivity);
            _specificity = T.Select(point.IsAccepted, specificity, _specificity);
            int draw = draws + (step * DrawField.Count * stride);
            T.Store(memory, draw + (DrawField.Prevalence * stride), point.Prevalence);
            T.Store(memory, draw + (DrawField.Sensitivity * stride), _sensitivity);
            T.Store(memory, draw + (DrawField.Specificity * stride), _specificity);
        }
    }
}
