using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using GpuPrev.Backends;
using GpuPrev.Backends.Cuda;

namespace GpuPrev.StandIn;

/// <summary>Loads kernels' PTX into this process, as the stand-in driver does for the tool.</summary>
internal static class PtxOnHost
{
    private static readonly ConcurrentDictionary<(KernelId, bool), Lazy<nint>> Libraries = [];
    private static readonly ConcurrentDictionary<KernelId, int> Blocks = [];

    /// <summary>The address of <c>run_thread</c>.</summary>
    public static nint ThreadRunner(KernelId kernel) =>
        NativeLibrary.GetExport(Load(kernel, profiles: false), "run_thread");

    /// <summary>The address of <c>run_warp</c>, which only one thread may call at a time.</summary>
    public static nint WarpRunner(KernelId kernel) => NativeLibrary.GetExport(Load(kernel, profiles: true), "run_warp");

    public static int CountBlocks(KernelId kernel) =>
        Blocks.GetOrAdd(kernel, _ => PtxKernel.Parse(Workshop.Ptx(kernel)).Blocks.Count);

    /// <summary>For a buffer of native memory, which needs no pinning.</summary>
    public static unsafe BufferView ViewOf<TElement>(Span<TElement> buffer)
        where TElement : unmanaged
    {
        fixed (TElement* first = buffer)
        {
            return new((nint)first, buffer.Length);
        }
    }

    private static nint Load(KernelId kernel, bool profiles) =>
        Libraries
            .GetOrAdd((kernel, profiles), _ =>
                new(() => NativeLibrary.Load(PtxCompiler.Compile(Workshop.Ptx(kernel), Workshop.Folder, profiles)))
            )
            .Value;
}
