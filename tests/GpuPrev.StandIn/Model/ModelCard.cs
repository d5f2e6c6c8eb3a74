using GpuPrev.Backends;

namespace GpuPrev.StandIn;

/// <summary>A lower bound on the time of some launches, and what sets it.</summary>
/// <param name="Seconds">The bound.</param>
/// <param name="Limit">A pipe, or "issue", "latency", "cache" or "bandwidth".</param>
/// <param name="Instructions">By pipe, each of a whole warp.</param>
/// <param name="SpreadSeconds">The bound if the work could be spread over any number of threads, at no cost.</param>
internal sealed record LaunchBound(double Seconds, string Limit, double[] Instructions, double SpreadSeconds);

/// <summary>
/// A card by its published figures: NVIDIA's data sheets, and the table of throughput in CUDA's programming guide.
/// </summary>
/// <param name="Name">What it is sold as.</param>
/// <param name="Target">Its machine code.</param>
/// <param name="Multiprocessors">How many it has.</param>
/// <param name="Hertz">Its boost clock.</param>
/// <param name="SingleLanes">A multiprocessor's single-precision results in a cycle.</param>
/// <param name="DoubleLanes">Its double-precision ones.</param>
/// <param name="MostWarps">How many warps it can hold.</param>
/// <param name="MemoryRate">The bytes a second of the card's memory.</param>
/// <param name="LinkRate">Those of its PCI Express link, in one direction.</param>
internal sealed record ModelCard(
    string Name,
    string Target,
    int Multiprocessors,
    double Hertz,
    int SingleLanes,
    int DoubleLanes,
    int MostWarps,
    double MemoryRate,
    double LinkRate
)
{
    private const int WarpThreads = 32;
    private const int Schedulers = 4;
    private const int RegisterFile = 65_536;

    /// <summary>Assumed for each launch and each copy, with the wait for its end.</summary>
    private const double CallSeconds = 10e-6;

    /// <summary>Assumed of a copy from memory that is not pinned.</summary>
    private const double ShareOfLink = 0.5;

    public static ModelCard T4 { get; } = new("T4", "sm_75", 40, 1.59e9, 64, 2, 32, 320e9, 15.75e9);

    public static ModelCard Rtx4090 { get; } = new("RTX 4090", "sm_89", 128, 2.52e9, 128, 2, 48, 1008e9, 31.5e9);

    public static ModelCard A100 { get; } = new("A100", "sm_80", 108, 1.41e9, 64, 32, 64, 1555e9, 31.5e9);

    public CardRates Rates => CardRates.Of(Multiprocessors, Hertz, SingleLanes, SingleLanes / DoubleLanes);

    /// <summary>Registers are given out in eights, and warps in whole groups.</summary>
    public int ResidentWarps(int registers)
    {
        const int GroupWarps = DeviceExecutor.GroupThreads / WarpThreads;
        int fitting = RegisterFile / (WarpThreads * ((registers + 7) / 8 * 8));
        return Math.Min(fitting, MostWarps) / GroupWarps * GroupWarps;
    }

    public double CopySeconds(JobProfile job) =>
        (job.Copies * CallSeconds) + (job.CopiedBytes / (LinkRate * ShareOfLink));

    /// <summary>The launches follow one another.</summary>
    public double KernelSeconds(JobProfile job) => job.Launches.Sum(launch => Bound(launch).Seconds);

    /// <summary>A launch takes as long as the busiest of its resources needs.</summary>
    public LaunchBound Bound(LaunchProfile launch)
    {
        MachineCode code = MachineCode.Of(launch.Kernel, Target);
        double[][] warps = [.. launch.Sample.Select(warp => code.Count(warp.Visits))];
        double Total(Func<int, double> ofWarp) => Enumerable.Range(0, warps.Length).Average(ofWarp) * launch.Warps;
        double[] instructions =
        [
            .. Enumerable.Range(0, MachineCode.Pipes).Select(pipe => Total(warp => warps[warp][pipe])),
        ];

        // In cycles, summed over the multiprocessors.
        Dictionary<string, double> cycles = Enum.GetValues<Pipe>()
            .ToDictionary(pipe => $"{pipe}", pipe => instructions[(int)pipe] * WarpThreads / LanesOf(pipe));
        cycles["issue"] = instructions.Sum() / Schedulers;
        cycles["cache"] = Total(warp => launch.Sample[warp].CacheCycles);
        cycles["bandwidth"] = Total(warp => launch.Sample[warp].Bytes) / MemoryRate * Hertz * Multiprocessors;
        double spread = cycles.Values.Max();

        // Only so many warps can wait at once, and the launch cannot end before its slowest.
        double waiting =
            Total(warp => CyclesAlone(warps[warp])) / ResidentWarps(Assembled.Of(launch.Kernel, Target).Registers);
        cycles["latency"] = Math.Max(waiting, warps.Max(CyclesAlone) * Multiprocessors);

        double Seconds(double summed) => CallSeconds + (summed / Multiprocessors / Hertz);
        (string limit, double most) = cycles.MaxBy(each => each.Value);
        return new(Seconds(most), limit, instructions, Seconds(spread));
    }

    private int LanesOf(Pipe pipe) =>
        pipe switch
        {
            Pipe.FusedMultiplyAdd => SingleLanes,
            Pipe.DoublePrecision => DoubleLanes,
            Pipe.Logic => 64,
            Pipe.Special or Pipe.Memory => 16,
            _ => Schedulers * WarpThreads,
        };

    /// <summary>These latencies are not published. They are round figures from microbenchmarks, with every load a hit.</summary>
    private double LatencyOf(Pipe pipe) =>
        pipe switch
        {
            Pipe.DoublePrecision => DoubleLanes > 2 ? 8 : 48,
            Pipe.Special => 18,
            Pipe.Memory => 32,
            _ => 4,
        };

    /// <summary>The time of a warp that has the card to itself, with two instructions under way on average.</summary>
    private double CyclesAlone(double[] instructions) =>
        instructions.Select((count, pipe) => count * LatencyOf((Pipe)pipe)).Sum() / 2;
}
