using System.Diagnostics.CodeAnalysis;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace GpuPrev.Kernels.Lanes;

/// <summary>A 128-bit vector of floats or doubles.</summary>
internal readonly struct Lanes128<TElement> : ILane<Lanes128<TElement>>
    where TElement : unmanaged
{
    private readonly Vector128<TElement> _value;

    [MethodImpl(Inline)]
    private Lanes128(Vector128<TElement> value) => _value = value;

    public static int Count => Vector128<TElement>.Count;

    public static bool IsDouble { [MethodImpl(Inline)] get => typeof(TElement) == typeof(double); }

    public static Lanes128<TElement> Positions => new(Vector128<TElement>.Indices);

    [MethodImpl(Inline)]
    public static implicit operator Lanes128<TElement>(double value) => new(typeof(TElement) == typeof(double)
        ? Vector128.Create(value).As<double, TElement>()
        : Vector128.Create((float)value).As<float, TElement>());

    [MethodImpl(Inline)]
    public static Lanes128<TElement> operator +(Lanes128<TElement> left, Lanes128<TElement> right) => new(left._value + right._value);

    [MethodImpl(Inline)]
    public static Lanes128<TElement> operator -(Lanes128<TElement> left, Lanes128<TElement> right) => new(left._value - right._value);

    [MethodImpl(Inline)]
    public static Lanes128<TElement> operator *(Lanes128<TElement> left, Lanes128<TElement> right) => new(left._value * right._value);

    [MethodImpl(Inline)]
    public static Lanes128<TElement> operator /(Lanes128<TElement> left, Lanes128<TElement> right) => new(left._value / right._value);

    [MethodImpl(Inline)]
    public static Lanes128<TElement> operator &(Lanes128<TElement> left, Lanes128<TElement> right) => new(left._value & right._value);

    [MethodImpl(Inline)]
    public static Lanes128<TElement> operator |(Lanes128<TElement> left, Lanes128<TElement> right) => new(left._value | right._value);

    [MethodImpl(Inline)]
    public static Lanes128<TElement> operator ^(Lanes128<TElement> left, Lanes128<TElement> right) => new(left._value ^ right._value);

    [MethodImpl(Inline)]
    public static Lanes128<TElement> operator -(Lanes128<TElement> value) => new(-value._value);

    [MethodImpl(Inline)]
    public static Lanes128<TElement> operator <(Lanes128<TElement> left, Lanes128<TElement> right) => new(Vector128.LessThan(left._value, right._value));

    [MethodImpl(Inline)]
    public static Lanes128<TElement> operator >(Lanes128<TElement> left, Lanes128<TElement> right) => new(Vector128.GreaterThan(left._value, right._value));

    [MethodImpl(Inline)]
    public static Lanes128<TElement> operator <=(Lanes128<TElement> left, Lanes128<TElement> right) => new(Vector128.LessThanOrEqual(left._value, right._value));

    [MethodImpl(Inline)]
    public static Lanes128<TElement> operator >=(Lanes128<TElement> left, Lanes128<TElement> right) => new(Vector128.GreaterThanOrEqual(left._value, right._value));

    [MethodImpl(Inline)]
    public static Lanes128<TElement> operator <<(Lanes128<TElement> value, int count) => new(value._value << count);

    [MethodImpl(Inline)]
    public static Lanes128<TElement> operator >>>(Lanes128<TElement> value, int count) => new(value._value >>> count);

    [MethodImpl(Inline)]
    public static Lanes128<TElement> AndNot(Lanes128<TElement> mask, Lanes128<TElement> excluded) => new(Vector128.AndNot(mask._value, excluded._value));

    [MethodImpl(Inline)]
    public static Lanes128<TElement> Select(Lanes128<TElement> mask, Lanes128<TElement> whenTrue, Lanes128<TElement> whenFalse) =>
        new(Vector128.ConditionalSelect(mask._value, whenTrue._value, whenFalse._value));

    [MethodImpl(Inline)]
    public static bool Any(Lanes128<TElement> mask) => mask._value.ExtractMostSignificantBits() != 0;

    [MethodImpl(Inline)]
    public static Lanes128<TElement> MultiplyAdd(Lanes128<TElement> left, Lanes128<TElement> right, Lanes128<TElement> addend) => new(typeof(TElement) == typeof(double)
        ? Vector128.MultiplyAddEstimate(left._value.AsDouble(), right._value.AsDouble(), addend._value.AsDouble()).As<double, TElement>()
        : Vector128.MultiplyAddEstimate(left._value.AsSingle(), right._value.AsSingle(), addend._value.AsSingle()).As<float, TElement>());

    [MethodImpl(Inline)]
    public static Lanes128<TElement> Min(Lanes128<TElement> left, Lanes128<TElement> right) => new(Vector128.MinNative(left._value, right._value));

    [MethodImpl(Inline)]
    public static Lanes128<TElement> Max(Lanes128<TElement> left, Lanes128<TElement> right) => new(Vector128.MaxNative(left._value, right._value));

    [MethodImpl(Inline)]
    public static Lanes128<TElement> Abs(Lanes128<TElement> value) => new(Vector128.Abs(value._value));

    [MethodImpl(Inline)]
    public static Lanes128<TElement> Sqrt(Lanes128<TElement> value) => new(Vector128.Sqrt(value._value));

    [MethodImpl(Inline)]
    public static Lanes128<TElement> Floor(Lanes128<TElement> value) => new(typeof(TElement) == typeof(double)
        ? Vector128.Floor(value._value.AsDouble()).As<double, TElement>()
        : Vector128.Floor(value._value.AsSingle()).As<float, TElement>());

    [MethodImpl(Inline)]
    public static Lanes128<TElement> Log(Lanes128<TElement> value) => typeof(TElement) == typeof(double) ? Elementary.DoubleLog(value) : Elementary.SingleLog(value);

    [MethodImpl(Inline)]
    public static Lanes128<TElement> Exp(Lanes128<TElement> value) => typeof(TElement) == typeof(double) ? Elementary.DoubleExp(value) : Elementary.SingleExp(value);

    [MethodImpl(Inline)]
    public static Lanes128<TElement> FromBits(ulong bits) => new(typeof(TElement) == typeof(double)
        ? Vector128.Create(bits).As<ulong, TElement>()
        : Vector128.Create((uint)(bits >> 32)).As<uint, TElement>());

    [MethodImpl(Inline)]
    public static Lanes128<TElement> AddBits(Lanes128<TElement> left, Lanes128<TElement> right) => new(typeof(TElement) == typeof(double)
        ? (left._value.AsUInt64() + right._value.AsUInt64()).As<ulong, TElement>()
        : (left._value.AsUInt32() + right._value.AsUInt32()).As<uint, TElement>());

    [MethodImpl(Inline)]
    public static Lanes128<TElement> WordsFrom(int first) => new(typeof(TElement) == typeof(double)
        ? ((Vector128<ulong>.Indices + Vector128.Create((ulong)first)) << 32).As<ulong, TElement>()
        : (Vector128<uint>.Indices + Vector128.Create((uint)first)).As<uint, TElement>());

    [MethodImpl(Inline)]
    public static Lanes128<TElement> RotateWord(Lanes128<TElement> word, [ConstantExpected] byte count) => new((Avx512F.VL.IsSupported
        ? Avx512F.VL.RotateLeft(word._value.AsUInt32(), count)
        : (word._value.AsUInt32() << count) | (word._value.AsUInt32() >>> (32 - count))).As<uint, TElement>());

    [MethodImpl(Inline)]
    public static Lanes128<TElement> Load<TMemory>(TMemory memory, int offset)
        where TMemory : struct, IMemory => new(Vector128.LoadUnsafe(ref Elements<TElement>.At(memory, offset)));

    [MethodImpl(Inline)]
    public static void Store<TMemory>(TMemory memory, int offset, Lanes128<TElement> value)
        where TMemory : struct, IMemory => value._value.StoreUnsafe(ref Elements<TElement>.At(memory, offset));

    [MethodImpl(Inline)]
    public static Lanes128<TElement> Broadcast<TMemory>(TMemory memory, int offset)
        where TMemory : struct, IMemory => new(Vector128.Create(Elements<TElement>.At(memory, offset)));

    [MethodImpl(Inline)]
    public static Lanes128<TElement> Lookup<TMemory>(TMemory memory, int table, Lanes128<TElement> entry)
        where TMemory : struct, IMemory
    {
        return new(Elements<TElement>.Gather(ref Elements<TElement>.At(memory, table), entry._value));
    }

    [MethodImpl(Inline)]
    public static void Tally<TMemory>(TMemory memory, int histogram, Lanes128<TElement> bin)
        where TMemory : struct, IMemory => Elements<TElement>.Tally(ref memory.Integers(histogram), bin._value);

    [MethodImpl(Inline)]
    public static double First(Lanes128<TElement> value) => typeof(TElement) == typeof(double) ? value._value.AsDouble().ToScalar() : value._value.AsSingle().ToScalar();
}
