namespace GpuPrev.Kernels;

/// <summary>Work over a flat range of indices. The struct's fields are the launch's arguments.</summary>
internal interface IKernel
{
    /// <summary>Does the work of indices <paramref name="index"/> to <paramref name="index"/> + T.Count - 1.</summary>
    void Run<T, TMemory>(TMemory memory, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory;
}

/// <summary>A kernel that a CPU runs on vector lanes. Its index range is a multiple of 16.</summary>
internal interface IVectorKernel : IKernel;

/// <summary>
/// A vector kernel that waits on results or on its own counting, so that AVX2 runs it faster on a
/// <see cref="LanePair{TElement}"/>. One that already overlaps its steps, as the chains do, is slower so.
/// </summary>
internal interface IPairedKernel : IVectorKernel
{
    /// <summary>How many neighbouring indices have their data side by side.</summary>
    int SideBySide => int.MaxValue;
}

/// <summary>A kernel that is compiled in single precision as well as in double.</summary>
internal interface IEitherPrecisionKernel : IKernel;
