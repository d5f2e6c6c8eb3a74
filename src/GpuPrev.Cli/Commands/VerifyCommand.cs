namespace GpuPrev.Cli.Commands;

internal sealed class VerifyCommand()
    : ToolCommand(
        "verify",
        "Check a back end against the scalar reference. Exits with 1 if they disagree.",
        [.. BackendFlags.All, SharedFlags.Output]
    )
{
    public override string[] Examples => ["verify", "verify --backend cuda --device 1"];

    public override ExitCode Run(Call call)
    {
        var job = new VerifyJob
        {
            Options = BackendFlags.Apply(call, new RunOptions()),
            Output = call.Get(SharedFlags.Output),
        };
        return job.Run(call.Terminal) == JobOutcome.Done ? ExitCode.Done : ExitCode.Failed;
    }
}
