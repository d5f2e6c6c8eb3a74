using System.CommandLine;

namespace GpuPrev.Cli.Commands;

internal sealed class MergeCommand()
    : ToolCommand(
        "merge",
        "Join the shards of 'estimate' or 'simulate' into what one machine would have written.",
        AllSettings,
        new Argument<string[]>("shards")
        {
            Description = "Shard files, or folders of *.shard files.",
            Arity = ArgumentArity.OneOrMore,
        }
    )
{
    /// <summary>These are also the settings of a sharded job that go to its merge, and not to its shards.</summary>
    public static SettingInfo[] AllSettings =>
        SettingList
            .Of(new MergeJob([]), new ReportSettings())
            .Changing("output", output =>
                output with
                {
                    Placeholder = "PATH",
                    Help = "The file for 'estimate', or the folder for 'simulate'.",
                }
            );

    public override string[] Examples => ["merge results -o results", "merge 1.shard 2.shard -o scored.csv"];

    public override ExitCode Run(Call call) => call.Run(new MergeJob(call.Operands) { Report = call.Report() });
}
