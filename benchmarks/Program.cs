using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using GpuPrev.Benchmarks;

switch (args)
{
    case ["race", .. var parts]:
        using (var race = new Race())
        {
            race.Run(parts);
        }

        return 0;
    case ["accuracy"]:
        Accuracy.Run();
        return 0;
    case ["ports"]:
        PortLimits.Run();
        return 0;
    case ["model", .. var jobs]:
        CostModel.Run(jobs);
        return 0;
    case ["kernels", .. var rest]:
        IConfig config = DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance));
        string[] arguments = rest.Length > 0 ? rest : ["--filter", "*"];
        var summaries = BenchmarkSwitcher.FromAssembly(typeof(Race).Assembly).Run(arguments, config);
        bool hasFailed = summaries.Any(summary => summary.Reports.Any(report => !report.Success));
        return hasFailed ? 1 : 0;
    default:
        Console.Error.WriteLine(
            "race [bayes|quadrature|intervals|hierarchy|survey|preparing|replicates|melded|regress|areas|stan|pools|"
                + "multitest|limits|flor "
                + "...], kernels [BenchmarkDotNet's options], "
                + $"model [{string.Join('|', ModelledJob.All.Select(job => job.Name))} ...], ports, or accuracy"
        );
        return 2;
}
