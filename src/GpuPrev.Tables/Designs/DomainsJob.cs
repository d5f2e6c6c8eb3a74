using GpuPrev.Designs;
using GpuPrev.Posterior;

namespace GpuPrev.Tables;

/// <summary>What a report of <c>survey</c> shows.</summary>
internal sealed record DomainFindings(
    DesignSettings Design,
    SampleTable Table,
    EstimateOptions Options,
    string[][] Labels,
    IReadOnlyList<DomainEstimate> Results
) : Findings;

/// <summary>
/// Estimates from a survey with weights, strata, clusters or a census, as <c>gpuprev survey</c> does.
/// </summary>
/// <param name="input">The table, with a row for each person, or for several who share a weight.</param>
public sealed class DomainsJob(TableInput input) : DesignJob(input)
{
    /// <summary>How to estimate. The methods may be melded, which is the default, Bayes and Lang-Reiczigel.</summary>
    public EstimateOptions Options { get; init; } = new();

    private protected override JobOutcome Execute(Terminal terminal)
    {
        EstimateOptions options = DomainScorer.Settle(terminal.Attach(Options));
        bool usesBayes = options.Methods!.Contains(Method.Bayes);
        if (!usesBayes)
        {
            UsageException.ThrowIfGiven(
                $"needs {Setting("method", "bayes")}",
                ("draws", DrawsOutput),
                ("threshold", options.Threshold)
            );
        }

        using InputFile file = OpenInput(options, terminal);
        var table = new SampleTable(this, file, between: null, options);
        DomainEstimate[] results = DomainScorer.Score(
            table.Design,
            table.Sensitivity,
            table.Specificity,
            options,
            terminal.Cancellation,
            out string backend
        );
        DomainEstimate WithInputNotices(DomainEstimate result, int place) =>
            result with
            {
                Estimate = result.Estimate.With(table.NoticesOf(place / options.ResultsPerSurvey)),
            };
        int[] order = table.Domains.InOrder();
        DomainEstimate[][] byDomain = [.. results.Select(WithInputNotices).Chunk(options.ResultsPerSurvey)];
        results = [.. order.SelectMany(domain => byDomain[domain])];
        string[][] labels = Array.ConvertAll(order, table.Domains.LabelsOf);
        string[] LabelsAt(int place) => labels[place / options.ResultsPerSurvey];
        StatusCounts counts = Write(results, LabelsAt, table.Domains.Headings, usesBayes, terminal);
        WriteDraws(results, options, terminal);
        WriteSummary(table, terminal);
        Report?.Write(
            new DomainFindings(Design, table, options, labels, results),
            new(CommandLine, terminal)
            {
                Backend = backend,
                Seed = usesBayes ? options.Seed : null,
                InputHash = file.Sha256,
            }
        );
        return counts.Conclude(terminal);
    }

    private StatusCounts Write(
        DomainEstimate[] results,
        Func<int, string[]> labelsAt,
        string[] headings,
        bool usesBayes,
        Terminal terminal
    )
    {
        var columns = new ResultColumns(usesBayes, hasPValue: false, hasOneSidedPValue: false);
        Column[] ours =
        [
            .. Column.List("positive tested"),
            .. columns.Columns,
            .. Column.List("apparent_se% effective_n df design_effect"),
        ];
        using var output = new TableOutput(Output, Column.AfterLabels(headings, ours), terminal);
        var counts = new StatusCounts(terminal.Log);
        RowBlock block = output.NewBlock();
        foreach ((int place, DomainEstimate result) in results.Index())
        {
            block.Cells([.. labelsAt(place), result.Positive, result.Tested]);
            columns.Write(block, result.Estimate);
            block.Row(
                result.ApparentError,
                result.EffectiveSize,
                result.Tested > 0 ? result.DegreesOfFreedom : null,
                result.DesignEffect
            );
            counts.Add(result.Estimate.Notices);
        }

        output.Write(block);
        output.Commit();

        return counts;
    }

    /// <summary>The names end in the domain's place in the output, if there are several.</summary>
    private void WriteDraws(DomainEstimate[] results, EstimateOptions options, Terminal terminal)
    {
        if (DrawsOutput is not { } path)
        {
            return;
        }

        const int ValuesPerEffectiveDraw = 3 * 3;
        DomainEstimate[] sampled = Array.FindAll(results, result => result.Estimate.Method == Method.Bayes);
        DrawsFile.CheckSize((long)sampled.Length * ValuesPerEffectiveDraw * options.EffectiveDraws);
        IEnumerable<(string, Draws)> fits = sampled
            .Index()
            .Where(each => each.Item.Estimate.Posterior?.EffectiveDraws > 0)
            .Select(each => (sampled.Length > 1 ? $"[{each.Index + 1}]" : "", RowDraws.Of(each.Item.Scored, options)));
        DrawsFile.Write(path, [.. fits], terminal);
    }
}
