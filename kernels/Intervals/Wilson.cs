namespace GpuPrev.Kernels.Intervals;

/// <summary>Wilson's score limits for the share of one result.</summary>
internal static class Wilson
{
    [MethodImpl(Inline)]
    public static void Limits<T>(T count, T tested, T z, out T lower, out T upper)
        where T : unmanaged, ILane<T>
    {
        T others = tested - count;
        T outer = count + (z * z * 0.5) + (z * T.Sqrt((count * others / tested) + (z * z * 0.25)));

        // The roots multiply to x² / (n (n + z²)), which gives the lower one without cancellation.
        lower = count * count / (tested * outer);
        upper = T.Select(others > 0.0, outer / (tested + (z * z)), 1.0);
    }
}
