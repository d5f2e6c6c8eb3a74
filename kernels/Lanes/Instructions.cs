using System.Diagnostics.CodeAnalysis;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace GpuPrev.Kernels.Lanes;

/// <summary>The operations whose best instructions differ with the vector's width.</summary>
internal static class Instructions
{
    [MethodImpl(Inline)]
    public static Vector128<uint> Rotate(Vector128<uint> words, [ConstantExpected] byte count) =>
        Avx512F.VL.IsSupported ? Avx512F.VL.RotateLeft(words, count) : (words << count) | (words >>> (32 - count));

    [MethodImpl(Inline)]
    public static Vector256<uint> Rotate(Vector256<uint> words, [ConstantExpected] byte count) =>
        Avx512F.VL.IsSupported ? Avx512F.VL.RotateLeft(words, count) : (words << count) | (words >>> (32 - count));

    [MethodImpl(Inline)]
    public static Vector512<uint> Rotate(Vector512<uint> words, [ConstantExpected] byte count) =>
        Avx512F.IsSupported ? Avx512F.RotateLeft(words, count) : (words << count) | (words >>> (32 - count));

    /// <summary>
    /// Without AVX-512, the general select is three instructions, and a blend on the sign bit is one.
    /// </summary>
    [MethodImpl(Inline)]
    public static Vector128<TElement> Select<TElement>(
        Vector128<TElement> mask,
        Vector128<TElement> whenTrue,
        Vector128<TElement> whenFalse
    ) =>
        Sse41.IsSupported && !Avx512F.IsSupported
            ? Sse41.BlendVariable(whenFalse.AsSingle(), whenTrue.AsSingle(), mask.AsSingle()).As<float, TElement>()
            : Vector128.ConditionalSelect(mask, whenTrue, whenFalse);

    [MethodImpl(Inline)]
    public static Vector256<TElement> Select<TElement>(
        Vector256<TElement> mask,
        Vector256<TElement> whenTrue,
        Vector256<TElement> whenFalse
    ) =>
        Avx.IsSupported && !Avx512F.IsSupported
            ? Avx.BlendVariable(whenFalse.AsSingle(), whenTrue.AsSingle(), mask.AsSingle()).As<float, TElement>()
            : Vector256.ConditionalSelect(mask, whenTrue, whenFalse);

    [MethodImpl(Inline)]
    public static Vector512<TElement> Select<TElement>(
        Vector512<TElement> mask,
        Vector512<TElement> whenTrue,
        Vector512<TElement> whenFalse
    ) => Vector512.ConditionalSelect(mask, whenTrue, whenFalse);

    /// <summary>Each position's entry of a table of 32.</summary>
    [MethodImpl(Inline)]
    public static Vector128<TElement> Lookup<TElement>(ref TElement table, Vector128<TElement> entry)
        where TElement : unmanaged =>
        typeof(TElement) == typeof(float) && AdvSimd.Arm64.IsSupported
            ? LookupOnArm(ref Unsafe.As<TElement, byte>(ref table), entry.AsSingle()).As<byte, TElement>()
            : Elements<TElement>.Gather(ref table, entry);

    [MethodImpl(Inline)]
    public static Vector256<TElement> Lookup<TElement>(ref TElement table, Vector256<TElement> entry)
        where TElement : unmanaged
    {
        if (typeof(TElement) == typeof(float) && Avx2.IsSupported)
        {
            // Four permutes and three blends beat a gather on most processors.
            ref float first = ref Unsafe.As<TElement, float>(ref table);
            Vector256<int> entries = Vector256.ConvertToInt32Native(entry.AsSingle());

            // A blend reads the sign bit, so bits 3 and 4 of the entry are moved there.
            Vector256<float> isOddQuarter = (entries << 28).AsSingle();
            Vector256<float> lowerHalf = Avx.BlendVariable(
                Avx2.PermuteVar8x32(Vector256.LoadUnsafe(ref first), entries),
                Avx2.PermuteVar8x32(Vector256.LoadUnsafe(ref first, 8), entries),
                isOddQuarter
            );
            Vector256<float> upperHalf = Avx.BlendVariable(
                Avx2.PermuteVar8x32(Vector256.LoadUnsafe(ref first, 16), entries),
                Avx2.PermuteVar8x32(Vector256.LoadUnsafe(ref first, 24), entries),
                isOddQuarter
            );
            Vector256<float> isUpperHalf = (entries << 27).AsSingle();
            return Avx.BlendVariable(lowerHalf, upperHalf, isUpperHalf).As<float, TElement>();
        }

        return Elements<TElement>.Gather(ref table, entry);
    }

    [MethodImpl(Inline)]
    public static Vector512<TElement> Lookup<TElement>(ref TElement table, Vector512<TElement> entry)
        where TElement : unmanaged
    {
        if (typeof(TElement) == typeof(float) && Avx512F.IsSupported)
        {
            ref float first = ref Unsafe.As<TElement, float>(ref table);
            Vector512<int> entries = Vector512.ConvertToInt32Native(entry.AsSingle());
            return Avx512F
                .PermuteVar16x32x2(Vector512.LoadUnsafe(ref first), entries, Vector512.LoadUnsafe(ref first, 16))
                .As<float, TElement>();
        }

        if (typeof(TElement) == typeof(double) && Avx512F.IsSupported)
        {
            ref double first = ref Unsafe.As<TElement, double>(ref table);
            Vector512<long> entries = Vector512.ConvertToInt64Native(entry.AsDouble());
            Vector512<double> lowerHalf = Avx512F.PermuteVar8x64x2(
                Vector512.LoadUnsafe(ref first),
                entries,
                Vector512.LoadUnsafe(ref first, 8)
            );
            Vector512<double> upperHalf = Avx512F.PermuteVar8x64x2(
                Vector512.LoadUnsafe(ref first, 16),
                entries,
                Vector512.LoadUnsafe(ref first, 24)
            );
            Vector512<double> isLowerHalf = Vector512.LessThan(entry.AsDouble(), Vector512.Create(16.0));
            return Vector512.ConditionalSelect(isLowerHalf, lowerHalf, upperHalf).As<double, TElement>();
        }

        return Vector512.Create(
            Elements<TElement>.Gather(ref table, entry.GetLower()),
            Elements<TElement>.Gather(ref table, entry.GetUpper())
        );
    }

    /// <summary>
    /// Arm looks bytes up in 64 at a time. Its second look-up keeps the bytes whose number is beyond its table.
    /// </summary>
    [MethodImpl(Inline)]
    private static Vector128<byte> LookupOnArm(ref byte table, Vector128<float> entry)
    {
        Vector128<byte> places = (
            (Vector128.ConvertToInt32Native(entry) * 0x04040404) + Vector128.Create(0x03020100)
        ).AsByte();
        Vector128<byte> lowerHalf = AdvSimd.Arm64.VectorTableLookup(
            (
                Vector128.LoadUnsafe(ref table),
                Vector128.LoadUnsafe(ref table, 16),
                Vector128.LoadUnsafe(ref table, 32),
                Vector128.LoadUnsafe(ref table, 48)
            ),
            places
        );
        return AdvSimd.Arm64.VectorTableLookupExtension(
            lowerHalf,
            (
                Vector128.LoadUnsafe(ref table, 64),
                Vector128.LoadUnsafe(ref table, 80),
                Vector128.LoadUnsafe(ref table, 96),
                Vector128.LoadUnsafe(ref table, 112)
            ),
            places - Vector128.Create((byte)64)
        );
    }
}
