using System.Diagnostics.CodeAnalysis;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace GpuPrev.Kernels.Lanes;

/// <summary>
/// Two 256-bit vectors as one lane, on AVX2. While one waits for a result the processor works on the other, and they share each
/// loop's counting and addressing. It is written on the vectors themselves, since a pair of <see cref="Lanes256{TElement}"/>
/// would cost the JIT three times the locals.
/// </summary>
internal readonly struct LanePair<TElement> : ILane<LanePair<TElement>>
    where TElement : unmanaged
{
    private readonly Vector256<TElement> _low;
    private readonly Vector256<TElement> _high;

    [MethodImpl(Inline)]
    private LanePair(Vector256<TElement> low, Vector256<TElement> high)
    {
        _low = low;
        _high = high;
    }

    [MethodImpl(Inline)]
    private LanePair(Vector256<TElement> both)
    {
        _low = both;
        _high = both;
    }

    public static int Count => 2 * Vector256<TElement>.Count;

    public static bool IsDouble
    {
        [MethodImpl(Inline)]
        get => typeof(TElement) == typeof(double);
    }

    public static LanePair<TElement> Positions =>
        new(Vector256<TElement>.Indices, Vector256<TElement>.Indices + FromInteger(Vector256<TElement>.Count)._low);

    [MethodImpl(Inline)]
    public static implicit operator LanePair<TElement>(double value) =>
        typeof(TElement) == typeof(double)
            ? new(Vector256.Create(value).As<double, TElement>())
            : new(Vector256.Create((float)value).As<float, TElement>());

    [MethodImpl(Inline)]
    public static LanePair<TElement> operator +(LanePair<TElement> left, LanePair<TElement> right) =>
        new(left._low + right._low, left._high + right._high);

    [MethodImpl(Inline)]
    public static LanePair<TElement> operator -(LanePair<TElement> left, LanePair<TElement> right) =>
        new(left._low - right._low, left._high - right._high);

    [MethodImpl(Inline)]
    public static LanePair<TElement> operator *(LanePair<TElement> left, LanePair<TElement> right) =>
        new(left._low * right._low, left._high * right._high);

    [MethodImpl(Inline)]
    public static LanePair<TElement> operator /(LanePair<TElement> left, LanePair<TElement> right) =>
        new(left._low / right._low, left._high / right._high);

    [MethodImpl(Inline)]
    public static LanePair<TElement> operator &(LanePair<TElement> left, LanePair<TElement> right) =>
        new(left._low & right._low, left._high & right._high);

    [MethodImpl(Inline)]
    public static LanePair<TElement> operator |(LanePair<TElement> left, LanePair<TElement> right) =>
        new(left._low | right._low, left._high | right._high);

    [MethodImpl(Inline)]
    public static LanePair<TElement> operator ^(LanePair<TElement> left, LanePair<TElement> right) =>
        new(left._low ^ right._low, left._high ^ right._high);

    [MethodImpl(Inline)]
    public static LanePair<TElement> operator -(LanePair<TElement> value) => new(-value._low, -value._high);

    [MethodImpl(Inline)]
    public static LanePair<TElement> operator <(LanePair<TElement> left, LanePair<TElement> right) =>
        new(Vector256.LessThan(left._low, right._low), Vector256.LessThan(left._high, right._high));

    [MethodImpl(Inline)]
    public static LanePair<TElement> operator >(LanePair<TElement> left, LanePair<TElement> right) =>
        new(Vector256.GreaterThan(left._low, right._low), Vector256.GreaterThan(left._high, right._high));

    [MethodImpl(Inline)]
    public static LanePair<TElement> operator <=(LanePair<TElement> left, LanePair<TElement> right) =>
        new(Vector256.LessThanOrEqual(left._low, right._low), Vector256.LessThanOrEqual(left._high, right._high));

    [MethodImpl(Inline)]
    public static LanePair<TElement> operator >=(LanePair<TElement> left, LanePair<TElement> right) =>
        new(Vector256.GreaterThanOrEqual(left._low, right._low), Vector256.GreaterThanOrEqual(left._high, right._high));

    [MethodImpl(Inline)]
    public static LanePair<TElement> operator <<(LanePair<TElement> value, int count) =>
        new(value._low << count, value._high << count);

    [MethodImpl(Inline)]
    public static LanePair<TElement> operator >>>(LanePair<TElement> value, int count) =>
        new(value._low >>> count, value._high >>> count);

    [MethodImpl(Inline)]
    public static LanePair<TElement> AndNot(LanePair<TElement> mask, LanePair<TElement> excluded) =>
        new(Vector256.AndNot(mask._low, excluded._low), Vector256.AndNot(mask._high, excluded._high));

    [MethodImpl(Inline)]
    public static LanePair<TElement> Select(
        LanePair<TElement> mask,
        LanePair<TElement> whenTrue,
        LanePair<TElement> whenFalse
    ) =>
        new(
            Avx.BlendVariable(whenFalse._low.AsSingle(), whenTrue._low.AsSingle(), mask._low.AsSingle())
                .As<float, TElement>(),
            Avx.BlendVariable(whenFalse._high.AsSingle(), whenTrue._high.AsSingle(), mask._high.AsSingle())
                .As<float, TElement>()
        );

    [MethodImpl(Inline)]
    public static LanePair<TElement> FromInteger(int value) => (double)value;

    [MethodImpl(Inline)]
    public static bool Any(LanePair<TElement> mask) => (mask._low | mask._high).ExtractMostSignificantBits() != 0;

    [MethodImpl(Inline)]
    public static LanePair<TElement> MultiplyAdd(
        LanePair<TElement> left,
        LanePair<TElement> right,
        LanePair<TElement> addend
    ) =>
        typeof(TElement) == typeof(double)
            ? new(
                Vector256
                    .MultiplyAddEstimate(left._low.AsDouble(), right._low.AsDouble(), addend._low.AsDouble())
                    .As<double, TElement>(),
                Vector256
                    .MultiplyAddEstimate(left._high.AsDouble(), right._high.AsDouble(), addend._high.AsDouble())
                    .As<double, TElement>()
            )
            : new(
                Vector256
                    .MultiplyAddEstimate(left._low.AsSingle(), right._low.AsSingle(), addend._low.AsSingle())
                    .As<float, TElement>(),
                Vector256
                    .MultiplyAddEstimate(left._high.AsSingle(), right._high.AsSingle(), addend._high.AsSingle())
                    .As<float, TElement>()
            );

    [MethodImpl(Inline)]
    public static LanePair<TElement> Min(LanePair<TElement> left, LanePair<TElement> right) =>
        new(Vector256.MinNative(left._low, right._low), Vector256.MinNative(left._high, right._high));

    [MethodImpl(Inline)]
    public static LanePair<TElement> Max(LanePair<TElement> left, LanePair<TElement> right) =>
        new(Vector256.MaxNative(left._low, right._low), Vector256.MaxNative(left._high, right._high));

    [MethodImpl(Inline)]
    public static LanePair<TElement> Abs(LanePair<TElement> value) =>
        new(Vector256.Abs(value._low), Vector256.Abs(value._high));

    [MethodImpl(Inline)]
    public static LanePair<TElement> Sqrt(LanePair<TElement> value) =>
        new(Vector256.Sqrt(value._low), Vector256.Sqrt(value._high));

    [MethodImpl(Inline)]
    public static LanePair<TElement> Floor(LanePair<TElement> value) =>
        typeof(TElement) == typeof(double)
            ? new(
                Vector256.Floor(value._low.AsDouble()).As<double, TElement>(),
                Vector256.Floor(value._high.AsDouble()).As<double, TElement>()
            )
            : new(
                Vector256.Floor(value._low.AsSingle()).As<float, TElement>(),
                Vector256.Floor(value._high.AsSingle()).As<float, TElement>()
            );

    [MethodImpl(Inline)]
    public static LanePair<TElement> Log(LanePair<TElement> value) =>
        typeof(TElement) == typeof(double) ? Elementary.DoubleLog(value) : Elementary.SingleLog(value);

    [MethodImpl(Inline)]
    public static LanePair<TElement> Exp(LanePair<TElement> value) =>
        typeof(TElement) == typeof(double) ? Elementary.DoubleExp(value) : Elementary.SingleExp(value);

    [MethodImpl(Inline)]
    public static LanePair<TElement> FromBits(ulong bits) =>
        typeof(TElement) == typeof(double)
            ? new(Vector256.Create(bits).As<ulong, TElement>())
            : new(Vector256.Create((uint)(bits >> 32)).As<uint, TElement>());

    [MethodImpl(Inline)]
    public static LanePair<TElement> AddBits(LanePair<TElement> left, LanePair<TElement> right) =>
        typeof(TElement) == typeof(double)
            ? new(
                (left._low.AsUInt64() + right._low.AsUInt64()).As<ulong, TElement>(),
                (left._high.AsUInt64() + right._high.AsUInt64()).As<ulong, TElement>()
            )
            : new(
                (left._low.AsUInt32() + right._low.AsUInt32()).As<uint, TElement>(),
                (left._high.AsUInt32() + right._high.AsUInt32()).As<uint, TElement>()
            );

    [MethodImpl(Inline)]
    public static LanePair<TElement> WordsFrom(int first) =>
        new(WordsOfOne(first), WordsOfOne(first + Vector256<TElement>.Count));

    [MethodImpl(Inline)]
    public static LanePair<TElement> RotateWord(LanePair<TElement> word, [ConstantExpected] byte count) =>
        new(
            Instructions.Rotate(word._low.AsUInt32(), count).As<uint, TElement>(),
            Instructions.Rotate(word._high.AsUInt32(), count).As<uint, TElement>()
        );

    [MethodImpl(Inline)]
    public static LanePair<TElement> Load<TMemory>(TMemory memory, int offset)
        where TMemory : struct, IMemory
    {
        ref TElement first = ref Elements<TElement>.At(memory, offset);
        return new(Vector256.LoadUnsafe(ref first), Vector256.LoadUnsafe(ref first, (nuint)Vector256<TElement>.Count));
    }

    [MethodImpl(Inline)]
    public static void Store<TMemory>(TMemory memory, int offset, LanePair<TElement> value)
        where TMemory : struct, IMemory
    {
        ref TElement first = ref Elements<TElement>.At(memory, offset);
        value._low.StoreUnsafe(ref first);
        value._high.StoreUnsafe(ref first, (nuint)Vector256<TElement>.Count);
    }

    [MethodImpl(Inline)]
    public static void Tally<TMemory>(TMemory memory, int histogram, LanePair<TElement> bin)
        where TMemory : struct, IMemory
    {
        Elements<TElement>.Tally(ref memory.Integers(histogram), bin._low);
        Elements<TElement>.Tally(ref memory.Integers(histogram), bin._high);
    }

    [MethodImpl(Inline)]
    public static LanePair<TElement> Broadcast<TMemory>(TMemory memory, int offset)
        where TMemory : struct, IMemory => new(Vector256.Create(Elements<TElement>.At(memory, offset)));

    [MethodImpl(Inline)]
    public static Four<LanePair<TElement>> Lookup<TMemory>(TMemory memory, int table, LanePair<TElement> entry)
        where TMemory : struct, IMemory
    {
        Four<Vector256<TElement>> low = Records.At(ref Elements<TElement>.At(memory, table), entry._low);
        Four<Vector256<TElement>> high = Records.At(ref Elements<TElement>.At(memory, table), entry._high);
        Four<LanePair<TElement>> fields;
        fields.First = new(low.First, high.First);
        fields.Second = new(low.Second, high.Second);
        fields.Third = new(low.Third, high.Third);
        fields.Fourth = new(low.Fourth, high.Fourth);
        return fields;
    }

    [MethodImpl(Inline)]
    public static double First(LanePair<TElement> value) =>
        typeof(TElement) == typeof(double) ? value._low.AsDouble().ToScalar() : value._low.AsSingle().ToScalar();

    [MethodImpl(Inline)]
    private static Vector256<TElement> WordsOfOne(int first) =>
        Unsafe.BitCast<Lanes256<TElement>, Vector256<TElement>>(Lanes256<TElement>.WordsFrom(first));
}
