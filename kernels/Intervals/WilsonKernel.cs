using static GpuPrev.Kernels.Intervals.IntervalColumns;

namespace GpuPrev.Kernels.Intervals;

/// <summary>Wilson's score limits.</summary>
internal readonly struct WilsonKernel(IntervalColumns columns) : IVectorKernel
{
    [MethodImpl(Stage)]
    public void Run<T, TMemory>(TMemory memory, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        T positive = columns.Read<T, TMemory>(memory, Positive, index);
        T tested = columns.Read<T, TMemory>(memory, Tested, index);
        T z = columns.Read<T, TMemory>(memory, NormalQuantile, index);
        T negative = tested - positive;
        T outer = positive + (z * z * 0.5) + (z * T.Sqrt((positive * negative / tested) + (z * z * 0.25)));

        // The roots multiply to x² / (n (n + z²)), which gives the lower one without cancellation.
        T lower = positive * positive / (tested * outer);
        columns.WriteApparentLimits(memory, index, lower, T.Select(negative > 0.0, outer / (tested + (z * z)), 1.0));
    }
}
