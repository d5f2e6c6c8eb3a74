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

    private protected override IEnumerable<string?> OtherInputs => Design.Censuses;

    private protected InputFile OpenInput(RunOptions options, Terminal terminal)
    {
        UsageException.ThrowIfGiven(
            "is not for a survey with a design",
            ("totals", Totals),
            ("count-by", Input.CountBy)
        );
        CheckDraws(options);
        CheckFiles(terminal);
        return new(Input, terminal, wantsHash: Report is not null);
    }
}
