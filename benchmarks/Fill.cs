using System.Diagnostics;
using GpuPrev.Backends;
using GpuPrev.StandIn;

namespace GpuPrev.Benchmarks;

/// <summary>
/// How much of a card some jobs would use, from the instructions that they run on the stand-in driver. It is a count,
/// and no time can be had from it.
/// </summary>
internal static class Fill
{
    /// <summary>The command by which this program runs one job, once the driver is in its environment.</summary>
    public const string OnCard = "fill-on-card";

    private static readonly Dictionary<string, Action> Jobs = new()
    {
        ["sweep"] = Sweep,
        ["row"] = OneRow,
        ["hierarchy-1000"] = () => Hierarchy(1000),
        ["hierarchy-10000"] = () => Hierarchy(10_000),
        ["regress"] = () => Regression(2000),
        ["regress-wide"] = () => Regression(30_000),
    };

    public static void Run(string[] names)
    {
        Console.WriteLine("job,launches,warp_instructions,fill");
        foreach (string name in names.Length > 0 ? names : [.. Jobs.Keys])
        {
            Launch[] launches = Count(name);
            long work = launches.Sum(launch => launch.Work);
            Console.WriteLine($"{name},{launches.Length},{work:0.00e0},{Launch.Fill(launches):0%}");
        }
    }

    public static void RunOnCard(string name) => Jobs[name]();

    private static Launch[] Count(string name)
    {
        var card = new CudaStandIn();
        var start = new ProcessStartInfo("dotnet", [typeof(Fill).Assembly.Location, OnCard, name]);
        foreach ((string variable, string value) in card.Variables)
        {
            start.Environment[variable] = value;
        }

        using Process job = Process.Start(start)!;
        job.WaitForExit();
        return job.ExitCode == 0 ? card.Launches : throw new InvalidOperationException($"the job '{name}' failed");
    }

    /// <summary>Flor's study, cut to 32,000 data sets.</summary>
    private static void Sweep()
    {
        string text = Study.Preset("flor-2020").Text.Replace("sets: 1000", "sets: 32", StringComparison.Ordinal);
        Prevalence.Simulate(Study.Parse(text), new() { Backend = Backend.Cuda });
    }

    private static void OneRow() =>
        Prevalence.Estimate(
            new(50, 3330, Proportion.FromCounts(103, 122), Proportion.FromCounts(399, 401)),
            new() { Backend = Backend.Cuda, EffectiveDraws = 10_000_000 }
        );

    private static void Regression(int draws) =>
        Prevalence.Regress(
            RegressionWorkload.Cells(tested: 80, seed: 1),
            Proportion.FromCounts(103, 122),
            Proportion.FromCounts(395, 401),
            RegressionWorkload.Options with
            {
                Backend = Backend.Cuda,
                EffectiveDraws = draws,
            }
        );

    private static void Hierarchy(int count)
    {
        (Group[] groups, HierarchyOptions model) = Workloads.Hierarchy(count, seed: 1);
        Prevalence.FitHierarchy(groups, model with { Backend = Backend.Cuda });
    }
}
