using GpuPrev.Backends;
using GpuPrev.Backends.Cuda;
using GpuPrev.StandIn;

namespace GpuPrev.Tests.Gpu;

/// <summary>Runs each kernel's PTX in this process. That lets the library's own checks be put to it.</summary>
internal sealed unsafe class PtxExecutor : WatchedExecutor
{
    protected override void Run<TKernel>(TKernel kernel, int start, int end, Precision precision)
    {
        var runThread = (delegate* unmanaged<void*, int, int, int, int>)
            PtxOnHost.ThreadRunner(new(typeof(TKernel), precision));
        BufferView[] buffers =
        [
            PtxOnHost.ViewOf(Buffer<double>()),
            PtxOnHost.ViewOf(Buffer<float>()),
            PtxOnHost.ViewOf(Buffer<int>()),
        ];
        var arguments = new KernelArguments<TKernel>(end - start, buffers, start, kernel);
        for (int thread = end - start - 1; thread >= 0; thread--)
        {
            Assert.True(runThread(&arguments, thread, 1, 0) == 0, "an illegal address was used");
        }
    }
}
