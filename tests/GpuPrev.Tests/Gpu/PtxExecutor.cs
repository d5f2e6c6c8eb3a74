using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using GpuPrev.Backends;
using GpuPrev.StandIn;
using ILGPU.Runtime.Cuda;

namespace GpuPrev.Tests.Gpu;

/// <summary>
/// Runs each kernel's PTX in this process, as the stand-in driver does for the tool. That lets the library's own checks
/// be put to it.
/// </summary>
internal sealed unsafe class PtxExecutor : WatchedExecutor
{
    private static readonly ConcurrentDictionary<(Type, Precision), Lazy<nint>> Built = [];

    protected override void Run<TKernel>(TKernel kernel, int start, int end, Precision precision)
    {
        nint address = Built
            .GetOrAdd((typeof(TKernel), precision), key => new(() => Build(key.Item1, key.Item2)))
            .Value;
        var runThread = (delegate* unmanaged<void*, int, int, int, long>)address;
        var parameters = new Parameters<TKernel>(
            end - start,
            ViewOf<double>(),
            ViewOf<float>(),
            ViewOf<int>(),
            start,
            kernel
        );
        for (int thread = end - start - 1; thread >= 0; thread--)
        {
            Assert.True(runThread(&parameters, thread, 1, 0) > 0, "an illegal address was used");
        }
    }

    private static nint Build(Type kernel, Precision precision)
    {
        string ptx = KernelCatalog.Ptx(kernel, precision, CudaArchitecture.SM_86, CudaInstructionSet.ISA_75);
        return NativeLibrary.GetExport(NativeLibrary.Load(PtxCompiler.Compile(ptx, Workshop.Folder)), "run_thread");
    }

    /// <summary>The buffers are native memory, and so need no pinning.</summary>
    private View ViewOf<TElement>()
        where TElement : unmanaged
    {
        fixed (TElement* first = Buffer<TElement>())
        {
            return new((nint)first, Buffer<TElement>().Length);
        }
    }

    private readonly record struct View(nint Address, long Length);

    private readonly record struct Parameters<TKernel>(
        int Count,
        View Doubles,
        View Singles,
        View Integers,
        int Start,
        TKernel Kernel
    )
        where TKernel : unmanaged;
}
