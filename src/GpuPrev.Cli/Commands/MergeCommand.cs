using System.CommandLine;
using GpuPrev.Cli.Cluster;
using GpuPrev.Cli.Output;
using GpuPrev.Cli.Reports;
using GpuPrev.Storage;
using GpuPrev.Studies;

namespace GpuPrev.Cli.Commands;

internal sealed class MergeCommand : ToolCommand
{
    public MergeCommand()
        : base("merge", "Join the shards of 'estimate' or 'simulate' into what one machine would have written.", "merge results -o results", "merge 1.shard 2.shard -o scored.csv")
    {
        Operand("shards", "Shard files, or folders of *.shard files.", ArgumentArity.OneOrMore);
        Flag("--output", "PATH", "The file for 'estimate', or the folder for 'simulate'.", "-o");
        Flag("--totals", "FILE", "For 'estimate --weight': where the totals go.");
        Flag("--data-sets", "FORMAT", "For 'simulate': also write every data set's results, as csv or parquet.");
        ReportFlag();
    }

    protected override int Run(Call call)
    {
        List<(string Path, JournalHeader Header)> shards = ShardFiles.Gather(call.Operands, call.Terminal);
        JournalHeader header = shards[0].Header;
        if (header.Kind == EstimateShards.Kind)
        {
            call.Forbid("is for the shards of 'simulate'", "--data-sets");
            OutputPaths.Check(call, "--output", "--report", "--totals");
            return EstimateShards.Merge(call, shards);
        }

        call.Forbid("is for the shards of 'estimate'", "--totals");
        var study = Study.Parse(header.Details["study"]);
        var output = new StudyOutput(call);
        return output.Write(study, StudyTables.Build(study.Design, Interleave(shards, study.Design.Parts)), Provenance.Merged(shards), long.Parse(header.Identity["seed"], null));
    }

    private static IEnumerable<byte[]> Interleave(List<(string Path, JournalHeader Header)> shards, long parts)
    {
        List<IEnumerator<byte[]>> readers = shards.ConvertAll(shard => Journal.Read(shard.Path).GetEnumerator());
        try
        {
            for (long part = 0; part < parts; part++)
            {
                int shard = (int)(part % shards.Count);
                yield return readers[shard].MoveNext() ? readers[shard].Current : throw new InvalidDataException($"'{shards[shard].Path}' ends early; run it again");
            }
        }
        finally
        {
            readers.ForEach(reader => reader.Dispose());
        }
    }
}
