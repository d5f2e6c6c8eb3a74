using System.Diagnostics;
using GpuPrev.Backends;
using GpuPrev.Backends.Cuda;

namespace GpuPrev.StandIn;

/// <summary>What one warp did.</summary>
/// <param name="Visits">How often it ran each block of PTX.</param>
/// <param name="Bytes">The different bytes that it touched, in whole sectors.</param>
/// <param name="CacheCycles">The cycles of the first-level cache that it took.</param>
internal sealed record WarpProfile(long[] Visits, long Bytes, long CacheCycles);

/// <summary>A launch of so many warps, and an even sample of them.</summary>
internal sealed record LaunchProfile(KernelId Kernel, int Warps, List<WarpProfile> Sample);

/// <summary>
/// Stands in for a card, and records what a job asks of it. Some warps of each launch run as PTX and are counted. The
/// rest run on the host's lanes, so that a job can be of its real size.
/// </summary>
internal sealed unsafe class ProfilingExecutor(JobProfile profile) : CpuExecutor(WidestBits)
{
    private const int WarpThreads = 32;
    private const int MostSampled = 512;

    /// <summary>The visits to blocks after which no more of a launch's warps are sampled.</summary>
    private const long MostVisits = 1_000_000;

    /// <summary>A prime, so that stepping by it spreads any number of warps over the whole launch.</summary>
    private const long Stride = 1_000_003;

    public override bool IsWide => true;

    public override long BatchBytes => 1L << 30;

    public override void Reserve(int doubles, int singles, int integers) =>
        base.Reserve(Math.Max(doubles, 1), Math.Max(singles, 1), Math.Max(integers, 1));

    public override void Write<TElement>(int offset, ReadOnlySpan<TElement> values)
    {
        profile.AddCopy((long)values.Length * sizeof(TElement));
        base.Write(offset, values);
    }

    public override void Read<TElement>(int offset, Span<TElement> values)
    {
        profile.AddCopy((long)values.Length * sizeof(TElement));
        base.Read(offset, values);
    }

    protected override void Run<TKernel>(TKernel kernel, int start, int end, Precision precision)
    {
        long began = Stopwatch.GetTimestamp();
        var launch = new LaunchProfile(
            new(typeof(TKernel), precision),
            (end - start + WarpThreads - 1) / WarpThreads,
            []
        );
        BufferView[] buffers =
        [
            PtxOnHost.ViewOf(Buffer<double>()),
            PtxOnHost.ViewOf(Buffer<float>()),
            PtxOnHost.ViewOf(Buffer<int>()),
        ];
        HashSet<int> sampled = Sample(launch, new KernelArguments<TKernel>(end - start, buffers, start, kernel));
        foreach (int warp in Enumerable.Range(0, launch.Warps).Where(warp => !sampled.Contains(warp)))
        {
            int first = start + (warp * WarpThreads);
            base.Run(kernel, first, Math.Min(first + WarpThreads, end), precision);
        }

        profile.AddLaunch(launch, Stopwatch.GetElapsedTime(began));
    }

    /// <returns>The warps that it has run.</returns>
    private static HashSet<int> Sample<TKernel>(LaunchProfile launch, KernelArguments<TKernel> arguments)
        where TKernel : unmanaged
    {
        var runWarp = (delegate* unmanaged<void*, int, long*, long*, int>)PtxOnHost.WarpRunner(launch.Kernel);
        int blocks = PtxOnHost.CountBlocks(launch.Kernel);
        HashSet<int> sampled = [];
        long visitsSoFar = 0;
        while (sampled.Count < Math.Min(launch.Warps, MostSampled) && visitsSoFar < MostVisits)
        {
            int warp = (int)(sampled.Count * Stride % launch.Warps);
            long[] visits = new long[blocks];
            long[] traffic = new long[2];
            fixed (
                long* counts = visits,
                    figures = traffic
            )
            {
                if (runWarp(&arguments, warp, counts, figures) < 0)
                {
                    throw new InvalidOperationException($"{launch.Kernel} used an illegal address");
                }
            }

            launch.Sample.Add(new(visits, Bytes: traffic[0], CacheCycles: traffic[1]));
            sampled.Add(warp);
            visitsSoFar += visits.Sum();
        }

        return sampled;
    }
}
