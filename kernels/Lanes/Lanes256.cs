using System.Diagnostics.CodeAnalysis;
using System.Runtime.Intrinsics;

namespace GpuPrev.Kernels.Lanes;

/// <summary>
/// A 256-bit vector of floats or doubles. The build copies this file for the other two widths, changing only that
/// number, since .NET has no public interface over its vector types. What differs between widths is in
/// <see cref="Instructions"/>.
/// </summary>
internal readonly struct Lanes256<TElement> : ILane<Lanes256<TElement>>
    where TElement : unmanaged
{
    private readonly Vector256<TElement> _value;

    [MethodImpl(Inline)]
    private Lanes256(Vector256<TElement> value) => _value = value;

    public static int Count => Vector256<TElement>.Count;

    public static bool IsDouble
    {
        [MethodImpl(Inline)]
        get => typeof(TElement) == typeof(double);
    }

    public static Lanes256<TElement> Positions => new(Vector256<TElement>.Indices);

    [MethodImpl(Inline)]
    public static implicit operator Lanes256<TElement>(double value) =>
        new(
            typeof(TElement) == typeof(double)
                ? Vector256.Create(value).As<double, TElement>()
                : Vector256.Create((float)value).As<float, TElement>()
        );

    [MethodImpl(Inline)]
    public static Lanes256<TElement> operator +(Lanes256<TElement> left, Lanes256<TElement> right) =>
        new(left._value + right._value);

    [MethodImpl(Inline)]
    public static Lanes256<TElement> operator -(Lanes256<TElement> left, Lanes256<TElement> right) =>
        new(left._value - right._value);

    [MethodImpl(Inline)]
    public static Lanes256<TElement> operator *(Lanes256<TElement> left, Lanes256<TElement> right) =>
        new(left._value * right._value);

    [MethodImpl(Inline)]
    public static Lanes256<TElement> operator /(Lanes256<TElement> left, Lanes256<TElement> right) =>
        new(left._value / right._value);

    [MethodImpl(Inline)]
    public static Lanes256<TElement> operator &(Lanes256<TElement> left, Lanes256<TElement> right) =>
        new(left._value & right._value);

    [MethodImpl(Inline)]
    public static Lanes256<TElement> operator |(Lanes256<TElement> left, Lanes256<TElement> right) =>
        new(left._value | right._value);

    [MethodImpl(Inline)]
    public static Lanes256<TElement> operator ^(Lanes256<TElement> left, Lanes256<TElement> right) =>
        new(left._value ^ right._value);

    [MethodImpl(Inline)]
    public static Lanes256<TElement> operator -(Lanes256<TElement> value) => new(-value._value);

    [MethodImpl(Inline)]
    public static Lanes256<TElement> operator <(Lanes256<TElement> left, Lanes256<TElement> right) =>
        new(Vector256.LessThan(left._value, right._value));

    [MethodImpl(Inline)]
    public static Lanes256<TElement> operator >(Lanes256<TElement> left, Lanes256<TElement> right) =>
        new(Vector256.GreaterThan(left._value, right._value));

    [MethodImpl(Inline)]
    public static Lanes256<TElement> operator <=(Lanes256<TElement> left, Lanes256<TElement> right) =>
        new(Vector256.LessThanOrEqual(left._value, right._value));

    [MethodImpl(Inline)]
    public static Lanes256<TElement> operator >=(Lanes256<TElement> left, Lanes256<TElement> right) =>
        new(Vector256.GreaterThanOrEqual(left._value, right._value));

    [MethodImpl(Inline)]
    public static Lanes256<TElement> operator <<(Lanes256<TElement> value, int count) => new(value._value << count);

    [MethodImpl(Inline)]
    public static Lanes256<TElement> operator >>>(Lanes256<TElement> value, int count) => new(value._value >>> count);

    [MethodImpl(Inline)]
    public static Lanes256<TElement> AndNot(Lanes256<TElement> mask, Lanes256<TElement> excluded) =>
        new(Vector256.AndNot(mask._value, excluded._value));

    [MethodImpl(Inline)]
    public static Lanes256<TElement> Select(
        Lanes256<TElement> mask,
        Lanes256<TElement> whenTrue,
        Lanes256<TElement> whenFalse
    ) => new(Instructions.Select(mask._value, whenTrue._value, whenFalse._value));

    [MethodImpl(Inline)]
    public static Lanes256<TElement> FromInteger(int value) => (double)value;

    [MethodImpl(Inline)]
    public static bool Any(Lanes256<TElement> mask) => mask._value.ExtractMostSignificantBits() != 0;

    [MethodImpl(Inline)]
    public static Lanes256<TElement> MultiplyAdd(
        Lanes256<TElement> left,
        Lanes256<TElement> right,
        Lanes256<TElement> addend
    ) =>
        new(
            typeof(TElement) == typeof(double)
                ? Vector256
                    .MultiplyAddEstimate(left._value.AsDouble(), right._value.AsDouble(), addend._value.AsDouble())
                    .As<double, TElement>()
                : Vector256
                    .MultiplyAddEstimate(left._value.AsSingle(), right._value.AsSingle(), addend._value.AsSingle())
                    .As<float, TElement>()
        );

    [MethodImpl(Inline)]
    public static Lanes256<TElement> Min(Lanes256<TElement> left, Lanes256<TElement> right) =>
        new(Vector256.MinNative(left._value, right._value));

    [MethodImpl(Inline)]
    public static Lanes256<TElement> Max(Lanes256<TElement> left, Lanes256<TElement> right) =>
        new(Vector256.MaxNative(left._value, right._value));

    [MethodImpl(Inline)]
    public static Lanes256<TElement> Abs(Lanes256<TElement> value) => new(Vector256.Abs(value._value));

    [MethodImpl(Inline)]
    public static Lanes256<TElement> Sqrt(Lanes256<TElement> value) => new(Vector256.Sqrt(value._value));

    [MethodImpl(Inline)]
    public static Lanes256<TElement> Floor(Lanes256<TElement> value) =>
        new(
            typeof(TElement) == typeof(double)
                ? Vector256.Floor(value._value.AsDouble()).As<double, TElement>()
                : Vector256.Floor(value._value.AsSingle()).As<float, TElement>()
        );

    [MethodImpl(Inline)]
    public static Lanes256<TElement> Log(Lanes256<TElement> value) =>
        typeof(TElement) == typeof(double) ? Elementary.DoubleLog(value) : Elementary.SingleLog(value);

    [MethodImpl(Inline)]
    public static Lanes256<TElement> Exp(Lanes256<TElement> value) =>
        typeof(TElement) == typeof(double) ? Elementary.DoubleExp(value) : Elementary.SingleExp(value);

    [MethodImpl(Inline)]
    public static Lanes256<TElement> FromBits(ulong bits) =>
        new(
            typeof(TElement) == typeof(double)
                ? Vector256.Create(bits).As<ulong, TElement>()
                : Vector256.Create((uint)(bits >> 32)).As<uint, TElement>()
        );

    [MethodImpl(Inline)]
    public static Lanes256<TElement> AddBits(Lanes256<TElement> left, Lanes256<TElement> right) =>
        new(
            typeof(TElement) == typeof(double)
                ? (left._value.AsUInt64() + right._value.AsUInt64()).As<ulong, TElement>()
                : (left._value.AsUInt32() + right._value.AsUInt32()).As<uint, TElement>()
        );

    [MethodImpl(Inline)]
    public static Lanes256<TElement> WordsFrom(int first) =>
        new(
            typeof(TElement) == typeof(double)
                ? ((Vector256<ulong>.Indices + Vector256.Create((ulong)first)) << 32).As<ulong, TElement>()
                : (Vector256<uint>.Indices + Vector256.Create((uint)first)).As<uint, TElement>()
        );

    [MethodImpl(Inline)]
    public static Lanes256<TElement> RotateWord(Lanes256<TElement> word, [ConstantExpected] byte count) =>
        new(Instructions.Rotate(word._value.AsUInt32(), count).As<uint, TElement>());

    [MethodImpl(Inline)]
    public static Lanes256<TElement> Load<TMemory>(TMemory memory, int offset)
        where TMemory : struct, IMemory => new(Vector256.LoadUnsafe(ref Elements<TElement>.At(memory, offset)));

    [MethodImpl(Inline)]
    public static void Store<TMemory>(TMemory memory, int offset, Lanes256<TElement> value)
        where TMemory : struct, IMemory => value._value.StoreUnsafe(ref Elements<TElement>.At(memory, offset));

    [MethodImpl(Inline)]
    public static Lanes256<TElement> Broadcast<TMemory>(TMemory memory, int offset)
        where TMemory : struct, IMemory => new(Vector256.Create(Elements<TElement>.At(memory, offset)));

    [MethodImpl(Inline)]
    public static Four<Lanes256<TElement>> Lookup<TMemory>(TMemory memory, int table, Lanes256<TElement> entry)
        where TMemory : struct, IMemory
    {
        Four<Vector256<TElement>> vectors = Records.At(ref Elements<TElement>.At(memory, table), entry._value);
        Four<Lanes256<TElement>> fields;
        fields.First = new(vectors.First);
        fields.Second = new(vectors.Second);
        fields.Third = new(vectors.Third);
        fields.Fourth = new(vectors.Fourth);
        return fields;
    }

    [MethodImpl(Inline)]
    public static void Tally<TMemory>(TMemory memory, int histogram, Lanes256<TElement> bin)
        where TMemory : struct, IMemory => Elements<TElement>.Tally(ref memory.Integers(histogram), bin._value);

    [MethodImpl(Inline)]
    public static double First(Lanes256<TElement> value) =>
        typeof(TElement) == typeof(double) ? value._value.AsDouble().ToScalar() : value._value.AsSingle().ToScalar();
}
