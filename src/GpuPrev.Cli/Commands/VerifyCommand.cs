namespace GpuPrev.Cli.Commands;

internal sealed class VerifyCommand()
    : ToolCommand(
        "verify",
        "Check a back end against the scalar reference. Exits with 1 if they disagree.",
        SettingList.Of(new VerifyJob(), new RunOptions())
    )
{
    public override string[] Examples => ["verify", "verify --backend cuda --device 1"];

    public override ExitCode Run(Call call) =>
        call.Run(new VerifyJob { Options = call.Fill(new RunOptions()) }) == ExitCode.Done
            ? ExitCode.Done
            : ExitCode.Failed;
}
