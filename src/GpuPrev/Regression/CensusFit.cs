namespace GpuPrev.Regression;

/// <summary>Looks for signs that a census and a sample do not describe the same population.</summary>
internal sealed class CensusFit(RegressionProblem problem, IReadOnlyList<CensusCell> census)
{
    private readonly CensusCell[] _peopled = [.. census.Where(cell => cell.Population > 0)];

    /// <exception cref="ArgumentException">They share no label of a term.</exception>
    public string[] Doubts()
    {
        Predictor[] shared = Array.FindAll(problem.Predictors, predictor =>
            census.All(cell => cell.Values.ContainsKey(predictor.Term.Column))
        );
        Predictor[] labelled =
        [
            .. shared.Where(predictor => !predictor.IsNumeric).DistinctBy(predictor => predictor.Term.Column),
        ];
        string?[] ofLabels = _peopled.Length == 0 ? [] : Array.ConvertAll(labelled, OfLabels);
        string?[] doubts =
        [
            .. ofLabels,
            Array.TrueForAll(ofLabels, doubt => doubt is null)
                ? OfCells(Array.ConvertAll(labelled, predictor => predictor.Term.Column))
                : null,
            .. labelled.Where(predictor => predictor.Timeline is null).Select(OfLargeLabel),
            .. shared.Where(predictor => predictor.IsNumeric).Select(OfRange),
        ];
        return [.. doubts.OfType<string>()];
    }

    private static string Quoted(IEnumerable<string> labels) => Text.Some([.. labels.Select(label => $"'{label}'")], 4);

    private string[] Sampled(string column) => [.. problem.Sample.Select(cell => cell.Values[column]).Distinct()];

    private string[] Counted(string column) => [.. _peopled.Select(cell => cell.Values[column]).Distinct()];

    private string? OfLabels(Predictor predictor)
    {
        string column = predictor.Term.Column;
        (string[] sampled, string[] counted) = (Sampled(column), Counted(column));
        string[] onlySampled = [.. sampled.Except(counted)];
        string[] onlyCounted = predictor.Timeline is null ? [.. counted.Except(sampled)] : [];
        Require.That(
            onlySampled.Length < sampled.Length || predictor.Timeline is not null,
            $"the census and the sample share no label in column '{column}': the census has {Quoted(counted)}, "
                + $"and the sample {Quoted(sampled)}"
        );
        return (onlySampled, onlyCounted) switch
        {
            ([], _) => null,
            (_, []) => $"the census has nobody for {column} {Quoted(onlySampled)}, so the prevalences leave them out",
            _ => $"in column '{column}' only the sample has {Quoted(onlySampled)}, "
                + $"and only the census {Quoted(onlyCounted)}: if they are the same, label them alike",
        };
    }

    private string? OfCells(string[] columns)
    {
        string CellOf(IReadOnlyDictionary<string, string> values) =>
            string.Join(" / ", columns.Select(column => values[column]));
        string[] absent =
        [
            .. problem.Sample.Select(cell => CellOf(cell.Values)).Except(census.Select(cell => CellOf(cell.Values))),
        ];
        return absent is []
            ? null
            : $"the census has no row for {Quoted(absent)}, where the sample has persons, so the prevalences leave them out";
    }

    /// <summary>
    /// A total that does not quite add up would be predicted as one more area, with half of the weight.
    /// </summary>
    private string? OfLargeLabel(Predictor predictor)
    {
        const double MostShare = 0.4;
        string column = predictor.Term.Column;
        HashSet<string> sampled = [.. Sampled(column)];
        (string label, double share) = _peopled
            .Where(cell => !sampled.Contains(cell.Values[column]))
            .GroupBy(
                cell => cell.Values[column],
                (label, cells) => (label, Population: cells.Sum(cell => cell.Population))
            )
            .DefaultIfEmpty()
            .MaxBy(each => each.Population);
        share /= _peopled.Sum(cell => cell.Population);
        return share > MostShare
            ? $"{column} '{label}' has no sample, and {Text.Percent(share)} of the census: if it is a total, remove it"
            : null;
    }

    private string? OfRange(Predictor predictor)
    {
        const double MostBeyond = 0.25;
        string column = predictor.Term.Column;
        double[] sampled = Array.ConvertAll(Sampled(column), label => predictor.EntryOf(label).Value);
        (double least, double most) = (sampled.Min(), sampled.Max());
        double Beyond(string label) =>
            Math.Max(least - predictor.EntryOf(label).Value, predictor.EntryOf(label).Value - most);
        return Counted(column).MaxBy(Beyond) is { } farthest && Beyond(farthest) > MostBeyond * (most - least)
            ? Text.Of(
                $"the census has {column} {farthest}, and the sample only {least} to {most}: the slope is carried far beyond the data"
            )
            : null;
    }
}
