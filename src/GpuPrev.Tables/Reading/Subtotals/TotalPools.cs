namespace GpuPrev.Tables.Reading;

/// <summary>
/// A file of single pools, without its totals. A total of one positive, or none, reads as a pool's result, so such a
/// row is known by its label and by a size above that of every pool so far.
/// </summary>
internal sealed class TotalPools : RowFilter
{
    private readonly TableReader _table;
    private readonly CellReader _cells;
    private readonly int _sizeColumn;
    private readonly int[] _labelColumns;
    private long _largest;

    public TotalPools(TableReader table)
        : base(table)
    {
        _table = table;
        _sizeColumn = table.Roles[Role.PoolSize];
        _cells = new(table, [_sizeColumn]);

        // "All" tells nothing in a column that says so on most rows.
        bool Tells(int column) =>
            2 * Enumerable.Range(0, table.Sample.Count).Count(row => IsTotal(table.Sample[row, column]))
            <= table.Sample.Count;
        _labelColumns =
            table.Input.Subtotals == Subtotals.Keep
                ? []
                : [.. Enumerable.Range(0, table.Header.Length).Except(table.Roles.Values).Where(Tells)];
    }

    public override bool Read(RowChunk chunk)
    {
        int row = chunk.Count;
        while (Inner.Read(chunk))
        {
            RowProblem? problem = null;
            long size = _cells.Count(chunk, row, _sizeColumn, ref problem);
            if (size <= _largest || !HasTotalLabel(chunk, row))
            {
                _largest = Math.Max(_largest, size);
                return true;
            }

            string doubt = $"line {chunk.Line(row)} looks like a total of other pools";
            _table.Terminal.Tell(
                NoticeCode.TotalsLeftOut,
                _table.Input.Subtotals == Subtotals.Drop
                    ? $"{doubt}, and is left out"
                    : throw UsageException.Asking(
                        doubt,
                        new Alternative("it is one", Setting("subtotals", "drop"))
                        {
                            Outcome = "such rows are left out",
                        },
                        new Alternative("it is a pool", Setting("subtotals", "keep"))
                        {
                            Outcome = $"it is one pool of {size}",
                        }
                    )
            );
            chunk.Truncate(row);
        }

        return false;
    }

    private static bool IsTotal(ReadOnlySpan<char> label) => TotalWords.KindOf(label) == LabelKind.Total;

    private bool HasTotalLabel(RowChunk rows, int row) =>
        Array.Exists(_labelColumns, column => IsTotal(rows[row, column]));
}
