namespace GpuPrev.Tables.Reading;

/// <summary>A table without the rows that would count persons twice, or with those rows marked.</summary>
internal sealed class SubtotalRows(RowSource rows, HashSet<long> lines, bool keepsMarked) : RowFilter(rows)
{
    /// <summary>How a marked row's note begins. Shards store it, and their merge knows such a row by it.</summary>
    public const string Note = "left out of the total, since other rows count the same persons";

    private static readonly RowProblem Mark = new(Status.Ok, Note);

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
            HashSet<long> lines = new SubtotalSearch(table, spool, sums, input, terminal).Run();
            return table.Through(lines.Count == 0 ? spool : new SubtotalRows(spool, lines, keepsMarked));
        }
        catch
        {
            spool.Dispose();
            throw;
        }
    }

    public static bool IsMarked(in Estimate result) => result.Note?.StartsWith(Note, StringComparison.Ordinal) == true;

    public override bool Read(RowChunk chunk)
    {
        int row = chunk.Count;
        while (Inner.Read(chunk))
        {
            if (!lines.Contains(chunk.Line(row)))
            {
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
