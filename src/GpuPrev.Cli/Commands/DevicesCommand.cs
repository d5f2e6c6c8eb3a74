namespace GpuPrev.Cli.Commands;

internal sealed class DevicesCommand()
    : ToolCommand(
        "devices",
        "List the back ends and devices, and why any cannot be used.",
        SettingList.Of(new DevicesJob())
    )
{
    public override string[] Examples => ["devices"];

    public override ExitCode Run(Call call) => call.Run(new DevicesJob());
}
