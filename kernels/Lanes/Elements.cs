using System.Runtime.Intrinsics;

namespace GpuPrev.Kernels.Lanes;

/// <summary>The element-by-element parts of the vector lanes.</summary>
internal static class Elements<TElement>
    where TElement : unmanaged
{
    [MethodImpl(Inline)]
    public static ref TElement At<TMemory>(TMemory memory, int offset)
        where TMemory : struct, IMemory =>
        ref typeof(TElement) == typeof(double)
            ? ref Unsafe.As<double, TElement>(ref memory.Doubles(offset))
            : ref Unsafe.As<float, TElement>(ref memory.Singles(offset));

    [MethodImpl(Inline)]
    public static void Tally(ref int histogram, Vector128<TElement> bins)
    {
        if (typeof(TElement) == typeof(double))
        {
            Unsafe.Add(ref histogram, double.ConvertToIntegerNative<int>(bins.AsDouble()[0]))++;
            Unsafe.Add(ref histogram, double.ConvertToIntegerNative<int>(bins.AsDouble()[1]))++;
            return;
        }

        Vector128<ulong> pairs = Vector128.ConvertToInt32Native(bins.AsSingle()).AsUInt64();
        ulong low = pairs[0];
        ulong high = pairs[1];
        Unsafe.Add(ref histogram, (uint)low)++;
        Unsafe.Add(ref histogram, (nuint)(low >> 32))++;
        Unsafe.Add(ref histogram, (uint)high)++;
        Unsafe.Add(ref histogram, (nuint)(high >> 32))++;
    }

    [MethodImpl(Inline)]
    public static void Tally(ref int histogram, Vector256<TElement> bins)
    {
        Tally(ref histogram, bins.GetLower());
        Tally(ref histogram, bins.GetUpper());
    }

    [MethodImpl(Inline)]
    public static void Tally(ref int histogram, Vector512<TElement> bins)
    {
        Tally(ref histogram, bins.GetLower());
        Tally(ref histogram, bins.GetUpper());
    }
}
