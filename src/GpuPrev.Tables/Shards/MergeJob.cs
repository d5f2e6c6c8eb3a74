using GpuPrev.Storage;
using GpuPrev.Studies;

namespace GpuPrev.Tables;

/// <summary>
/// Joins the shards of an <see cref="EstimateJob"/> or a <see cref="StudyJob"/> into what one machine would have
/// written.
/// </summary>
/// <param name="shards">Shard files, or folders of <c>*.shard</c> files.</param>
public sealed class MergeJob(IReadOnlyList<string> shards) : Job
{
    /// <summary>Why a shard's job is refused an output.</summary>
    internal const string OwnsOutput = "belongs to 'gpuprev merge' when the job is in shards";

    /// <summary>For estimates with weights: the totals' file.</summary>
    [Setting("totals", SettingType.OutputTable, "File of totals", "For estimates with weights: where the totals go.")]
    public string? TotalsOutput { get; init; }

    /// <summary>For a study: <c>csv</c> or <c>parquet</c>, to write every data set's results as well.</summary>
    [Common.DataSets]
    public string? DataSetsFormat { get; init; }

    /// <summary>A report to write as well.</summary>
    public Report? Report { get; init; }

    private protected override Report? ItsReport => Report;

    private protected override IEnumerable<string?> OtherInputs => shards;

    private protected override JobOutcome Execute(Terminal terminal)
    {
        var set = ShardSet.Gather(shards, terminal.Tell);
        return set.Header.Kind == EstimateShardHeader.Kind ? MergeEstimates(set, terminal) : MergeStudy(set, terminal);
    }

    private JobOutcome MergeEstimates(ShardSet set, Terminal terminal)
    {
        UsageException.ThrowIfGiven("is for the shards of 'simulate'", ("data-sets", DataSetsFormat));
        CheckFiles(terminal);
        return EstimateMerge.Run(set, this, terminal);
    }

    private JobOutcome MergeStudy(ShardSet set, Terminal terminal)
    {
        UsageException.ThrowIfGiven("is for the shards of 'estimate'", ("totals", TotalsOutput));
        (Study study, long seed) = StudyRunner.ReadHeader(set.Header);
        var output = new StudyOutput(Output, DataSetsFormat, Report, terminal);
        CheckFiles(terminal, hasFolder: true);
        StudyResults results = StudyTables.Build(study.Design, set.Interleave(study.Design.Parts));
        return output.Write(study, results, new(CommandLine, terminal) { Backend = set.Description, Seed = seed });
    }
}
