namespace GpuPrev.Kernels.Numerics;

/// <summary>A long sum that takes its rounding errors back (Kahan, 1965). It begins at zero.</summary>
internal struct CompensatedSum<T>
    where T : unmanaged, ILane<T>
{
    public T Value;
    private T _excess;

    [MethodImpl(Inline)]
    public void Add(T amount)
    {
        T corrected = amount - _excess;
        T sum = Value + corrected;
        _excess = sum - Value - corrected;
        Value = sum;
    }
}
