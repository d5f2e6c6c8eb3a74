namespace GpuPrev.Kernels.Multitest;

/// <summary>Constant + Slope · x: a step of the chain rule that can be worked out before x is known.</summary>
internal readonly struct Line<T>(T constant, T slope)
    where T : unmanaged, ILane<T>
{
    public readonly T Constant = constant;
    public readonly T Slope = slope;

    [MethodImpl(Inline)]
    public static Line<T> Load<TMemory>(TMemory memory, StridedArray array, int place)
        where TMemory : struct, IMemory =>
        new(array.Load<T, TMemory>(memory, place), array.Load<T, TMemory>(memory, place + 1));

    [MethodImpl(Inline)]
    public void Store<TMemory>(TMemory memory, StridedArray array, int place)
        where TMemory : struct, IMemory
    {
        array.Store(memory, place, Constant);
        array.Store(memory, place + 1, Slope);
    }

    [MethodImpl(Inline)]
    public Line<T> Times(T factor) => new(Constant * factor, Slope * factor);

    [MethodImpl(Inline)]
    public T At(T x) => T.MultiplyAdd(Slope, x, Constant);
}
