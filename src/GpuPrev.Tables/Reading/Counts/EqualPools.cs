namespace GpuPrev.Tables.Reading;

/// <summary>The one size of a table's pools, for a command that takes no others.</summary>
internal sealed class EqualPools
{
    private readonly TableReader _table;
    private readonly int _column;
    private readonly CellReader _cells;
    private long _firstLine;

    /// <param name="table">The rows.</param>
    /// <param name="stated">The size, if a setting gives it.</param>
    public EqualPools(TableReader table, int? stated)
    {
        _table = table;
        _column = table.ColumnOf(Role.PoolSize);
        _cells = new(table, [_column]);
        Size = stated;
        if (table.ColumnOf(Role.Pools) >= 0)
        {
            throw Unequal("a group has pools of several sizes");
        }
    }

    /// <summary>Null if the rows are not pools.</summary>
    public int? Size { get; private set; }

    /// <summary>For a row that has a result.</summary>
    public void Read(RowChunk rows, int row)
    {
        if (_column < 0)
        {
            return;
        }

        int size = PoolColumns.SizeIn(_table, _cells, rows, row);
        (Size, _firstLine) = Size is null ? (size, rows.Line(row)) : (Size, _firstLine);
        if (size != Size)
        {
            throw Unequal($"line {rows.Line(row)} has pools of {size}, and line {_firstLine} of {Size}");
        }
    }

    private static UsageException Unequal(string fault) =>
        new(
            $"{fault}, but this command needs one size; 'gpuprev regress' takes pools of any sizes, with the same {Setting("column", "pool_size=NAME")}"
        );
}
