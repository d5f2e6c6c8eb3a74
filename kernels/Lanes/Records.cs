using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace GpuPrev.Kernels.Lanes;

/// <summary>
/// Looks up a record of four elements for each position of a vector. Records of floats are loaded whole and then transposed,
/// which on AVX2 costs about as much as one field would by permutes or by a gather.
/// </summary>
internal static class Records
{
    public const int Length = 4;

    /// <summary>For a lane of one position.</summary>
    [MethodImpl(Inline)]
    public static Four<T> At<T, TMemory>(TMemory memory, int table, int entry)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        int record = table + (Length * entry);
        Four<T> fields;
        fields.First = T.Load(memory, record);
        fields.Second = T.Load(memory, record + 1);
        fields.Third = T.Load(memory, record + 2);
        fields.Fourth = T.Load(memory, record + 3);
        return fields;
    }

    [MethodImpl(Inline)]
    public static Four<Vector128<TElement>> At<TElement>(ref TElement table, Vector128<TElement> entries)
        where TElement : unmanaged
    {
        Four<Vector128<TElement>> fields;
        if (typeof(TElement) == typeof(double))
        {
            ref double doubles = ref Unsafe.As<TElement, double>(ref table);
            ref double one = ref Unsafe.Add(ref doubles, OffsetOf(entries.AsDouble()[0]));
            ref double other = ref Unsafe.Add(ref doubles, OffsetOf(entries.AsDouble()[1]));
            fields.First = Field(ref one, ref other, 0).As<double, TElement>();
            fields.Second = Field(ref one, ref other, 1).As<double, TElement>();
            fields.Third = Field(ref one, ref other, 2).As<double, TElement>();
            fields.Fourth = Field(ref one, ref other, 3).As<double, TElement>();
            return fields;
        }

        ref float singles = ref Unsafe.As<TElement, float>(ref table);
        Vector128<uint> offsets = Vector128.ConvertToInt32Native(entries.AsSingle()).AsUInt32() * Length;
        Vector128<float> first = Vector128.LoadUnsafe(ref singles, offsets[0]);
        Vector128<float> second = Vector128.LoadUnsafe(ref singles, offsets[1]);
        Vector128<float> third = Vector128.LoadUnsafe(ref singles, offsets[2]);
        Vector128<float> fourth = Vector128.LoadUnsafe(ref singles, offsets[3]);

        Vector128<float> evenLow = ZipLow(first, third);
        Vector128<float> oddLow = ZipLow(second, fourth);
        Vector128<float> evenHigh = ZipHigh(first, third);
        Vector128<float> oddHigh = ZipHigh(second, fourth);
        fields.First = ZipLow(evenLow, oddLow).As<float, TElement>();
        fields.Second = ZipHigh(evenLow, oddLow).As<float, TElement>();
        fields.Third = ZipLow(evenHigh, oddHigh).As<float, TElement>();
        fields.Fourth = ZipHigh(evenHigh, oddHigh).As<float, TElement>();
        return fields;
    }

    [MethodImpl(Inline)]
    public static Four<Vector256<TElement>> At<TElement>(ref TElement table, Vector256<TElement> entries)
        where TElement : unmanaged
    {
        Four<Vector256<TElement>> fields;
        if (typeof(TElement) == typeof(double) || !Avx2.IsSupported)
        {
            Four<Vector128<TElement>> lower = At(ref table, entries.GetLower());
            Four<Vector128<TElement>> upper = At(ref table, entries.GetUpper());
            fields.First = Vector256.Create(lower.First, upper.First);
            fields.Second = Vector256.Create(lower.Second, upper.Second);
            fields.Third = Vector256.Create(lower.Third, upper.Third);
            fields.Fourth = Vector256.Create(lower.Fourth, upper.Fourth);
            return fields;
        }

        // Offsets leave the vector two at a time. Each row of the transposition holds the records of positions i and i + 4.
        ref float singles = ref Unsafe.As<TElement, float>(ref table);
        Vector256<ulong> offsets = (Vector256.ConvertToInt32Native(entries.AsSingle()) << 2).AsUInt64();
        Vector128<ulong> ofUpper = offsets.GetUpper();
        ulong lowerFirstTwo = offsets[0];
        ulong lowerLastTwo = offsets[1];
        ulong upperFirstTwo = ofUpper[0];
        ulong upperLastTwo = ofUpper[1];
        Vector256<float> first = Both(ref singles, (uint)lowerFirstTwo, (uint)upperFirstTwo);
        Vector256<float> second = Both(ref singles, (nuint)(lowerFirstTwo >> 32), (nuint)(upperFirstTwo >> 32));
        Vector256<float> third = Both(ref singles, (uint)lowerLastTwo, (uint)upperLastTwo);
        Vector256<float> fourth = Both(ref singles, (nuint)(lowerLastTwo >> 32), (nuint)(upperLastTwo >> 32));

        Vector256<float> evenLow = Avx.UnpackLow(first, third);
        Vector256<float> oddLow = Avx.UnpackLow(second, fourth);
        Vector256<float> evenHigh = Avx.UnpackHigh(first, third);
        Vector256<float> oddHigh = Avx.UnpackHigh(second, fourth);
        fields.First = Avx.UnpackLow(evenLow, oddLow).As<float, TElement>();
        fields.Second = Avx.UnpackHigh(evenLow, oddLow).As<float, TElement>();
        fields.Third = Avx.UnpackLow(evenHigh, oddHigh).As<float, TElement>();
        fields.Fourth = Avx.UnpackHigh(evenHigh, oddHigh).As<float, TElement>();
        return fields;
    }

    [MethodImpl(Inline)]
    public static Four<Vector512<TElement>> At<TElement>(ref TElement table, Vector512<TElement> entries)
        where TElement : unmanaged
    {
        Four<Vector256<TElement>> lower = At(ref table, entries.GetLower());
        Four<Vector256<TElement>> upper = At(ref table, entries.GetUpper());
        Four<Vector512<TElement>> fields;
        fields.First = Vector512.Create(lower.First, upper.First);
        fields.Second = Vector512.Create(lower.Second, upper.Second);
        fields.Third = Vector512.Create(lower.Third, upper.Third);
        fields.Fourth = Vector512.Create(lower.Fourth, upper.Fourth);
        return fields;
    }

    [MethodImpl(Inline)]
    private static int OffsetOf(double entry) => Length * double.ConvertToIntegerNative<int>(entry);

    [MethodImpl(Inline)]
    private static Vector128<double> Field(ref double one, ref double other, int field) =>
        Vector128.Create(Unsafe.Add(ref one, field), Unsafe.Add(ref other, field));

    [MethodImpl(Inline)]
    private static Vector256<float> Both(ref float table, nuint lower, nuint upper) =>
        Vector128.LoadUnsafe(ref table, lower).ToVector256Unsafe().WithUpper(Vector128.LoadUnsafe(ref table, upper));

    [MethodImpl(Inline)]
    private static Vector128<float> ZipLow(Vector128<float> left, Vector128<float> right) =>
        Sse.IsSupported ? Sse.UnpackLow(left, right)
        : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipLow(left, right)
        : Vector128.Create(left[0], right[0], left[1], right[1]);

    [MethodImpl(Inline)]
    private static Vector128<float> ZipHigh(Vector128<float> left, Vector128<float> right) =>
        Sse.IsSupported ? Sse.UnpackHigh(left, right)
        : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipHigh(left, right)
        : Vector128.Create(left[2], right[2], left[3], right[3]);
}
