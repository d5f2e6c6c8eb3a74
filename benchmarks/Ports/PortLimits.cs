using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using GpuPrev.Backends;
using GpuPrev.Kernels;
using GpuPrev.Kernels.Lanes;

namespace GpuPrev.Benchmarks;

/// <summary>How far each vector kernel is from what a core's ports could issue, on AVX2.</summary>
internal static class PortLimits
{
    private const int TimedRuns = 7;

    /// <summary>A kernel with less of its job's time is left out.</summary>
    private const double LeastShare = 0.08;

    public static void Run()
    {
        double hertz = Enumerable.Range(0, TimedRuns).Max(_ => MeasureClock());
        Console.WriteLine($"{hertz / 1e9:0.00} GHz. For each unit of work:");
        Console.WriteLine("| Job | Kernel | Instructions | Least cycles | Cycles | Share of the limit |");
        foreach (ModelledJob job in ModelledJob.Short)
        {
            Action<RunOptions> work = job.Prepare();
            Dictionary<KernelId, PortCounts> counts = [];
            work(On(() => new CountingExecutor(counts)));

            Dictionary<KernelId, double>[] runs = [.. Enumerable.Range(0, TimedRuns).Select(_ => Time(work))];
            foreach ((KernelId kernel, PortCounts own) in counts)
            {
                double seconds = runs.Min(run => run[kernel]);
                if (seconds > LeastShare * runs.Min(run => run.Values.Sum()))
                {
                    double cycles = seconds * hertz;
                    Console.WriteLine(
                        $"| {job.Name} | {kernel} | {(double)own.Instructions / job.Units:N0} | {own.LeastCycles / job.Units:N0} "
                            + $"| {cycles / job.Units:N0} | {own.LeastCycles / cycles:0%} |"
                    );
                }
            }
        }
    }

    /// <summary>From a chain of multiply-adds, each of which takes four cycles.</summary>
    private static double MeasureClock()
    {
        const int Steps = 20_000_000;
        long start = Stopwatch.GetTimestamp();
        MultiplyAdd(Steps);
        return 4.0 * Steps / Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>It makes no call, so that its value stays in a register.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static float MultiplyAdd(int steps)
    {
        Vector256<float> half = Vector256.Create(0.5f);
        Vector256<float> value = half;
        for (int step = 0; step < steps; step++)
        {
            value = Fma.MultiplyAdd(value, half, half);
        }

        return value[0];
    }

    private static Dictionary<KernelId, double> Time(Action<RunOptions> work)
    {
        Dictionary<KernelId, double> seconds = [];
        work(On(() => new TimingExecutor(seconds)));
        return seconds;
    }

    /// <summary>An executor can be put in only as a device.</summary>
    private static RunOptions On(Func<Executor> open) =>
        new()
        {
            Backend = Backend.Cuda,
            Threads = 1,
            FindDevices = () => [new(Backend.Cuda, 0, "ports", Problem: null, open)],
        };

    private sealed class TimingExecutor(Dictionary<KernelId, double> seconds) : CpuExecutor(256)
    {
        protected override void Run<TKernel>(TKernel kernel, int start, int end, Precision precision)
        {
            long began = Stopwatch.GetTimestamp();
            base.Run(kernel, start, end, precision);
            var id = new KernelId(typeof(TKernel), precision);
            seconds[id] = seconds.GetValueOrDefault(id) + Stopwatch.GetElapsedTime(began).TotalSeconds;
        }
    }

    private sealed class CountingExecutor(Dictionary<KernelId, PortCounts> counts) : CpuExecutor(256)
    {
        protected override void Run<TKernel>(TKernel kernel, int start, int end, Precision precision)
        {
            if (kernel is not IVectorKernel)
            {
                base.Run(kernel, start, end, precision);
                return;
            }

            var id = new KernelId(typeof(TKernel), precision);
            counts.TryAdd(id, new());
            PortCounts.Current = counts[id];
            Action<TKernel, int, int> loop = (RunsInPairs(kernel, end - start, precision), precision) switch
            {
                (true, Precision.Double) => Loop<TKernel, CountingLane<LanePair<double>>>,
                (true, _) => Loop<TKernel, CountingLane<LanePair<float>>>,
                (false, Precision.Double) => Loop<TKernel, CountingLane<Lanes256<double>>>,
                (false, _) => Loop<TKernel, CountingLane<Lanes256<float>>>,
            };
            loop(kernel, start, end);
        }
    }
}
