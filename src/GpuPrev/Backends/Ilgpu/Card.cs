using System.Collections.Concurrent;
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
/// An open device and its compiled kernels, shared by the executors on it for the life of the process.
/// </summary>
internal sealed class Card(Accelerator accelerator)
{
    private readonly ConcurrentDictionary<(Type, Precision), Lazy<Delegate>> _kernels = [];
    private readonly Lock _compiling = new();

    // OpenCL sets a kernel's arguments and then enqueues it, so two threads must not launch at once. Launches do not
    // block.
    private readonly Lock _launching = new();

    public Accelerator Accelerator => accelerator;

    /// <summary>Compiles at first use, which holds up no other kernel's launches.</summary>
    public Launcher<TKernel> Load<TKernel>(Precision precision)
        where TKernel : unmanaged, IKernel =>
        (Launcher<TKernel>)
            _kernels.GetOrAdd((typeof(TKernel), precision), _ => new(() => Compile<TKernel>(precision))).Value;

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
        lock (_compiling)
        {
            using var log = new CompilerLog();
            try
            {
                return accelerator
                    .LoadImplicitlyGroupedKernel(
                        entry,
                        Math.Min(DeviceExecutor.GroupThreads, accelerator.MaxNumThreadsPerGroup)
                    )
                    .Invoke;
            }
            catch (AcceleratorException error) when (log.Text.Length > 0)
            {
                var kernel = new KernelId(typeof(TKernel), precision);
                throw new BackendException(
                    $"{accelerator.Name} could not compile {kernel} ({error.Message}). {log.Text}",
                    error
                );
            }
        }
    }
}
