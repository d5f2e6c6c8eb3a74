using GpuPrev.Backends;
using GpuPrev.Regression;

namespace GpuPrev.Tables;

/// <summary>What a report of <c>regress</c> shows.</summary>
internal sealed record RegressionFindings(RegressionProblem Problem, RegressionFit Fit, bool HasCensus) : Findings;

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
    /// A JSON file for the parameters, the odds ratios and the effects. By default the first two go to the terminal.
    /// </summary>
    [Common.Summary("Write the parameters, the odds ratios and the effects here.")]
    public string? SummaryOutput { get; init; }

    private protected override IEnumerable<string?> OtherInputs => [Census];

    private protected override JobOutcome Execute(Terminal terminal)
    {
        RegressionOptions options = terminal.Attach(Options) with { KeepsRowDraws = DrawsOutput is not null };
        using InputFile file = OpenInput(options, terminal);
        var table = new RegressionTable(this, file);
        var problem = new RegressionProblem(
            table.Sample(),
            table.Census(),
            table.Sensitivity,
            table.Specificity,
            options with
            {
                InputNotices = table.Notices,
            }
        );
        terminal.Tell(NoticeCode.DataSummary, RegressionSummary.Describe(problem));

        using Engine engine = RegressionFitter.OpenEngine(problem);
        RegressionFit fit = RegressionFitter.Fit(engine, problem, terminal.ShowTrajectories, terminal.Cancellation);
        StatusCounts counts = FittedRows.Write(
            Output,
            Column.AfterLabels([.. Options.By], [.. Column.List("positive tested"), .. FittedRows.Columns]),
            fit.Core.Rows,
            row => [.. fit.Rows[row].Labels, fit.Rows[row].Positive, fit.Rows[row].Tested],
            terminal
        );
        RegressionSummary.Write(SummaryOutput, fit, terminal);
        if (DrawsOutput is { } path)
        {
            DrawsFile.Write(path, [("", fit.Core.Draws!), ("", fit.RowDraws!)], terminal);
        }

        Report?.Write(
            new RegressionFindings(problem, fit, HasCensus: Census is not null),
            new(CommandLine, terminal)
            {
                Backend = engine.Description,
                Seed = options.Seed,
                InputHash = file.Sha256,
            }
        );
        return counts.Conclude(terminal, fit.Core.Notices);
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
