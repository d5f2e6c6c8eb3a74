namespace GpuPrev.Tables.Writing;

/// <summary>
/// The table of a model that is fitted as a whole: some cells of its own, and then a Bayesian result.
/// </summary>
internal static class FittedRows
{
    private static readonly ResultColumns Results = new(hasPosterior: true, hasPValue: false, hasOneSidedPValue: false);

    public static Column[] Columns => [.. Results.Columns, .. RankColumns];

    /// <summary>The last columns of every result whose draws were kept.</summary>
    public static Column[] RankColumns => Column.List("ess_bulk ess_tail");

    public static object?[] RankCells(PosteriorSummary? posterior) =>
        [posterior?.BulkEffectiveDraws, posterior?.TailEffectiveDraws];

    public static StatusCounts Write(
        string? path,
        Column[] columns,
        IEnumerable<(object?[] Cells, Estimate Result)> rows,
        Terminal terminal
    )
    {
        using var output = new TableOutput(path, columns, terminal);
        var counts = new StatusCounts(terminal.Log);
        RowBlock block = output.NewBlock();
        foreach ((object?[] cells, Estimate result) in rows)
        {
            block.Cells(cells);
            Results.Write(block, result);
            block.Row(RankCells(result.Posterior));
            counts.Add(result.Notices);
        }

        output.Write(block);
        output.Commit();
        return counts;
    }
}
