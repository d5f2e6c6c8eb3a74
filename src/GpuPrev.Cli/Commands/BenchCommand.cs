namespace GpuPrev.Cli.Commands;

internal sealed class BenchCommand()
    : ToolCommand(
        "bench",
        "Measure each method's throughput in memory, after checking its answers.",
        [Seconds, Json, .. BackendFlags.All, SharedFlags.Output]
    )
{
    private static readonly Flag<double?> Seconds = new(
        "--seconds",
        "S",
        text => UserText.PositiveNumber(text),
        "About how long to time each method. Default 1."
    );
    private static readonly Switch Json = new(
        "--json",
        "Print a full record to send on: hardware, checks and times. So does -o FILE.json."
    );

    public override string[] Examples => ["bench --backend cpu --threads 1", "bench --backend cuda -o result.json"];

    public override ExitCode Run(Call call)
    {
        var job = new BenchJob
        {
            Options = BackendFlags.Apply(call, new RunOptions()),
            Seconds = call.Get(Seconds) ?? 1,
            AsJson = call.Has(Json),
            Output = call.Get(SharedFlags.Output),
        };
        return Run(job, call);
    }
}
