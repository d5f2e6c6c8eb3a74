using System.CommandLine;

namespace GpuPrev.Cli.Commands;

internal sealed class MergeCommand()
    : ToolCommand(
        "merge",
        "Join the shards of 'estimate' or 'simulate' into what one machine would have written.",
        AllFlags,
        new Argument<string[]>("shards")
        {
            Description = "Shard files, or folders of *.shard files.",
            Arity = ArgumentArity.OneOrMore,
        }
    )
{
    /// <summary>These are also the flags of a sharded job that go to its merge, and not to its shards.</summary>
    public static Flag[] AllFlags =>
        [
            SharedFlags.Output with
            {
                ValueName = "PATH",
                Description = "The file for 'estimate', or the folder for 'simulate'.",
            },
            TotalFlags.Output with
            {
                Description = "For 'estimate --weight': where the totals go.",
            },
            SharedFlags.DataSets with
            {
                Description = "For 'simulate': also write every data set's results, as csv or parquet.",
            },
            .. ReportFlags.All,
        ];

    public override string[] Examples => ["merge results -o results", "merge 1.shard 2.shard -o scored.csv"];

    public override ExitCode Run(Call call)
    {
        var job = new MergeJob(call.Operands)
        {
            Output = call.Get(SharedFlags.Output),
            TotalsOutput = call.Get(TotalFlags.Output),
            DataSetsFormat = call.Get(SharedFlags.DataSets),
            Report = ReportFlags.Read(call),
            CommandLine = call.Words(),
        };
        return Run(job, call);
    }
}
