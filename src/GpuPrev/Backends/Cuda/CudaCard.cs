using System.Collections.Concurrent;

namespace GpuPrev.Backends.Cuda;

/// <summary>A kernel that a card has assembled.</summary>
/// <param name="Function">Its handle.</param>
/// <param name="WaveThreads">How many of its threads the card runs at once, which its registers limit.</param>
internal sealed record LoadedKernel(nint Function, int WaveThreads);

/// <summary>An open NVIDIA card and its kernels, shared by the executors on it for the life of the process.</summary>
internal sealed class CudaCard(CudaDriver driver, int card)
{
    private readonly nint _context = driver.CreateContext(card);

    private readonly ConcurrentDictionary<KernelId, LoadedKernel> _kernels = [];
    private readonly Lock _loading = new();

    public CudaDriver Driver => driver;

    public long MemoryBytes { get; } = driver.MemoryOf(card);

    /// <summary>A context is current per thread, and an executor may move between threads.</summary>
    public void Use(Action action)
    {
        driver.Bind(_context);
        try
        {
            action();
        }
        finally
        {
            driver.Unbind();
        }
    }

    /// <summary>At a kernel's first use, within <see cref="Use"/>. It holds up no other kernel's launches.</summary>
    public LoadedKernel Load(KernelId kernel)
    {
        if (_kernels.TryGetValue(kernel, out LoadedKernel? loaded))
        {
            return loaded;
        }

        lock (_loading)
        {
            return _kernels.GetOrAdd(kernel, Assemble);
        }
    }

    private LoadedKernel Assemble(KernelId kernel)
    {
        string ptx = KernelCache.OfUser.GetOrAdd(kernel, PtxText.Of);
        nint function = driver.Load(ptx, kernel.ToString());
        int groups = Math.Max(driver.ResidentGroups(function, DeviceExecutor.GroupThreads), 1);
        return new(function, driver.Ask(card, CardAttribute.Multiprocessors) * groups * DeviceExecutor.GroupThreads);
    }
}
