namespace GpuPrev.Kernels.Lanes;

/// <summary>One double: a GPU thread, or scalar work on a CPU. A mask is 1 or 0, and is read as an integer, which costs a card far less.</summary>
internal readonly struct DoubleLane : ILane<DoubleLane>
{
    private readonly double _value;

    [MethodImpl(Inline)]
    private DoubleLane(double value) => _value = value;

    public static int Count => 1;

    public static bool IsDouble => true;

    public static DoubleLane Positions => new(0);

    public double Number => _value;

    [MethodImpl(Inline)]
    public static implicit operator DoubleLane(double value) => new(value);

    [MethodImpl(Inline)]
    public static DoubleLane FromInteger(int value) => new(value);

    [MethodImpl(Inline)]
    public static DoubleLane operator +(DoubleLane left, DoubleLane right) => new(left._value + right._value);

    [MethodImpl(Inline)]
    public static DoubleLane operator -(DoubleLane left, DoubleLane right) => new(left._value - right._value);

    [MethodImpl(Inline)]
    public static DoubleLane operator *(DoubleLane left, DoubleLane right) => new(left._value * right._value);

    [MethodImpl(Inline)]
    public static DoubleLane operator /(DoubleLane left, DoubleLane right) => new(left._value / right._value);

    [MethodImpl(Inline)]
    public static DoubleLane operator -(DoubleLane value) => new(-value._value);

    [MethodImpl(Inline)]
    public static DoubleLane operator <(DoubleLane left, DoubleLane right) =>
        new(left._value < right._value ? 1.0 : 0.0);

    [MethodImpl(Inline)]
    public static DoubleLane operator >(DoubleLane left, DoubleLane right) =>
        new(left._value > right._value ? 1.0 : 0.0);

    [MethodImpl(Inline)]
    public static DoubleLane operator <=(DoubleLane left, DoubleLane right) =>
        new(left._value <= right._value ? 1.0 : 0.0);

    [MethodImpl(Inline)]
    public static DoubleLane operator >=(DoubleLane left, DoubleLane right) =>
        new(left._value >= right._value ? 1.0 : 0.0);

    [MethodImpl(Inline)]
    public static DoubleLane operator &(DoubleLane left, DoubleLane right) => Pack(Bits(left) & Bits(right));

    [MethodImpl(Inline)]
    public static DoubleLane operator |(DoubleLane left, DoubleLane right) => Pack(Bits(left) | Bits(right));

    [MethodImpl(Inline)]
    public static DoubleLane operator ^(DoubleLane left, DoubleLane right) => Pack(Bits(left) ^ Bits(right));

    [MethodImpl(Inline)]
    public static DoubleLane operator <<(DoubleLane value, int count) => Pack(Bits(value) << count);

    [MethodImpl(Inline)]
    public static DoubleLane operator >>>(DoubleLane value, int count) => Pack(Bits(value) >>> count);

    [MethodImpl(Inline)]
    public static DoubleLane AndNot(DoubleLane mask, DoubleLane excluded) => Pack(Bits(mask) & ~Bits(excluded));

    [MethodImpl(Inline)]
    public static DoubleLane Select(DoubleLane mask, DoubleLane whenTrue, DoubleLane whenFalse) =>
        new(Bits(mask) != 0 ? whenTrue._value : whenFalse._value);

    [MethodImpl(Inline)]
    public static bool Any(DoubleLane mask) => Bits(mask) != 0;

    [MethodImpl(Inline)]
    public static DoubleLane MultiplyAdd(DoubleLane left, DoubleLane right, DoubleLane addend) =>
        new((left._value * right._value) + addend._value);

    [MethodImpl(Inline)]
    public static DoubleLane Min(DoubleLane left, DoubleLane right) =>
        new(left._value < right._value ? left._value : right._value);

    [MethodImpl(Inline)]
    public static DoubleLane Max(DoubleLane left, DoubleLane right) =>
        new(left._value > right._value ? left._value : right._value);

    [MethodImpl(Inline)]
    public static DoubleLane Abs(DoubleLane value) => new(Math.Abs(value._value));

    [MethodImpl(Inline)]
    public static DoubleLane Sqrt(DoubleLane value) => new(Math.Sqrt(value._value));

    [MethodImpl(Inline)]
    public static DoubleLane Floor(DoubleLane value) => new(Math.Floor(value._value));

    // ILGPU gives double logarithms and exponentials to CORDIC on CUDA, which is far slower than a polynomial.
    [MethodImpl(Inline)]
    public static DoubleLane Log(DoubleLane value) => Elementary.DoubleLog(value);

    [MethodImpl(Inline)]
    public static DoubleLane Exp(DoubleLane value) => Elementary.DoubleExp(value);

    [MethodImpl(Inline)]
    public static DoubleLane FromBits(ulong bits) => Pack((long)bits);

    [MethodImpl(Inline)]
    public static DoubleLane AddBits(DoubleLane left, DoubleLane right) => Pack(Bits(left) + Bits(right));

    [MethodImpl(Inline)]
    public static DoubleLane WordsFrom(int first) => Pack((long)first << 32);

    [MethodImpl(Inline)]
    public static DoubleLane RotateWord(
        DoubleLane word,
        [System.Diagnostics.CodeAnalysis.ConstantExpected] byte count
    ) => Pack((Bits(word) << count) | ((Bits(word) >>> (64 - count)) << 32));

    [MethodImpl(Inline)]
    public static DoubleLane Load<TMemory>(TMemory memory, int offset)
        where TMemory : struct, IMemory => new(memory.Doubles(offset));

    [MethodImpl(Inline)]
    public static void Store<TMemory>(TMemory memory, int offset, DoubleLane value)
        where TMemory : struct, IMemory => memory.Doubles(offset) = value._value;

    [MethodImpl(Inline)]
    public static DoubleLane Broadcast<TMemory>(TMemory memory, int offset)
        where TMemory : struct, IMemory => new(memory.Doubles(offset));

    [MethodImpl(Inline)]
    public static Four<DoubleLane> Lookup<TMemory>(TMemory memory, int table, DoubleLane entry)
        where TMemory : struct, IMemory => Records.At<DoubleLane, TMemory>(memory, table, (int)entry._value);

    [MethodImpl(Inline)]
    public static void Tally<TMemory>(TMemory memory, int histogram, DoubleLane bin)
        where TMemory : struct, IMemory => memory.Add(histogram + (int)bin._value, 1);

    [MethodImpl(Inline)]
    public static double First(DoubleLane value) => value._value;

    [MethodImpl(Inline)]
    private static long Bits(DoubleLane value) => BitConverter.DoubleToInt64Bits(value._value);

    [MethodImpl(Inline)]
    private static DoubleLane Pack(long bits) => new(BitConverter.Int64BitsToDouble(bits));
}
