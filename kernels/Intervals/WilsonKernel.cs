using static GpuPrev.Kernels.Intervals.IntervalColumns;

namespace GpuPrev.Kernels.Intervals;

/// <summary>Wilson's score limits, mapped through Rogan-Gladen.</summary>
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
        Wilson.Limits(positive, tested, z, out T lower, out T upper);
        columns.WriteApparentLimits(memory, index, lower, upper);
    }
}
