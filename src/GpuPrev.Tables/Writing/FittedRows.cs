namespace GpuPrev.Tables.Writing;

/// <summary>The table of a model that is fitted as a whole: some cells of its own, and then a Bayesian result.</summary>
internal static class FittedRows
{
    public static ResultColumns Results { get; } = new(hasPosterior: true, hasPValue: false, hasOneSidedPValue: false);

    /// <summary>These follow the model's own first cells.</summary>
    public static Column[] Columns => [.. Results.Columns, .. Column.List("ess_bulk ess_tail")];

    public static object?[] RankCells(PosteriorSummary? posterior) =>
        [posterior?.BulkEffectiveDraws, posterior?.TailEffectiveDraws];

    /// <param name="path">The file.</param>
    /// <param name="columns">All of its columns.</param>
    /// <param name="results">The rows' results.</param>
    /// <param name="cellsBefore">Gives the cells that come before a row's result.</param>
    /// <param name="terminal">For messages.</param>
    /// <param name="cellsAfter">Gives any that come after it.</param>
    public static StatusCounts Write(
        string? path,
        Column[] columns,
        IReadOnlyList<Estimate> results,
        Func<int, object?[]> cellsBefore,
        Terminal terminal,
        Func<int, object?[]>? cellsAfter = null
    )
    {
        using var output = new TableOutput(path, columns, terminal);
        var counts = new StatusCounts(terminal.Log);
        RowBlock block = output.NewBlock();
        foreach ((int row, Estimate result) in results.Index())
        {
            block.Cells(cellsBefore(row));
            Results.Write(block, result);
            block.Row([.. RankCells(result.Posterior), .. cellsAfter?.Invoke(row) ?? []]);
            counts.Add(result.Notices);
        }

        output.Write(block);
        output.Commit();
        return counts;
    }
}
