using GpuPrev.Kernels;
using GpuPrev.Kernels.Lanes;
using ILGPU;
using ILGPU.Runtime;

namespace GpuPrev.Backends.Ilgpu;

/// <summary>
/// Enqueues a compiled kernel for <paramref name="count"/> indices, from <paramref name="start"/> on.
/// </summary>
internal delegate void Launcher<TKernel>(
    AcceleratorStream stream,
    Index1D count,
    ArrayView<double> doubles,
    ArrayView<float> singles,
    ArrayView<int> integers,
    int start,
    TKernel kernel
);

/// <summary>
/// An open device and its compiled kernels, shared by the workbenches on it for the life of the process.
/// </summary>
internal sealed class Card(Accelerator accelerator)
{
    private readonly Dictionary<(Type, Precision), Delegate> _kernels = [];

    // OpenCL sets a kernel's arguments and then enqueues it, so two threads must not launch at once. Launches do not
    // block.
    private readonly Lock _launching = new();

    public Accelerator Accelerator => accelerator;

    /// <summary>
    /// Compiles at first use. The group size is the driver's own choice for the kernel's register count.
    /// </summary>
    public Launcher<TKernel> Load<TKernel>(Precision precision)
        where TKernel : unmanaged, IKernel
    {
        lock (_launching)
        {
            if (!_kernels.TryGetValue((typeof(TKernel), precision), out Delegate? launcher))
            {
                launcher = Compile<TKernel>(precision);
                _kernels[(typeof(TKernel), precision)] = launcher;
            }

            return (Launcher<TKernel>)launcher;
        }
    }

    public void Enqueue(Action launch)
    {
        lock (_launching)
        {
            launch();
        }
    }

    private Launcher<TKernel> Compile<TKernel>(Precision precision)
        where TKernel : unmanaged, IKernel
    {
        Action<Index1D, ArrayView<double>, ArrayView<float>, ArrayView<int>, int, TKernel> entry =
            precision == Precision.Double ? DeviceEntry.Run<TKernel, DoubleLane> : DeviceEntry.Run<TKernel, SingleLane>;
        return accelerator.LoadAutoGroupedKernel(entry).Invoke;
    }
}
