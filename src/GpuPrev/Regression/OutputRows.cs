namespace GpuPrev.Regression;

/// <summary>A part of the population that gets a prevalence.</summary>
/// <param name="Labels">Its value in each of the columns that part the population.</param>
/// <param name="Cells">Its cells' logits, and their weights.</param>
/// <param name="Sample">The sample's cells in it, if the sample has those columns.</param>
internal sealed record OutputRow(string[] Labels, (Entry[] Entries, double Weight)[] Cells, RegressionCell[]? Sample);

/// <summary>Parts a census, or else the sample, into the rows of a regression's output.</summary>
internal static class OutputRows
{
    /// <exception cref="ArgumentException">The census does not fit the model.</exception>
    public static OutputRow[] Of(RegressionProblem problem, bool hasCensus)
    {
        IReadOnlyList<string> by = problem.Options.By;
        bool sampleHasRows = by.All(column =>
            Array.TrueForAll(problem.Sample, cell => cell.Values.ContainsKey(column))
        );
        Require.That(
            sampleHasRows || hasCensus,
            "with no census, the sample must have the columns that part the population"
        );
        string KeyOf(Func<string, string> valueIn) => string.Join('\0', by.Select(valueIn));
        ILookup<string, RegressionCell>? samples = sampleHasRows
            ? problem.Sample.ToLookup(cell => KeyOf(column => cell.Values[column]))
            : null;

        IEnumerable<PopulationPart> parts = problem.Data.Population.Parts;
        OutputRow RowOf(IGrouping<string, PopulationPart> row) =>
            new(
                [.. by.Select(row.First().ValueIn)],
                [.. row.Select(part => (problem.EntriesOf(part.ValueIn, isSampled: false), part.Weight))],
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
        string[] lacking = [.. problem.Options.By.Except(problem.Data.Columns)];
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
        int place = by.FindIndex(problem.Data.Timelines.ContainsKey);
        if (place < 0)
        {
            return rows;
        }

        Timeline times = problem.Data.Timelines[by[place]];
        return
        [
            .. rows.GroupBy(row => string.Join('\0', row.Labels.Where((_, column) => column != place)))
                .SelectMany(trend => trend.OrderBy(row => times.PlaceOf(row.Labels[place]))),
        ];
    }
}
