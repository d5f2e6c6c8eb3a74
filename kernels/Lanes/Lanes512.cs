using System.Diagnostics.CodeAnalysis;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace GpuPrev.Kernels.Lanes;

/// <summary>A 512-bit vector of floats or doubles.</summary>
internal readonly struct Lanes512<TElement> : ILane<Lanes512<TElement>>
    where TElement : unmanaged
{
    private readonly Vector512<TElement> _value;

    [MethodImpl(Inline)]
    private Lanes512(Vector512<TElement> value) => _value = value;

    public static int Count => Vector512<TElement>.Count;

    public static bool IsDouble { [MethodImpl(Inline)] get => typeof(TElement) == typeof(double); }

    public static Lanes512<TElement> Positions => new(Vector512<TElement>.Indices);

    [MethodImpl(Inline)]
    public static implicit operator Lanes512<TElement>(double value) => new(typeof(TElement) == typeof(double)
        ? Vector512.Create(value).As<double, TElement>()
        : Vector512.Create((float)value).As<float, TElement>());

    [MethodImpl(Inline)]
    public static Lanes512<TElement> operator +(Lanes512<TElement> left, Lanes512<TElement> right) => new(left._value + right._value);

    [MethodImpl(Inline)]
    public static Lanes512<TElement> operator -(Lanes512<TElement> left, Lanes512<TElement> right) => new(left._value - right._value);

    [MethodImpl(Inline)]
    public static Lanes512<TElement> operator *(Lanes512<TElement> left, Lanes512<TElement> right) => new(left._value * right._value);

    [MethodImpl(Inline)]
    public static Lanes512<TElement> operator /(Lanes512<TElement> left, Lanes512<TElement> right) => new(left._value / right._value);

    [MethodImpl(Inline)]
    public static Lanes512<TElement> operator &(Lanes512<TElement> left, Lanes512<TElement> right) => new(left._value & right._value);

    [MethodImpl(Inline)]
    public static Lanes512<TElement> operator |(Lanes512<TElement> left, Lanes512<TElement> right) => new(left._value | right._value);

    [MethodImpl(Inline)]
    public static Lanes512<TElement> operator ^(Lanes512<TElement> left, Lanes512<TElement> right) => new(left._value ^ right._value);

    [MethodImpl(Inline)]
    public static Lanes512<TElement> operator -(Lanes512<TElement> value) => new(-value._value);

    [MethodImpl(Inline)]
    public static Lanes512<TElement> operator <(Lanes512<TElement> left, Lanes512<TElement> right) => new(Vector512.LessThan(left._value, right._value));

    [MethodImpl(Inline)]
    public static Lanes512<TElement> operator >(Lanes512<TElement> left, Lanes512<TElement> right) => new(Vector512.GreaterThan(left._value, right._value));

    [MethodImpl(Inline)]
    public static Lanes512<TElement> operator <=(Lanes512<TElement> left, Lanes512<TElement> right) => new(Vector512.LessThanOrEqual(left._value, right._value));

    [MethodImpl(Inline)]
    public static Lanes512<TElement> operator >=(Lanes512<TElement> left, Lanes512<TElement> right) => new(Vector512.GreaterThanOrEqual(left._value, right._value));

    [MethodImpl(Inline)]
    public static Lanes512<TElement> operator <<(Lanes512<TElement> value, int count) => new(value._value << count);

    [MethodImpl(Inline)]
    public static Lanes512<TElement> operator >>>(Lanes512<TElement> value, int count) => new(value._value >>> count);

    [MethodImpl(Inline)]
    public static Lanes512<TElement> AndNot(Lanes512<TElement> mask, Lanes512<TElement> excluded) => new(Vector512.AndNot(mask._value, excluded._value));

    [MethodImpl(Inline)]
    public static Lanes512<TElement> Select(Lanes512<TElement> mask, Lanes512<TElement> whenTrue, Lanes512<TElement> whenFalse) =>
        new(Vector512.ConditionalSelect(mask._value, whenTrue._value, whenFalse._value));

    [MethodImpl(Inline)]
    public static bool Any(Lanes512<TElement> mask) => mask._value.ExtractMostSignificantBits() != 0;

    [MethodImpl(Inline)]
    public static Lanes512<TElement> MultiplyAdd(Lanes512<TElement> left, Lanes512<TElement> right, Lanes512<TElement> addend) => new(typeof(TElement) == typeof(double)
        ? Vector512.MultiplyAddEstimate(left._value.AsDouble(), right._value.AsDouble(), addend._value.AsDouble()).As<double, TElement>()
        : Vector512.MultiplyAddEstimate(left._value.AsSingle(), right._value.AsSingle(), addend._value.AsSingle()).As<float, TElement>());

    [MethodImpl(Inline)]
    public static Lanes512<TElement> Min(Lanes512<TElement> left, Lanes512<TElement> right) => new(Vector512.MinNative(left._value, right._value));

    [MethodImpl(Inline)]
    public static Lanes512<TElement> Max(Lanes512<TElement> left, Lanes512<TElement> right) => new(Vector512.MaxNative(left._value, right._value));

    [MethodImpl(Inline)]
    public static Lanes512<TElement> Abs(Lanes512<TElement> value) => new(Vector512.Abs(value._value));

    [MethodImpl(Inline)]
    public static Lanes512<TElement> Sqrt(Lanes512<TElement> value) => new(Vector512.Sqrt(value._value));

    [MethodImpl(Inline)]
    public static Lanes512<TElement> Floor(Lanes512<TElement> value) => new(typeof(TElement) == typeof(double)
        ? Vector512.Floor(value._value.AsDouble()).As<double, TElement>()
        : Vector512.Floor(value._value.AsSingle()).As<float, TElement>());

    [MethodImpl(Inline)]
    public static Lanes512<TElement> Log(Lanes512<TElement> value) => typeof(TElement) == typeof(double) ? Elementary.DoubleLog(value) : Elementary.SingleLog(value);

    [MethodImpl(Inline)]
    public static Lanes512<TElement> Exp(Lanes512<TElement> value) => typeof(TElement) == typeof(double) ? Elementary.DoubleExp(value) : Elementary.SingleExp(value);

    [MethodImpl(Inline)]
    public static Lanes512<TElement> FromBits(ulong bits) => new(typeof(TElement) == typeof(double)
        ? Vector512.Create(bits).As<ulong, TElement>()
        : Vector512.Create((uint)(bits >> 32)).As<uint, TElement>());

    [MethodImpl(Inline)]
    public static Lanes512<TElement> AddBits(Lanes512<TElement> left, Lanes512<TElement> right) => new(typeof(TElement) == typeof(double)
        ? (left._value.AsUInt64() + right._value.AsUInt64()).As<ulong, TElement>()
        : (left._value.AsUInt32() + right._value.AsUInt32()).As<uint, TElement>());

    [MethodImpl(Inline)]
    public static Lanes512<TElement> WordsFrom(int first) => new(typeof(TElement) == typeof(double)
        ? ((Vector512<ulong>.Indices + Vector512.Create((ulong)first)) << 32).As<ulong, TElement>()
        : (Vector512<uint>.Indices + Vector512.Create((uint)first)).As<uint, TElement>());

    [MethodImpl(Inline)]
    public static Lanes512<TElement> RotateWord(Lanes512<TElement> word, [ConstantExpected] byte count) => new((Avx512F.IsSupported
        ? Avx512F.RotateLeft(word._value.AsUInt32(), count)
        : (word._value.AsUInt32() << count) | (word._value.AsUInt32() >>> (32 - count))).As<uint, TElement>());

    [MethodImpl(Inline)]
    public static Lanes512<TElement> Load<TMemory>(TMemory memory, int offset)
        where TMemory : struct, IMemory => new(Vector512.LoadUnsafe(ref Elements<TElement>.At(memory, offset)));

    [MethodImpl(Inline)]
    public static void Store<TMemory>(TMemory memory, int offset, Lanes512<TElement> value)
        where TMemory : struct, IMemory => value._value.StoreUnsafe(ref Elements<TElement>.At(memory, offset));

    [MethodImpl(Inline)]
    public static Lanes512<TElement> Broadcast<TMemory>(TMemory memory, int offset)
        where TMemory : struct, IMemory => new(Vector512.Create(Elements<TElement>.At(memory, offset)));

    [MethodImpl(Inline)]
    public static Lanes512<TElement> Lookup<TMemory>(TMemory memory, int table, Lanes512<TElement> entry)
        where TMemory : struct, IMemory
    {
        if (typeof(TElement) == typeof(float) && Avx512F.IsSupported)
        {
            ref float first = ref memory.Singles(table);
            Vector512<int> entries = Vector512.ConvertToInt32Native(entry._value.AsSingle());
            return new(Avx512F.PermuteVar16x32x2(Vector512.LoadUnsafe(ref first), entries, Vector512.LoadUnsafe(ref first, 16)).As<float, TElement>());
        }

        if (typeof(TElement) == typeof(double) && Avx512F.IsSupported)
        {
            ref double first = ref memory.Doubles(table);
            Vector512<long> entries = Vector512.ConvertToInt64Native(entry._value.AsDouble());
            return new(Vector512.ConditionalSelect(
                Vector512.LessThan(entry._value.AsDouble(), Vector512.Create(16.0)),
                Avx512F.PermuteVar8x64x2(Vector512.LoadUnsafe(ref first), entries, Vector512.LoadUnsafe(ref first, 8)),
                Avx512F.PermuteVar8x64x2(Vector512.LoadUnsafe(ref first, 16), entries, Vector512.LoadUnsafe(ref first, 24))).As<double, TElement>());
        }

        return new(Vector512.Create(
            Elements<TElement>.Gather(ref Elements<TElement>.At(memory, table), entry._value.GetLower()),
            Elements<TElement>.Gather(ref Elements<TElement>.At(memory, table), entry._value.GetUpper())));
    }

    [MethodImpl(Inline)]
    public static void Tally<TMemory>(TMemory memory, int histogram, Lanes512<TElement> bin)
        where TMemory : struct, IMemory => Elements<TElement>.Tally(ref memory.Integers(histogram), bin._value);

    [MethodImpl(Inline)]
    public static double First(Lanes512<TElement> value) => typeof(TElement) == typeof(double) ? value._value.AsDouble().ToScalar() : value._value.AsSingle().ToScalar();
}
