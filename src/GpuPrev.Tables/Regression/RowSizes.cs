namespace GpuPrev.Tables;

/// <summary>Reads each row's sampling weight and the size of its pools, for a regression.</summary>
internal sealed class RowSizes
{
    private readonly DesignColumns _design;
    private readonly CellReader _cells;
    private readonly TableReader _table;
    private readonly int _statedSize;

    public RowSizes(RegressJob job, TableReader table)
    {
        _table = table;
        _statedSize = job.PoolSize ?? 1;
        _design = new(table, new() { Weight = job.Weight });
        _cells = new(table, _design.Figures);
        _cells.ExpectMeasures(_design.Figures);
    }

    /// <summary>The column of weights, if there is one.</summary>
    public int[] Figures => _design.Figures;

    /// <summary>Null if it is blank, and the user has allowed that.</summary>
    public double? Weight(RowChunk rows, int row) => _design.Weight(_cells, rows, row);

    public int PoolSize(RowChunk rows, int row) =>
        _table.ColumnOf(Role.PoolSize) < 0 ? _statedSize : PoolColumns.SizeIn(_table, _cells, rows, row);
}
