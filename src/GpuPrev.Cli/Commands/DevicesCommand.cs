namespace GpuPrev.Cli.Commands;

internal sealed class DevicesCommand()
    : ToolCommand("devices", "List the back ends and devices, and why any cannot be used.", [SharedFlags.Output])
{
    public override string[] Examples => ["devices"];

    public override ExitCode Run(Call call) => Run(new DevicesJob { Output = call.Get(SharedFlags.Output) }, call);
}
