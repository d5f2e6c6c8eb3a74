using System.Diagnostics;

namespace GpuPrev.Backends;

/// <summary>What the executors on real devices share: the size of a batch, and launches that are cut into slices.</summary>
/// <param name="memoryBytes">The device's memory.</param>
internal abstract class DeviceExecutor(long memoryBytes) : Executor
{
    /// <summary>
    /// Four warps. A group runs on one multiprocessor, so the large groups that a driver suggests would crowd a small
    /// launch onto a few. Smaller groups would meet the limit on groups before a multiprocessor was full.
    /// </summary>
    public const int GroupThreads = 128;

    /// <summary>An empty buffer would have no address to pass to a kernel.</summary>
    protected const int ShortestBuffer = 16;

    public override bool IsWide => true;

    /// <summary>OpenCL promises single buffers of only a quarter of the memory, and several executors share a card.</summary>
    public override long BatchBytes => Math.Min(memoryBytes / 8, 1L << 30);

    /// <param name="count">How many indices there are.</param>
    /// <param name="waveThreads">How many threads of this kernel the device runs at once.</param>
    /// <param name="enqueue">Starts a slice, given its first index and its length.</param>
    /// <param name="wait">Returns when the slice has ended.</param>
    protected void InSlices(int count, int waveThreads, Action<int, int> enqueue, Action wait)
    {
        var pacer = new LaunchPacer(waveThreads);
        for (int start = 0; start < count; )
        {
            Cancellation.ThrowIfCancellationRequested();
            int length = pacer.NextSlice(count - start);
            enqueue(start, length);

            // The clock starts only now, so that a wait for another thread is not taken for a slow kernel.
            long began = Stopwatch.GetTimestamp();
            wait();
            pacer.Record(Stopwatch.GetElapsedTime(began).TotalSeconds);
            start += length;
        }
    }
}
