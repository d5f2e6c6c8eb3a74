using System.Text.Json.Nodes;

namespace GpuPrev.Tables;

/// <summary>
/// A job on a sample that may have weights, strata and clusters. Its rows are summed as they are read.
/// </summary>
public abstract class DesignJob : SurveyJob
{
    private protected DesignJob(TableInput input)
        : base(input) { }

    /// <summary>How the sample was drawn.</summary>
    public DesignSettings Design { get; init; } = new();

    /// <summary>Columns whose values each get their own results. The whole design still counts.</summary>
    [Common.By(Help = "Give results for each value of these columns. The whole design still counts.")]
    public IReadOnlyList<string> By { get; init; } = [];

    /// <summary>How many samples each pool holds, if the rows are pools.</summary>
    [Common.PoolSize]
    public int? PoolSize { get; init; }

    /// <summary>A JSON file for the design, and for what became of the rows.</summary>
    [Common.Summary("Write the design, and what became of the rows, here.")]
    public string? SummaryOutput { get; init; }

    private protected override IEnumerable<string?> OtherInputs => [.. Design.Censuses, Design.Standard];

    private protected void WriteSummary(SampleTable table, Terminal terminal)
    {
        if (SummaryOutput is { } path)
        {
            JsonObject document = PosteriorJson.Verdict(table.Notices.With(table.Design.Notices));
            document["design"] = table.Description;
            PosteriorJson.Write(path, document, terminal);
        }
    }

    private protected InputFile OpenInput(RunOptions options, Terminal terminal)
    {
        UsageException.ThrowIfGiven(
            "is not for a survey with a design",
            ("totals", Totals),
            ("count-by", Input.CountBy)
        );
        CheckDraws(options);
        SettingList.CheckLimits(this);
        ReplicateColumns.Check(Design);
        CheckFiles(terminal);
        return new(Input, terminal, wantsHash: Report is not null);
    }
}
