namespace GpuPrev.Regression;

/// <summary>Looks for signs that a census and a sample do not label the same things alike.</summary>
internal static class CensusFit
{
    /// <exception cref="ArgumentException">They share no label of a term.</exception>
    public static IEnumerable<string> Doubts(RegressionProblem problem, IReadOnlyList<CensusCell> census)
    {
        string[] columns =
        [
            .. problem
                .Predictors.Where(predictor => !predictor.IsNumeric && predictor.Timeline is null)
                .Select(predictor => predictor.Term.Column)
                .Distinct()
                .Where(column => census.All(cell => cell.Values.ContainsKey(column))),
        ];
        string[] ofLabels = [.. columns.Select(column => OfLabels(column, problem.Sample, census)).OfType<string>()];
        return ofLabels.Length > 0 ? ofLabels : OfCells(columns, problem.Sample, census);
    }

    private static string Quoted(IEnumerable<string> labels) => Text.Some([.. labels.Select(label => $"'{label}'")], 4);

    private static string? OfLabels(string column, RegressionCell[] sample, IReadOnlyList<CensusCell> census)
    {
        string[] sampled = [.. sample.Select(cell => cell.Values[column]).Distinct()];
        string[] counted = [.. census.Select(cell => cell.Values[column]).Distinct()];
        string[] onlySampled = [.. sampled.Except(counted)];
        string[] onlyCounted = [.. counted.Except(sampled)];
        Require.That(
            onlySampled.Length < sampled.Length,
            $"the census and the sample share no label in column '{column}': the census has {Quoted(counted)}, and the sample {Quoted(sampled)}"
        );
        return (onlySampled, onlyCounted) switch
        {
            ([], _) => null,
            (_, []) => $"the census lacks {column} {Quoted(onlySampled)}, so the prevalences leave them out",
            _ =>
                $"in column '{column}' only the sample has {Quoted(onlySampled)}, and only the census {Quoted(onlyCounted)}: if they are the same, label them alike",
        };
    }

    private static IEnumerable<string> OfCells(
        string[] columns,
        RegressionCell[] sample,
        IReadOnlyList<CensusCell> census
    )
    {
        string CellOf(IReadOnlyDictionary<string, string> values) =>
            string.Join(" / ", columns.Select(column => values[column]));
        if (
            sample.Select(cell => CellOf(cell.Values)).Except(census.Select(cell => CellOf(cell.Values))).ToArray()
            is [_, ..] absent
        )
        {
            yield return $"the census has no row for {Quoted(absent)}, where the sample has persons, so the prevalences leave them out";
        }
    }
}
