using System.Runtime.InteropServices;

namespace GpuPrev.Backends.Cuda;

/// <summary>A buffer as ILGPU's PTX takes it.</summary>
/// <param name="Address">Where it is.</param>
/// <param name="Length">How many elements it has.</param>
internal readonly record struct BufferView(nint Address, long Length);

/// <summary>
/// The parameters of <c>DeviceEntry.Run</c>, in their order. ILGPU puts the count of indices in the index's place.
/// </summary>
[StructLayout(LayoutKind.Sequential)]
internal struct KernelArguments<TKernel>(int count, ReadOnlySpan<BufferView> buffers, int start, TKernel kernel)
    where TKernel : unmanaged
{
    public int Count = count;
    public BufferView Doubles = buffers[0];
    public BufferView Singles = buffers[1];
    public BufferView Integers = buffers[2];
    public int Start = start;
    public TKernel Kernel = kernel;
}
