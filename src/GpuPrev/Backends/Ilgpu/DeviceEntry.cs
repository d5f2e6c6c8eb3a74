using GpuPrev.Kernels;
using GpuPrev.Kernels.Lanes;
using ILGPU;
using ILGPU.Backends.EntryPoints;

namespace GpuPrev.Backends.Ilgpu;

/// <summary>The one entry point through which ILGPU compiles every kernel.</summary>
internal static class DeviceEntry
{
    /// <summary>The settings of every ILGPU context, so that the tests compile what a device runs.</summary>
    public static Context.Builder Configure(Context.Builder builder) =>
        builder.EnableAlgorithms().Optimize(OptimizationLevel.O1).Inlining(InliningMode.Aggressive);

    public static EntryPointDescription Describe(KernelId id)
    {
        Type lane = id.Precision == Precision.Double ? typeof(DoubleLane) : typeof(SingleLane);
        return EntryPointDescription.FromImplicitlyGroupedKernel(
            typeof(DeviceEntry).GetMethod(nameof(Run))!.MakeGenericMethod(id.Kernel, lane)
        );
    }

    public static void Run<TKernel, T>(
        Index1D index,
        ArrayView<double> doubles,
        ArrayView<float> singles,
        ArrayView<int> integers,
        int start,
        TKernel kernel
    )
        where TKernel : unmanaged, IKernel
        where T : unmanaged, ILane<T> => kernel.Run<T, DeviceMemory>(new(doubles, singles, integers), start + index.X);
}

internal readonly struct DeviceMemory(ArrayView<double> doubles, ArrayView<float> singles, ArrayView<int> integers)
    : IMemory
{
    public int TileLength => 1;

    public ref double Doubles(int offset) => ref doubles[offset];

    public ref float Singles(int offset) => ref singles[offset];

    public ref int Integers(int offset) => ref integers[offset];

    public void Add(int offset, int amount) => Atomic.Add(ref integers[offset], amount);

    public ref TItem Tile<TItem>(ref TItem local, int position)
        where TItem : unmanaged => ref local;
}
