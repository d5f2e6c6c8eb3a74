using GpuPrev.Comparisons;

namespace GpuPrev.Tables;

/// <summary>The table of <c>compare</c>.</summary>
internal static class ComparisonOutput
{
    public static StatusCounts Write(
        string? path,
        GroupIndex domains,
        string reference,
        PlacedComparison[] results,
        bool usesBayes,
        Terminal terminal
    )
    {
        Column[] ours = Column.List(
            "reference: measure: method: estimate lower upper status: note:"
                + (usesBayes ? " prob_greater% sd median prob_above% rhat ess mcse" : "")
                + " positive tested reference_positive reference_tested"
                + (usesBayes ? " ess_bulk ess_tail" : "")
        );
        object?[] CellsOf(PlacedComparison each) =>
            [
                .. domains.LabelsOf(each.Number),
                reference,
                .. CellsOfResult(each.Result),
                .. usesBayes ? CellsOfPosterior(each.Result) : [],
                each.Other.Positives.Count,
                each.Other.All.Count,
                each.Reference?.Positives.Count ?? 0,
                each.Reference?.All.Count ?? 0,
                .. usesBayes ? FittedRows.RankCells(each.Result.Posterior) : [],
            ];
        TableOutput.Write(path, Column.AfterLabels(domains.Headings, ours), terminal, results.Select(CellsOf));

        var counts = new StatusCounts(terminal.Log);
        Array.ForEach(results, each => counts.Add(each.Result.Notices));
        return counts;
    }

    private static object?[] CellsOfResult(Comparison result) =>
        [
            Text.Name(result.Measure),
            Text.Name(result.Method),
            result.Value,
            result.Lower,
            result.Upper,
            Text.Name(result.Status),
            result.Note ?? "",
        ];

    private static object?[] CellsOfPosterior(Comparison result) =>
        [
            result.ProbabilityGreater,
            result.Posterior?.StandardDeviation,
            result.Posterior?.Median,
            result.Posterior?.ProbabilityAbove,
            result.Posterior?.RHat,
            result.Posterior?.EffectiveDraws,
            result.Posterior?.MonteCarloError,
        ];
}
