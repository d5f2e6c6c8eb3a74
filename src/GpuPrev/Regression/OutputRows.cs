namespace GpuPrev.Regression;

/// <summary>A part of the population that gets a prevalence.</summary>
/// <param name="Labels">Its value in each of the columns that part the population.</param>
/// <param name="Cells">Its cells' logits, and their weights.</param>
/// <param name="Sample">The sample's cells in it, if the sample has those columns.</param>
internal sealed record OutputRow(string[] Labels, (Entry[] Entries, double Weight)[] Cells, RegressionCell[]? Sample);

/// <summary>Parts a census, or else the sample, into the rows of a regression's output.</summary>
internal static class OutputRows
{
    private const int MostCells = 10_000_000;

    /// <exception cref="ArgumentException">The census does not fit the model.</exception>
    public static OutputRow[] Of(RegressionProblem problem, IReadOnlyList<CensusCell>? census)
    {
        IReadOnlyList<string> by = problem.Options.By;
        bool sampleHasRows = by.All(column =>
            Array.TrueForAll(problem.Sample, cell => cell.Values.ContainsKey(column))
        );
        Require.That(
            sampleHasRows || census is not null,
            "with no census, the sample must have the columns that part the population"
        );
        string KeyOf(Func<string, string> valueIn) => string.Join('\0', by.Select(valueIn));
        ILookup<string, RegressionCell>? samples = sampleHasRows
            ? problem.Sample.ToLookup(cell => KeyOf(column => cell.Values[column]))
            : null;

        IEnumerable<Part> parts = census is null
            ? problem.Sample.Select(cell => new Part(column => cell.Values[column], cell.Tested))
            : Completed(problem, census);
        OutputRow RowOf(IGrouping<string, Part> row) =>
            new(
                [.. by.Select(row.First().ValueIn)],
                [.. row.Select(part => (problem.EntriesOf(part.ValueIn), part.Weight))],
                samples?[row.Key].ToArray()
            );
        return InTimeOrder(
            problem,
            [.. parts.Where(part => part.Weight > 0).GroupBy(part => KeyOf(part.ValueIn)).Select(RowOf)]
        );
    }

    /// <summary>
    /// Rows that share a cell of the model cannot differ as they really do, and their limits leave that out. Provinces
    /// that are made of the model's districts share none.
    /// </summary>
    public static Notice? DoubtSharedCells(RegressionProblem problem)
    {
        string[] lacking = [.. problem.Options.By.Except(problem.Terms.Select(term => term.Column))];
        if (lacking.Length == 0)
        {
            return null;
        }

        static IEnumerable<string> CellsOf(OutputRow row) =>
            row.Cells.Select(cell => string.Join(' ', cell.Entries)).Distinct();
        HashSet<string> seen = [];
        return problem.Rows.SelectMany(CellsOf).All(seen.Add)
            ? null
            : Notice.Doubt(
                NoticeCode.ModelMisfit,
                $"too narrow: the model has no term for {string.Join(" or ", lacking.Select(column => $"'{column}'"))}, "
                    + $"so it takes that to make no difference: add a term if the sample has the column, "
                    + $"or else leave it out of {Setting("by")}"
            );
    }

    /// <summary>
    /// Rows stay in the order in which they first appear, but that those which differ only in time go by time.
    /// </summary>
    private static OutputRow[] InTimeOrder(RegressionProblem problem, OutputRow[] rows)
    {
        List<string> by = [.. problem.Options.By];
        if (
            Array.Find(problem.Terms, each => each.Timeline is not null && by.Contains(each.Column))
            is not { Timeline: { } times } walk
        )
        {
            return rows;
        }

        int place = by.IndexOf(walk.Column);
        return
        [
            .. rows.GroupBy(row => string.Join('\0', row.Labels.Where((_, column) => column != place)))
                .SelectMany(trend => trend.OrderBy(row => times.PlaceOf(row.Labels[place]))),
        ];
    }

    /// <summary>
    /// A time that the census lacks, or any column of the model that splits the rows, gets the whole census at each
    /// value.
    /// </summary>
    private static IEnumerable<Part> Completed(RegressionProblem problem, IReadOnlyList<CensusCell> census)
    {
        Require.That(
            census.All(cell => cell.Population >= 0 && double.IsFinite(cell.Population)),
            "a census's populations must be numbers, and none negative"
        );
        Require.That(census.Any(cell => cell.Population > 0), "the census has no population");
        IEnumerable<Part> parts = census.Select(cell => new Part(column => cell.Values[column], cell.Population));
        long count = census.Count;
        IEnumerable<string> needed = problem.Terms.Select(term => term.Column).Union(problem.Options.By);
        foreach (string column in needed.Where(column => !census.All(cell => cell.Values.ContainsKey(column))))
        {
            Term[] users = Array.FindAll(problem.Terms, term => term.Column == column);
            Timeline? times = Array.Find(users, user => user.Timeline is not null)?.Timeline;
            Require.That(
                times is not null || (users.Length > 0 && problem.Options.By.Contains(column)),
                $"the census has no column '{column}'; only a walk's time, "
                    + "or a column of the model that splits the rows, may be left out of it"
            );
            string[] values = times?.Labels ?? [.. problem.Sample.Select(cell => cell.Values[column]).Distinct()];
            count *= values.Length;
            Require.That(count <= MostCells, $"the census at each value of '{column}' has more than {MostCells} cells");
            parts = parts.SelectMany(
                _ => values,
                (part, value) => part with { ValueIn = name => name == column ? value : part.ValueIn(name) }
            );
        }

        return parts;
    }

    private sealed record Part(Func<string, string> ValueIn, double Weight);
}
