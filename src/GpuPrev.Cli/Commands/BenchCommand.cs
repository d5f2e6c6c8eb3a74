namespace GpuPrev.Cli.Commands;

internal sealed class BenchCommand()
    : ToolCommand(
        "bench",
        "Measure each method's throughput in memory, after checking its answers.",
        SettingList.Of(new BenchJob(), new RunOptions())
    )
{
    public override string[] Examples => ["bench --backend cpu --threads 1", "bench --backend cuda -o result.json"];

    public override ExitCode Run(Call call) => call.Run(new BenchJob { Options = call.Fill(new RunOptions()) });
}
