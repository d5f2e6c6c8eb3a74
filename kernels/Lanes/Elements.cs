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
    public static Vector128<TElement> Gather(ref TElement table, Vector128<TElement> entries)
    {
        if (typeof(TElement) == typeof(double))
        {
            ref double doubles = ref Unsafe.As<TElement, double>(ref table);
            return Vector128
                .Create(
                    Unsafe.Add(ref doubles, double.ConvertToIntegerNative<int>(entries.AsDouble()[0])),
                    Unsafe.Add(ref doubles, double.ConvertToIntegerNative<int>(entries.AsDouble()[1]))
                )
                .As<double, TElement>();
        }

        ref float singles = ref Unsafe.As<TElement, float>(ref table);
        Vector128<uint> at = Vector128.ConvertToInt32Native(entries.AsSingle()).AsUInt32();
        return Vector128
            .Create(
                Unsafe.Add(ref singles, at[0]),
                Unsafe.Add(ref singles, at[1]),
                Unsafe.Add(ref singles, at[2]),
                Unsafe.Add(ref singles, at[3])
            )
            .As<float, TElement>();
    }

    [MethodImpl(Inline)]
    public static Vector256<TElement> Gather(ref TElement table, Vector256<TElement> entries) =>
        Vector256.Create(Gather(ref table, entries.GetLower()), Gather(ref table, entries.GetUpper()));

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
