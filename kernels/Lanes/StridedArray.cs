namespace GpuPrev.Kernels.Lanes;

/// <summary>One chain's or row's share of an array, in which neighbouring elements belong to its neighbours.</summary>
internal readonly struct StridedArray(int first, int stride)
{
    [MethodImpl(Inline)]
    public int OffsetOf(int place) => first + (place * stride);

    /// <summary>The rest of it, from one element on.</summary>
    [MethodImpl(Inline)]
    public StridedArray From(int place) => new(OffsetOf(place), stride);

    [MethodImpl(Inline)]
    public T Load<T, TMemory>(TMemory memory, int place)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory => T.Load(memory, first + (place * stride));

    [MethodImpl(Inline)]
    public void Store<T, TMemory>(TMemory memory, int place, T value)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory => T.Store(memory, first + (place * stride), value);

    /// <summary>Adds a product to an element.</summary>
    [MethodImpl(Inline)]
    public void Add<T, TMemory>(TMemory memory, int place, T left, T right)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        int offset = first + (place * stride);
        T.Store(memory, offset, T.MultiplyAdd(left, right, T.Load(memory, offset)));
    }

    [MethodImpl(Stage)]
    public void CopyTo<T, TMemory>(TMemory memory, StridedArray to, int count)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        for (int place = 0; place < count; place++)
        {
            to.Store(memory, place, Load<T, TMemory>(memory, place));
        }
    }

    /// <summary>Adds to each of the first elements an amount, times one of a row of numbers.</summary>
    [MethodImpl(Stage)]
    public void AddMultiples<T, TMemory>(TMemory memory, int count, T amount, int weights)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        int step = stride;
        for (int weight = weights, offset = first; weight < weights + count; weight++, offset += step)
        {
            T.Store(memory, offset, T.MultiplyAdd(amount, T.Broadcast(memory, weight), T.Load(memory, offset)));
        }
    }

    /// <summary>As <c>Dot</c>, for the first elements and a row of numbers. Its four sums do not wait for each other.</summary>
    [MethodImpl(Stage)]
    public T LongDot<T, TMemory>(TMemory memory, int count, int weights)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        int step = stride;
        int inFours = count & ~3;
        T one = Dot<T, TMemory>(memory, inFours, count - inFours, weights + inFours, 1);
        T two = 0.0;
        T three = 0.0;
        T four = 0.0;
        for (int weight = weights, offset = first; weight < weights + inFours; weight += 4, offset += 4 * step)
        {
            one = T.MultiplyAdd(T.Load(memory, offset), T.Broadcast(memory, weight), one);
            two = T.MultiplyAdd(T.Load(memory, offset + step), T.Broadcast(memory, weight + 1), two);
            three = T.MultiplyAdd(T.Load(memory, offset + (2 * step)), T.Broadcast(memory, weight + 2), three);
            four = T.MultiplyAdd(T.Load(memory, offset + (3 * step)), T.Broadcast(memory, weight + 3), four);
        }

        return one + two + (three + four);
    }

    /// <summary>The sum of some elements, each times a number that all of them share.</summary>
    /// <param name="memory">The buffers.</param>
    /// <param name="from">The first element.</param>
    /// <param name="count">How many.</param>
    /// <param name="weights">Where the first number is.</param>
    /// <param name="weightStride">How far apart the numbers are.</param>
    [MethodImpl(Stage)]
    public T Dot<T, TMemory>(TMemory memory, int from, int count, int weights, int weightStride)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        T sum = 0.0;
        for (int each = 0; each < count; each++)
        {
            sum = T.MultiplyAdd(
                Load<T, TMemory>(memory, from + each),
                T.Broadcast(memory, weights + (each * weightStride)),
                sum
            );
        }

        return sum;
    }
}
