using GpuPrev.Backends;
using GpuPrev.Cli.Output;

namespace GpuPrev.Cli.Commands;

internal sealed class VerifyCommand : ToolCommand
{
    public VerifyCommand()
        : base("verify", "Check a back end against the scalar reference. Exits with 1 if they disagree.", "verify", "verify --backend cuda --device 1")
    {
        BackendFlags();
        OutputFlag();
    }

    protected override int Run(Call call)
    {
        RunOptions options = DevicesCommand.Definite(call.Backend(new RunOptions()));
        Require.That(options.Backend != Backend.Reference, "the reference cannot be checked against itself; name another back end");
        List<object?[]> rows = [];
        bool agrees = true;

        // Each card is checked alone, since a small job would reach only the first.
        foreach (RunOptions one in options.Devices?.Select(number => options with { Devices = [number] }) ?? [options])
        {
            using var engine = Engine.Open(one, 0);
            call.Terminal.Say($"checking {engine.Description} against the reference");
            foreach (Finding finding in Verification.Run(one, call.Terminal.Cancellation))
            {
                rows.Add([Text.Name(one.Backend), one.Devices?[0], finding.Name, finding.Cases, finding.WorstError, finding.WorstShare, finding.Agrees ? "agrees" : "disagrees"]);
                agrees &= finding.Agrees;
            }
        }

        TableOutput.Write(call.Text("--output"), Column.List("backend: device method: cases worst_error share_of_tolerance result:"), call.Terminal, rows);
        call.Terminal.Say(agrees ? "every method agrees" : "this back end disagrees with the reference: do not use it, and please report the table with the output of 'gpuprev devices'");
        return agrees ? Program.Done : Program.Failed;
    }
}
