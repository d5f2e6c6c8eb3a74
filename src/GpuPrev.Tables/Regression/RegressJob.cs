using GpuPrev.Backends;
using GpuPrev.Regression;

namespace GpuPrev.Tables;

/// <summary>What a report of <c>regress</c> shows.</summary>
internal sealed record RegressionFindings(RegressionProblem Problem, RegressionFit Fit, bool HasCensus, RateScale Scale)
    : Findings;

/// <summary>Fits a multilevel regression to a table, and post-stratifies it, as <c>gpuprev regress</c> does.</summary>
/// <param name="input">The table, with a row for each person or for a cell of counts.</param>
public sealed class RegressJob(TableInput input) : SurveyJob(input)
{
    /// <summary>The model, and how to fit it.</summary>
    public required RegressionOptions Options { get; init; }

    /// <summary>
    /// A table with a column <c>population</c>, and the model's columns. Without it, the sample is the population.
    /// </summary>
    [Setting(
        "census",
        SettingType.InputFile,
        "Census",
        "A table of the model's columns and their population. Default: the sample's own make-up."
    )]
    public string? Census { get; init; }

    /// <summary>
    /// The column of sampling weights. Each of the model's cells counts as its weighted share of Kish's effective size.
    /// </summary>
    [Setting(
        "weight",
        SettingType.Column,
        "Sampling weight",
        "Each person's sampling weight. With no census, the weights' sums are the populations."
    )]
    public string? Weight { get; init; }

    /// <summary>For <c>spatial</c>: a table whose first two columns are pairs of areas that touch.</summary>
    [Setting(
        "neighbours",
        SettingType.InputFile,
        "Neighbours",
        "For spatial(AREA): pairs of areas that touch, in the first two columns. Default: found from the map."
    )]
    public string? Neighbours { get; init; }

    /// <summary>For <c>spatial</c>: the map from which the neighbours are found, if nothing else gives them.</summary>
    public IAreaShapes? Map { get; init; }

    /// <summary>How many samples each pool holds, if the rows are pools of one size.</summary>
    [Common.PoolSize]
    public int? PoolSize { get; init; }

    /// <summary>A screen and the report show prevalences as cases among this many. Files keep the proportions.</summary>
    [Common.Per]
    public int Per { get; init; } = RateScale.Percent.Per;

    /// <summary>
    /// A JSON file for the parameters, the odds ratios and the effects. By default the first two go to the terminal.
    /// </summary>
    [Common.Summary("Write the parameters, the odds ratios and the effects here.")]
    public string? SummaryOutput { get; init; }

    internal RateScale Scale => new(Per);

    private protected override IEnumerable<string?> OtherInputs => [Census, Neighbours];

    private protected override JobOutcome Execute(Terminal terminal)
    {
        RegressionOptions options = terminal.Attach(Options) with { KeepsRowDraws = DrawsOutput is not null };
        using InputFile file = OpenInput(options, terminal);
        RegressionProblem problem = ReadProblem(file, options, terminal);
        terminal.Tell(NoticeCode.DataSummary, RegressionSummary.Describe(problem));

        using Engine engine = RegressionFitter.OpenEngine(problem);
        RegressionFit fit = RegressionFitter.Fit(engine, problem, terminal.ShowTrajectories, terminal.Cancellation);
        StatusCounts counts = RegressionRows.Write(this, fit, terminal);
        RegressionSummary.Write(SummaryOutput, fit, terminal);
        if (DrawsOutput is { } path)
        {
            DrawsFile.Write(path, [("", fit.Core.Draws!), ("", fit.RowDraws!)], terminal);
        }

        Report?.Write(
            new RegressionFindings(problem, fit, HasCensus: Census is not null, Scale),
            new(CommandLine, terminal)
            {
                Backend = engine.Description,
                Seed = options.Seed,
                InputHash = file.Sha256,
            }
        );
        return counts.Conclude(terminal, fit.Core.Notices);
    }

    private RegressionProblem ReadProblem(InputFile file, RegressionOptions options, Terminal terminal)
    {
        var table = new RegressionTable(this, file);
        RegressionCell[] sample = [.. table.Sample()];
        CensusCell[]? census = table.Census();
        options = options with { InputNotices = table.Notices, References = table.References };
        if (table.Areas is not { } column)
        {
            UsageException.ThrowIfGiven(
                "needs a term spatial(AREA) in the model",
                ("neighbours", Neighbours),
                ("map", Report is null ? Map : null)
            );
        }
        else if (Neighbours is not null || (Map is not null && options.Neighbours is null))
        {
            IEnumerable<string?> inCensus = census?.Select(cell => cell.Values.GetValueOrDefault(column.Name)) ?? [];
            var names = new AreaNames(
                column,
                sample.Select(cell => cell.Values[column.Name]).Concat(inCensus.OfType<string>())
            );
            options = options with
            {
                Neighbours = names.Respelled(
                    Neighbours is null ? Map!.Neighbours(terminal) : NeighbourFile.Read(Neighbours, terminal, names.Has)
                ),
            };
        }

        return new(sample, census, table.Sensitivity, table.Specificity, options);
    }

    private InputFile OpenInput(RegressionOptions options, Terminal terminal)
    {
        CheckFiles(terminal);
        options.Validate();
        UsageException.ThrowIfGiven("is not for a regression", ("totals", Totals), ("count-by", Input.CountBy));
        CheckDraws(options);
        return new(Input, terminal, wantsHash: Report is not null);
    }
}
