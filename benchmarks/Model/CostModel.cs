using System.Diagnostics;
using GpuPrev.Backends;
using GpuPrev.StandIn;

namespace GpuPrev.Benchmarks;

/// <summary>
/// Bounds what three cards could do with some jobs, from their machine code. Only the CPU's figures are timed.
/// </summary>
internal static class CostModel
{
    private const int Cores = 16;
    private const int WarpThreads = 32;

    private static readonly ModelCard[] Cards = [ModelCard.T4, ModelCard.Rtx4090, ModelCard.A100];

    public static void Run(string[] names)
    {
        Console.WriteLine(
            $"Microseconds for each unit. A card's figures are modelled, and {Cores} cores are one core times {Cores}."
        );
        foreach (ModelledJob job in ModelledJob.All.Where(job => names.Length == 0 || names.Contains(job.Name)))
        {
            Action<RunOptions> work = job.Prepare();
            double cpuSeconds = TimeOnCpu(work);
            JobProfile profile = JobProfile.Of(work);
            Console.WriteLine(
                $"\n{job.Name}: one core {Each(job, cpuSeconds)}, of which a card leaves the host {Each(job, profile.HostSeconds)}"
            );
            Array.ForEach(Cards, card => Compare(job, profile, card, cpuSeconds));
            ListKernels(job, profile, ModelCard.Rtx4090);
            PrintUnitCost(job, profile, cpuSeconds);
        }
    }

    private static string Each(ModelledJob job, double seconds) => $"{1e6 * seconds / job.Units:G3}";

    /// <summary>The better of two runs, since the first also compiles.</summary>
    private static double TimeOnCpu(Action<RunOptions> work) =>
        Enumerable
            .Range(0, 2)
            .Min(_ =>
            {
                long began = Stopwatch.GetTimestamp();
                work(new() { Backend = Backend.Cpu, Threads = 1 });
                return Stopwatch.GetElapsedTime(began).TotalSeconds;
            });

    private static void Compare(ModelledJob job, JobProfile profile, ModelCard card, double cpuSeconds)
    {
        double kernels = card.KernelSeconds(profile);
        double copies = card.CopySeconds(profile);

        // Chunks of rows overlap on the card, the link and the host's cores.
        double withCard = job.IsOneProblem
            ? kernels + copies + profile.HostSeconds
            : Math.Max(Math.Max(kernels, copies), profile.HostSeconds / Cores);
        double spread = profile.Launches.Sum(launch => card.Bound(launch).SpreadSeconds);
        Console.WriteLine(
            $"  {card.Name}: kernels {Each(job, kernels)} ({Each(job, spread)} if spread at no cost), copies {Each(job, copies)}; "
                + $"{cpuSeconds / Cores / withCard:G2} times {Cores} cores"
        );
    }

    private static void ListKernels(ModelledJob job, JobProfile profile, ModelCard card)
    {
        foreach (
            IGrouping<KernelId, LaunchBound> kernel in profile.Launches.GroupBy(launch => launch.Kernel, card.Bound)
        )
        {
            string limit = kernel.GroupBy(bound => bound.Limit).MaxBy(alike => alike.Sum(bound => bound.Seconds))!.Key;
            double instructions = WarpThreads * kernel.Sum(bound => bound.Instructions.Sum()) / job.Units;
            Console.WriteLine(
                $"    {kernel.Key}, {kernel.Count()} launches: {Each(job, kernel.Sum(bound => bound.Seconds))} on the {card.Name}, "
                    + $"bound by {limit}; {instructions:G3} instructions, {Doubles(job, kernel):G3} double"
            );
        }
    }

    private static double Doubles(ModelledJob job, IEnumerable<LaunchBound> bounds) =>
        WarpThreads * bounds.Sum(bound => bound.Instructions[(int)Pipe.DoublePrecision]) / job.Units;

    /// <summary>The figures that <c>auto</c> and <c>bench</c> use.</summary>
    private static void PrintUnitCost(ModelledJob job, JobProfile profile, double cpuSeconds)
    {
        (double slots, double doubles) = profile.CardCosts();
        Console.WriteLine(
            $"  UnitCost({cpuSeconds / job.Units:0.0e0}, {profile.HostSeconds / job.Units:0.0e0}, {slots / job.Units:0.0e0}, {doubles / job.Units:0.0e0})"
        );
    }
}
