namespace GpuPrev.Regression;

/// <summary>Looks for signs that a census and a sample do not describe the same population.</summary>
internal sealed class CensusFit(RegressionProblem problem, IReadOnlyList<CensusCell> census)
{
    private readonly CensusCell[] _peopled = [.. census.Where(cell => cell.Population > 0)];

    /// <exception cref="ArgumentException">They share no label of a term.</exception>
    public NoticeList Notices()
    {
        string[] shared = Array.FindAll(problem.Data.Columns, column =>
            census.All(cell => cell.Values.ContainsKey(column))
        );
        string[] labelled = [.. shared.Intersect(problem.Terms.SelectMany(term => term.LabelColumns))];
        Notice?[] ofLabels = _peopled.Length == 0 ? [] : Array.ConvertAll(labelled, OfLabels);
        Notice?[] notices =
        [
            .. ofLabels,
            Array.TrueForAll(ofLabels, doubt => doubt is null) ? OfCells(labelled) : null,
            .. labelled.Where(column => !IsTime(column)).Select(OfLargeLabel),
            .. shared.Intersect(problem.SlopeTerms.SelectMany(term => term.Centres.Keys)).Select(OfRange),
        ];
        return NoticeList.Of(notices);
    }

    private static string Quoted(IEnumerable<string> labels) => Text.Some([.. labels.Select(label => $"'{label}'")], 4);

    private bool IsTime(string column) => problem.Data.Timelines.ContainsKey(column);

    private string[] Sampled(string column) => problem.Data.Sampled(column);

    private string[] Counted(string column) => [.. _peopled.Select(cell => cell.Values[column]).Distinct()];

    /// <summary>Whether a good part of the sample is of some kind.</summary>
    private bool AreMany(Func<RegressionCell, bool> isOfKind) =>
        problem.Sample.Where(isOfKind).Sum(cell => cell.Tested)
        >= Notice.MaterialShare * problem.Sample.Sum(cell => cell.Tested);

    /// <summary>A label that has a row to itself is no part of any other row.</summary>
    private bool IsAddedOver(string column) => !problem.Options.By.Contains(column);

    private Notice? OfLabels(string column)
    {
        (string[] sampled, string[] counted) = (Sampled(column), Counted(column));
        string[] onlySampled = [.. sampled.Except(counted)];
        string[] onlyCounted = !IsTime(column) ? [.. counted.Except(sampled)] : [];
        Require.That(
            onlySampled.Length < sampled.Length || IsTime(column),
            $"the census and the sample share no label in column '{column}': the census has {Quoted(counted)}, "
                + $"and the sample {Quoted(sampled)}"
        );
        return (onlySampled, onlyCounted) switch
        {
            ([], _) => null,
            (_, []) => Notice.DoubtIf(
                IsAddedOver(column) && AreMany(cell => onlySampled.Contains(cell.Values[column])),
                NoticeCode.CensusMismatch,
                $"the census has nobody for {column} {Quoted(onlySampled)}, so the prevalences leave them out: "
                    + "add them to it, or remove them from the sample",
                ("column", column)
            ),
            _ => Notice.Doubt(
                NoticeCode.CensusMismatch,
                $"in column '{column}' only the sample has {Quoted(onlySampled)}, "
                    + $"and only the census {Quoted(onlyCounted)}: if they are the same, label them alike",
                ("column", column)
            ),
        };
    }

    private Notice? OfCells(string[] columns)
    {
        string CellOf(IReadOnlyDictionary<string, string> values) =>
            string.Join(" / ", columns.Select(column => values[column]));
        HashSet<string> absent =
        [
            .. problem.Sample.Select(cell => CellOf(cell.Values)).Except(census.Select(cell => CellOf(cell.Values))),
        ];
        return absent.Count == 0
            ? null
            : Notice.DoubtIf(
                Array.Exists(columns, IsAddedOver) && AreMany(cell => absent.Contains(CellOf(cell.Values))),
                NoticeCode.CensusMismatch,
                $"the census has no row for {Quoted(absent)}, where the sample has persons, "
                    + "so the prevalences leave them out: add those rows",
                ("cells", absent.Count)
            );
    }

    /// <summary>
    /// A total that does not quite add up would be predicted as one more area, with half of the weight.
    /// </summary>
    private Notice? OfLargeLabel(string column)
    {
        const double MostShare = 0.4;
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
            ? Notice.DoubtIf(
                IsAddedOver(column),
                NoticeCode.CensusMismatch,
                $"{column} '{label}' has no sample, and {Text.Percent(share)} of the census: if it is a total, remove it",
                ("column", column),
                ("label", label),
                ("share", share)
            )
            : null;
    }

    private Notice? OfRange(string column)
    {
        const double MostBeyond = 0.25;
        double[] sampled = Array.ConvertAll(Sampled(column), label => Covariate.ValueOf(label));
        (double least, double most) = (sampled.Min(), sampled.Max());
        double Beyond(string label) => Math.Max(least - Covariate.ValueOf(label), Covariate.ValueOf(label) - most);
        return Counted(column).MaxBy(Beyond) is { } farthest && Beyond(farthest) > MostBeyond * (most - least)
            ? Notice.Doubt(
                NoticeCode.Extrapolated,
                Text.Of($"the census has {column} {farthest}, and the sample only {least} to {most}: ")
                    + "the slope is carried far beyond the data, so check the units, or cut the census to that range",
                ("column", column),
                ("least", least),
                ("most", most)
            )
            : null;
    }
}
