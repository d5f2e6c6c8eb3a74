namespace GpuPrev.Kernels.Lanes;

/// <summary>
/// One value on a GPU, a vector of values on a CPU. A comparison gives a mask, which only
/// <see cref="Select"/>, <see cref="Any"/>, <see cref="AndNot"/>, &amp; and | may read.
/// A lane can also hold a 32-bit random word, in the top bits of each element.
/// </summary>
internal interface ILane<T>
    where T : unmanaged, ILane<T>
{
    static abstract int Count { get; }

    static abstract bool IsDouble { get; }

    /// <summary>0, 1, 2 and so on across the lane.</summary>
    static abstract T Positions { get; }

    static abstract implicit operator T(double value);

    /// <summary>
    /// Unlike the implicit conversion, it does not pass through a double, which is slow on many cards.
    /// </summary>
    static abstract T FromInteger(int value);

    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator *(T left, T right);

    static abstract T operator /(T left, T right);

    static abstract T operator -(T value);

    static abstract T operator <(T left, T right);

    static abstract T operator >(T left, T right);

    static abstract T operator <=(T left, T right);

    static abstract T operator >=(T left, T right);

    static abstract T operator &(T left, T right);

    static abstract T operator |(T left, T right);

    static abstract T operator ^(T left, T right);

    static abstract T operator <<(T value, int count);

    static abstract T operator >>>(T value, int count);

    static abstract T AndNot(T mask, T excluded);

    static abstract T Select(T mask, T whenTrue, T whenFalse);

    static abstract bool Any(T mask);

    static abstract T MultiplyAdd(T left, T right, T addend);

    /// <summary>The result is unspecified for NaN, as it is for <see cref="Max"/>.</summary>
    static abstract T Min(T left, T right);

    static abstract T Max(T left, T right);

    static abstract T Abs(T value);

    static abstract T Sqrt(T value);

    static abstract T Floor(T value);

    /// <summary>The natural logarithm of a positive, normal number.</summary>
    static abstract T Log(T value);

    /// <summary>The argument is first limited to ±80 in single precision and ±700 in double.</summary>
    static abstract T Exp(T value);

    /// <summary>The element with these bits; single precision takes the top 32.</summary>
    static abstract T FromBits(ulong bits);

    static abstract T AddBits(T left, T right);

    /// <summary>The words <paramref name="first"/>, <paramref name="first"/> + 1 and so on across the lane.</summary>
    static abstract T WordsFrom(int first);

    static abstract T RotateWord(T word, [System.Diagnostics.CodeAnalysis.ConstantExpected] byte count);

    /// <summary>Reads consecutive elements from the buffer of this lane's precision.</summary>
    static abstract T Load<TMemory>(TMemory memory, int offset)
        where TMemory : struct, IMemory;

    static abstract void Store<TMemory>(TMemory memory, int offset, T value)
        where TMemory : struct, IMemory;

    /// <summary>Reads one element into every position.</summary>
    static abstract T Broadcast<TMemory>(TMemory memory, int offset)
        where TMemory : struct, IMemory;

    /// <summary>Reads from a table of records of four elements, at a whole-numbered <paramref name="entry"/>.</summary>
    static abstract Four<T> Lookup<TMemory>(TMemory memory, int table, T entry)
        where TMemory : struct, IMemory;

    /// <summary>
    /// Adds one to the integer at <paramref name="histogram"/> + floor(<paramref name="bin"/>), for every position.
    /// </summary>
    static abstract void Tally<TMemory>(TMemory memory, int histogram, T bin)
        where TMemory : struct, IMemory;

    static abstract double First(T value);
}
