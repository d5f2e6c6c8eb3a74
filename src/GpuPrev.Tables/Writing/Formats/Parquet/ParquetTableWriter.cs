using Parquet;
using Parquet.Schema;

namespace GpuPrev.Tables.Writing;

/// <summary>
/// Parquet. A column's type is fixed before its later cells are seen, so the input's columns are all text, which loses
/// nothing.
/// </summary>
internal sealed class ParquetTableWriter : ObjectTableWriter
{
    private const int GroupRows = 50_000;

    private readonly DataField[] _fields;
    private readonly Column[] _columns;
    private readonly ParquetWriter _writer;
    private readonly List<object?[]> _rows = [];

    public ParquetTableWriter(Stream stream, Column[] columns)
    {
        _columns = columns;
        string NameOf(Column column, int position) => column.Name.Length > 0 ? column.Name : $"column_{position + 1}";
        _fields =
        [
            .. columns.Select(
                (column, position) =>
                    new DataField(NameOf(column, position), column.IsComputed ? typeof(double?) : typeof(string))
            ),
        ];
        _writer = ParquetWriter.CreateAsync(new ParquetSchema(_fields), stream).GetAwaiter().GetResult();
    }

    public override void Finish()
    {
        WriteGroup();
        _writer.DisposeAsync().AsTask().GetAwaiter().GetResult();
    }

    protected override void Write(object?[] row)
    {
        _rows.Add(row);
        if (_rows.Count == GroupRows)
        {
            WriteGroup();
        }
    }

    private void WriteGroup()
    {
        if (_rows.Count == 0)
        {
            return;
        }

        using ParquetRowGroupWriter group = _writer.CreateRowGroup();
        for (int column = 0; column < _fields.Length; column++)
        {
            Task written = _columns[column].IsComputed
                ? group.WriteAsync<double>(
                    _fields[column],
                    _rows.Select(row => (double?)row[column]).ToArray().AsMemory()
                )
                : group.WriteAsync(_fields[column], _rows.ConvertAll(row => (string?)row[column]));
            written.GetAwaiter().GetResult();
        }

        _rows.Clear();
    }
}
