using GpuPrev.Backends;
using GpuPrev.Kernels.Posterior;
using GpuPrev.StandIn;
using Xunit.Abstractions;

namespace GpuPrev.Tests.Gpu;

/// <summary>NVIDIA's own assembler builds every kernel, and the manual's table is their budget.</summary>
public class AssemblerTests(ITestOutputHelper output)
{
    private static readonly string[] Targets = ["sm_75", "sm_80", "sm_89", "sm_90", "sm_120"];

    [FactNeeding(Needs.Time, "ptxas")]
    public void Every_kernel_assembles_within_its_budget()
    {
        Dictionary<string, (int Registers, int SpilledBytes)> budgets = ReadBudgets();
        List<string> excesses = [];
        foreach (KernelId kernel in KernelId.All)
        {
            Assembled[] builds = Array.ConvertAll(Targets, target => Assembled.Of(kernel, target));
            var budget = budgets.GetValueOrDefault(
                kernel.ToString(),
                budgets[$"any other in {kernel.Precision}".ToLowerInvariant()]
            );
            string line =
                $"| `{kernel}` | {budget.Registers} | {budget.SpilledBytes} | {string.Join(" | ", builds.Select(Describe))} |";
            output.WriteLine(line);
            if (
                Array.Exists(builds, build =>
                    build.Registers > budget.Registers || build.SpilledBytes > budget.SpilledBytes
                )
            )
            {
                excesses.Add(line);
            }
        }

        Assert.Empty(excesses);
    }

    [FactNeeding("clang", "ptxas", "nvdisasm")]
    public void A_step_of_the_chains_in_single_precision_takes_at_most_600_instructions()
    {
        var chains = new KernelId(typeof(ChainKernel), Precision.Single);
        Survey[] surveys = Workloads.Flor(8, seed: 1);
        JobProfile job = JobProfile.Of(on => Prevalence.EstimateAll(surveys, new EstimateOptions().RunningAs(on)));

        // The block that takes the odds runs once in each step, and no block with an exponential runs more often.
        PtxKernel ptx = PtxKernel.Parse(Workshop.Ptx(chains));
        long Steps(WarpProfile warp) =>
            warp.Visits.Where((_, block) => ptx.Blocks[block].Instructions.Exists(each => each.Name == "ex2")).Max();
        WarpProfile[] warps =
        [
            .. job.Launches.Where(launch => launch.Kernel == chains).SelectMany(launch => launch.Sample),
        ];
        double instructions =
            warps.Sum(warp => MachineCode.Of(chains, "sm_89").Count(warp.Visits).Sum()) / warps.Sum(Steps);
        double specials =
            warps.Sum(warp => MachineCode.Of(chains, "sm_89").Count(warp.Visits)[(int)Pipe.Special]) / warps.Sum(Steps);
        output.WriteLine($"{instructions:0} instructions a step, of which {specials:0.0} are special");

        // The source has nine logarithms, three exponentials and seven divisions, and converts a few numbers to integers.
        Assert.InRange(specials, 19, 26);
        Assert.InRange(instructions, specials, 600);
    }

    private static string Describe(Assembled build) =>
        build.SpilledBytes == 0 ? $"{build.Registers}" : $"{build.Registers} ({build.SpilledBytes})";

    private static Dictionary<string, (int Registers, int SpilledBytes)> ReadBudgets() =>
        File.ReadLines(Path.Combine(Repository.Root, "docs", "gpu.md"))
            .SkipWhile(line => !line.StartsWith("| Kernel | Most registers", StringComparison.Ordinal))
            .Skip(2)
            .TakeWhile(line => line.StartsWith('|'))
            .Select(line => line.Split('|', StringSplitOptions.TrimEntries))
            .ToDictionary(cells => cells[1].Trim('`'), cells => (int.Parse(cells[2], null), int.Parse(cells[3], null)));
}
