namespace GpuPrev.Kernels.Lanes;

/// <summary>One chain's or row's share of an array, in which neighbouring elements belong to its neighbours.</summary>
internal readonly struct StridedArray(int first, int stride)
{
    public int OffsetOf(int place) => first + (place * stride);

    /// <summary>The rest of it, from one element on.</summary>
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
