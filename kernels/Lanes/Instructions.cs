using System.Diagnostics.CodeAnalysis;
using System.Runtime.Intrinsics;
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
}
