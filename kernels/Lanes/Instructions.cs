using System.Diagnostics.CodeAnalysis;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace GpuPrev.Kernels.Lanes;

/// <summary>The two operations whose best instructions differ with the vector's width.</summary>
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

    /// <summary>Each position's entry of a table of 32.</summary>
    [MethodImpl(Inline)]
    public static Vector128<TElement> Lookup<TElement>(ref TElement table, Vector128<TElement> entry)
        where TElement : unmanaged => Elements<TElement>.Gather(ref table, entry);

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
}
