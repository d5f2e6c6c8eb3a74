namespace GpuPrev.Tables;

/// <summary>Fits a table's groups together, as <c>gpuprev hierarchy</c> does. The table is held in memory.</summary>
/// <param name="input">The table.</param>
public sealed class HierarchyJob(TableInput input) : SurveyJob(input)
{
    /// <summary>The model. Its sensitivity and specificity give way to the job's, or to the table's.</summary>
    public HierarchyOptions Options { get; init; } = new() { Sensitivity = 1, Specificity = 1 };

    /// <summary>Columns whose values each get an independent hierarchy.</summary>
    [Common.By(Help = "Fit a separate hierarchy for each value of these columns.")]
    public IReadOnlyList<string> By { get; init; } = [];

    /// <summary>How many samples each pool holds, if the counts are of pools.</summary>
    [Common.PoolSize]
    public int? PoolSize { get; init; }

    /// <summary>
    /// A JSON file for the shared parameters and the predictions. By default they go to the terminal.
    /// </summary>
    [Common.Summary("Write the shared parameters and the predictions here.")]
    public string? SummaryOutput { get; init; }

    /// <inheritdoc cref="EstimateJob.KeepsTypes"/>
    [Common.KeepTypes]
    public bool KeepsTypes { get; init; }

    private protected override JobOutcome Execute(Terminal terminal)
    {
        CheckFiles(terminal);
        Options.Validate();
        SettingList.CheckLimits(this);
        CheckDraws(Options);
        using var file = InputFile.Of(Input, terminal, wantsHash: Report is not null);
        var layout = new SurveyLayout(this, terminal)
        {
            FitBy = By,
            Threads = Options.Threads,
            OptionalRoles = [Role.PoolSize],
            SettledRoles = PoolSize is null ? [] : [Role.PoolSize],
        };
        using var table = new SurveyTable(layout.Open(file), this, poolSize: PoolSize);
        TableOutput.CheckKeptTypes(KeepsTypes, table.Table, Output);
        return new HierarchyRun(this, table, terminal).Fit(file?.Sha256);
    }
}
