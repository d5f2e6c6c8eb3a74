namespace GpuPrev.Kernels.Lanes;

/// <summary>One float: a GPU thread, or scalar work on a CPU. A mask is 1 or 0.</summary>
internal readonly struct SingleLane : ILane<SingleLane>
{
    private readonly float _value;

    [MethodImpl(Inline)]
    private SingleLane(float value) => _value = value;

    public static int Count => 1;

    public static bool IsDouble => false;

    public static SingleLane Positions => new(0);

    [MethodImpl(Inline)]
    public static implicit operator SingleLane(double value) => new((float)value);

    [MethodImpl(Inline)]
    public static SingleLane FromInteger(int value) => new(value);

    [MethodImpl(Inline)]
    public static SingleLane operator +(SingleLane left, SingleLane right) => new(left._value + right._value);

    [MethodImpl(Inline)]
    public static SingleLane operator -(SingleLane left, SingleLane right) => new(left._value - right._value);

    [MethodImpl(Inline)]
    public static SingleLane operator *(SingleLane left, SingleLane right) => new(left._value * right._value);

    [MethodImpl(Inline)]
    public static SingleLane operator /(SingleLane left, SingleLane right) => new(left._value / right._value);

    [MethodImpl(Inline)]
    public static SingleLane operator -(SingleLane value) => new(-value._value);

    [MethodImpl(Inline)]
    public static SingleLane operator <(SingleLane left, SingleLane right) => new(left._value < right._value ? 1f : 0f);

    [MethodImpl(Inline)]
    public static SingleLane operator >(SingleLane left, SingleLane right) => new(left._value > right._value ? 1f : 0f);

    [MethodImpl(Inline)]
    public static SingleLane operator <=(SingleLane left, SingleLane right) =>
        new(left._value <= right._value ? 1f : 0f);

    [MethodImpl(Inline)]
    public static SingleLane operator >=(SingleLane left, SingleLane right) =>
        new(left._value >= right._value ? 1f : 0f);

    [MethodImpl(Inline)]
    public static SingleLane operator &(SingleLane left, SingleLane right) => Pack(Bits(left) & Bits(right));

    [MethodImpl(Inline)]
    public static SingleLane operator |(SingleLane left, SingleLane right) => Pack(Bits(left) | Bits(right));

    [MethodImpl(Inline)]
    public static SingleLane operator ^(SingleLane left, SingleLane right) => Pack(Bits(left) ^ Bits(right));

    [MethodImpl(Inline)]
    public static SingleLane operator <<(SingleLane value, int count) => Pack(Bits(value) << count);

    [MethodImpl(Inline)]
    public static SingleLane operator >>>(SingleLane value, int count) => Pack(Bits(value) >>> count);

    [MethodImpl(Inline)]
    public static SingleLane AndNot(SingleLane mask, SingleLane excluded) => Pack(Bits(mask) & ~Bits(excluded));

    [MethodImpl(Inline)]
    public static SingleLane Select(SingleLane mask, SingleLane whenTrue, SingleLane whenFalse) =>
        new(Bits(mask) != 0 ? whenTrue._value : whenFalse._value);

    [MethodImpl(Inline)]
    public static bool Any(SingleLane mask) => Bits(mask) != 0;

    [MethodImpl(Inline)]
    public static SingleLane MultiplyAdd(SingleLane left, SingleLane right, SingleLane addend) =>
        new((left._value * right._value) + addend._value);

    [MethodImpl(Inline)]
    public static SingleLane Min(SingleLane left, SingleLane right) =>
        new(left._value < right._value ? left._value : right._value);

    [MethodImpl(Inline)]
    public static SingleLane Max(SingleLane left, SingleLane right) =>
        new(left._value > right._value ? left._value : right._value);

    [MethodImpl(Inline)]
    public static SingleLane Abs(SingleLane value) => new(Math.Abs(value._value));

    [MethodImpl(Inline)]
    public static SingleLane Sqrt(SingleLane value) => new(MathF.Sqrt(value._value));

    [MethodImpl(Inline)]
    public static SingleLane Floor(SingleLane value) => new(MathF.Floor(value._value));

    // One approximate instruction each on CUDA: lg2.approx and ex2.approx.
    [MethodImpl(Inline)]
    public static SingleLane Log(SingleLane value) => new(MathF.Log(value._value));

    [MethodImpl(Inline)]
    public static SingleLane Exp(SingleLane value) => new(MathF.Exp(Max(Min(value, 80.0), -80.0)._value));

    [MethodImpl(Inline)]
    public static SingleLane FromBits(ulong bits) => Pack((int)(bits >> 32));

    [MethodImpl(Inline)]
    public static SingleLane AddBits(SingleLane left, SingleLane right) => Pack(Bits(left) + Bits(right));

    [MethodImpl(Inline)]
    public static SingleLane WordsFrom(int first) => Pack(first);

    [MethodImpl(Inline)]
    public static SingleLane RotateWord(
        SingleLane word,
        [System.Diagnostics.CodeAnalysis.ConstantExpected] byte count
    ) => Pack((Bits(word) << count) | (Bits(word) >>> (32 - count)));

    [MethodImpl(Inline)]
    public static SingleLane Load<TMemory>(TMemory memory, int offset)
        where TMemory : struct, IMemory => new(memory.Singles(offset));

    [MethodImpl(Inline)]
    public static void Store<TMemory>(TMemory memory, int offset, SingleLane value)
        where TMemory : struct, IMemory => memory.Singles(offset) = value._value;

    [MethodImpl(Inline)]
    public static SingleLane Broadcast<TMemory>(TMemory memory, int offset)
        where TMemory : struct, IMemory => new(memory.Singles(offset));

    [MethodImpl(Inline)]
    public static Four<SingleLane> Lookup<TMemory>(TMemory memory, int table, SingleLane entry)
        where TMemory : struct, IMemory => Records.At<SingleLane, TMemory>(memory, table, (int)entry._value);

    [MethodImpl(Inline)]
    public static void Tally<TMemory>(TMemory memory, int histogram, SingleLane bin)
        where TMemory : struct, IMemory => memory.Add(histogram + (int)bin._value, 1);

    [MethodImpl(Inline)]
    public static double First(SingleLane value) => value._value;

    [MethodImpl(Inline)]
    private static int Bits(SingleLane value) => BitConverter.SingleToInt32Bits(value._value);

    [MethodImpl(Inline)]
    private static SingleLane Pack(int bits) => new(BitConverter.Int32BitsToSingle(bits));
}
