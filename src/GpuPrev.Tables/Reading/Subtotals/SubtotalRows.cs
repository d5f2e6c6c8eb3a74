namespace GpuPrev.Tables.Reading;

/// <summary>A table without the rows that would count persons twice, or with those rows marked.</summary>
internal sealed class SubtotalRows(RowSource rows, FoundTotals found, bool keepsMarked) : RowFilter(rows)
{
    private static readonly RowProblem Mark = new([
        Notice.Remark(NoticeCode.TotalRow, "left out of the total, since other rows count the same persons"),
    ]);

    /// <summary>Reads the whole table to find them, unless the user has said to keep every row.</summary>
    /// <param name="table">A table with plain counts.</param>
    /// <param name="sums">How its rows will be put together.</param>
    /// <param name="input">The user's settings.</param>
    /// <param name="terminal">For messages.</param>
    /// <param name="keepsMarked">Whether such rows stay, to be scored each on its own.</param>
    public static TableReader Find(
        TableReader table,
        Summation sums,
        TableInput input,
        Terminal terminal,
        bool keepsMarked = false
    )
    {
        if (input.Subtotals == Subtotals.Keep)
        {
            return table;
        }

        var spool = new RowSpool(table);
        try
        {
            FoundTotals found = new SubtotalSearch(table, spool, sums, input, terminal).Run();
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
            if (!found.LeftOut.Contains(chunk.Line(row)))
            {
                if (found.Suspected.TryGetValue(chunk.Line(row), out string? suspicion))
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
