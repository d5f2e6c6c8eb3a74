namespace GpuPrev.Tables.Reading;

/// <summary>A table without the rows that would count persons twice, or with those rows marked.</summary>
internal sealed class SubtotalRows(RowSource rows, FoundTotals found, bool keepsMarked) : RowFilter(rows)
{
    private static readonly RowProblem Mark = new([
        Notice.Remark(NoticeCode.TotalRow, "left out of the total, since other rows count the same persons"),
    ]);

    private readonly HashSet<long> _leftOut = [.. found.LeftOut.SelectMany(candidate => candidate.Lines)];

    /// <summary>
    /// Reads the whole table to find them, unless its rows are persons, it is long and has no labels, or the user has said to
    /// keep every row.
    /// </summary>
    /// <param name="table">The table.</param>
    /// <param name="sums">How its rows will be put together.</param>
    /// <param name="keepsMarked">Whether such rows stay, to be scored each on its own.</param>
    public static TableReader WithoutTotals(TableReader table, Summation sums, bool keepsMarked = false)
    {
        if (!table.Roles.ContainsKey(Role.Positive) || table.Input.Subtotals == Subtotals.Keep)
        {
            return table;
        }

        if (table.Input.Subtotals != Subtotals.Drop && !new RowLabels(table, sums).MayMarkTotals)
        {
            var head = new RowChunk();
            while (head.Count <= SubtotalSearch.MostRowsUnlabelled && table.Read(head)) { }

            var whole = new BufferedSource(head, table);
            if (head.Count > SubtotalSearch.MostRowsUnlabelled)
            {
                return table.Through(new SingleTable(whole));
            }

            table = table.Through(whole);
        }

        var spool = new RowSpool(table);
        try
        {
            FoundTotals found = new SubtotalSearch(new(table, spool, sums)).Run();
            table.Context.Plan = table.Context.Plan! with { Totals = found };
            return table.Through(
                found.LeftOut.Count + found.Suspected.Count == 0 ? spool : new SubtotalRows(spool, found, keepsMarked)
            );
        }
        catch
        {
            spool.Dispose();
            throw;
        }
    }

    public static bool IsMarked(in Estimate result) => result.Notices.Has(NoticeCode.TotalRow);

    public override bool Read(RowChunk chunk)
    {
        int row = chunk.Count;
        while (Inner.Read(chunk))
        {
            if (!_leftOut.Contains(chunk.Line(row)))
            {
                if (found.Suspected.TryGetValue(chunk.Line(row), out Message? suspicion))
                {
                    // Scored on its own, such a row is sound: only a sum of it is not.
                    var doubt = new RowProblem([Notice.DoubtIf(!keepsMarked, NoticeCode.PossibleTotal, suspicion)]);
                    chunk.SetRemark(row, doubt.With(chunk.RemarkOf(row)));
                }

                return true;
            }

            if (keepsMarked)
            {
                chunk.SetRemark(row, Mark.With(chunk.RemarkOf(row)));
                return true;
            }

            chunk.Truncate(row);
        }

        return false;
    }
}
