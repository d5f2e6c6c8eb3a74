using GpuPrev.Backends;
using GpuPrev.Multitest;

namespace GpuPrev.Tables;

/// <summary>What a report of <c>multitest</c> shows.</summary>
internal sealed record MultitestFindings(MultitestProblem Problem, MultitestFit Fit, ShownRows Rows) : Findings;

/// <summary>Fits several tests without a gold standard to a table, as <c>gpuprev multitest</c> does.</summary>
/// <param name="input">The table, with a row for each subject or for each pattern of results.</param>
public sealed class MultitestJob(TableInput input) : Job
{
    /// <summary>The table.</summary>
    public TableInput Input { get; } = input ?? throw new ArgumentNullException(nameof(input));

    /// <summary>The tests, each named as its column of results is.</summary>
    public required IReadOnlyList<DiagnosticTest> Tests { get; init; }

    /// <summary>The column that says how many subjects a row stands for. By default, one.</summary>
    [Setting("count", SettingType.Column, "Column of counts", "How many subjects each row stands for. Default: one.")]
    public string? Count { get; init; }

    /// <summary>The columns whose labels make the populations. By default there is one.</summary>
    [Common.By(Help = "Give a prevalence for each value of these columns. They all share the tests.")]
    public IReadOnlyList<string> By { get; init; } = [];

    /// <summary>The rest of the model, and how to fit it.</summary>
    public MultitestOptions Options { get; init; } = new();

    /// <summary>A JSON file for the tests' figures and the patterns. By default they go to the terminal.</summary>
    [Common.Summary("Write the tests' figures, and the observed and expected patterns, here.")]
    public string? SummaryOutput { get; init; }

    /// <summary>A file for the chains' draws.</summary>
    [Common.Draws]
    public string? DrawsOutput { get; init; }

    /// <summary>A report to write as well.</summary>
    public Report? Report { get; init; }

    private protected override Report? ItsReport => Report;

    private protected override TableInput ItsInput => Input;

    private protected override JobOutcome Execute(Terminal terminal)
    {
        MultitestOptions options = terminal.Attach(Options);
        CheckFiles(terminal);
        options.Validate();
        MultitestProblem.CheckTests(Tests);

        using var file = new InputFile(Input, terminal, wantsHash: Report is not null);
        var table = new PatternTable(this, file);
        var problem = new MultitestProblem(table.Patterns, Tests, options with { InputNotices = table.Notices });
        terminal.Tell(NoticeCode.DataSummary, MultitestSummary.Describe(problem));

        using Engine engine = MultitestFitter.OpenEngine(problem);
        MultitestFit fit = MultitestFitter.Fit(engine, problem, terminal.ShowTrajectories, terminal.Cancellation);
        StatusCounts counts = FittedRows.Write(
            Output,
            Column.AfterLabels([.. By], [new("tested", ColumnKind.Number), .. FittedRows.Columns]),
            fit.Core.Rows,
            row => [.. table.LabelsOf(row), fit.Rows[row].Tested],
            terminal
        );
        MultitestSummary.Write(SummaryOutput, problem, fit, terminal);
        if (DrawsOutput is { } path)
        {
            DrawsFile.Write(path, [("", fit.Core.Draws!)], terminal);
        }

        Report?.Write(
            new MultitestFindings(problem, fit, Shown(fit, table)),
            new(CommandLine, terminal)
            {
                Backend = engine.Description,
                Seed = options.Seed,
                InputHash = file.Sha256,
            }
        );
        return counts.Conclude(terminal, fit.Core.Notices);
    }

    private ShownRows Shown(MultitestFit fit, PatternTable table)
    {
        var shown = new ShownRows(By);
        foreach ((int number, MultitestRow row) in fit.Rows.Index())
        {
            shown.Add(table.LabelsOf(number), default, [row.Estimate]);
        }

        return shown;
    }
}
