using Parquet;
using Parquet.Schema;

namespace GpuPrev.Tables.Reading;

/// <summary>The flat columns of a Parquet file, one row group at a time. Their names are the first row.</summary>
internal sealed class ParquetSource : RowSource
{
    private const long MostCellsInGroup = 200_000_000;

    private readonly ParquetReader _reader;
    private readonly Stream _file;
    private readonly DataField[] _fields;
    private readonly ParquetColumn[] _columns;
    private int _group = -1;
    private int _rows;
    private int _row;
    private long _line;

    public ParquetSource(Stream stream, Action<Notice> tell)
    {
        Format = new(FileKind.Parquet);
        _file = stream;
        _reader = Guard(() => ParquetReader.CreateAsync(stream).GetAwaiter().GetResult());
        ParquetSchemaRepair repair = Guard(() => new ParquetSchemaRepair(_reader));
        if (repair.Nested.Count > 0)
        {
            tell(
                Notice.Remark(
                    NoticeCode.NestedColumns,
                    $"left out the nested Parquet columns {Wording.Quoted(repair.Nested)}; only flat columns are read"
                )
            );
        }

        if (_reader.Metadata!.Schema.Count == 1)
        {
            throw new UsageException("the Parquet file has no flat column; write the counts as plain columns");
        }

        _fields = Guard(() => _reader.Schema.GetDataFields());
        CheckWidth(_fields.Length, 1);
        _columns = Guard(() =>
            Array.ConvertAll(_fields, field => ParquetColumn.Of(field, repair.HalfPrecision.Contains(field.Name)))
        );
    }

    public override StoredType[] Types => Array.ConvertAll(_fields, each => new StoredType(each.ClrType, each));

    public override bool Read(RowChunk chunk)
    {
        if (_line == 0)
        {
            _line++;
            chunk.AddRow(_fields.Select(field => field.Name), _line);
            return true;
        }

        while (_row == _rows)
        {
            if (_group + 1 == _reader.RowGroupCount)
            {
                return false;
            }

            (_rows, _row) = (Guard(ReadGroup), 0);
        }

        _line++;
        for (int column = 0; column < _columns.Length; column++)
        {
            ReadOnlySpan<char> text = _columns[column].Next();
            CheckCell(text.Length, _line, column);
            chunk.Add(text);
        }

        _row++;
        chunk.EndRow(_line);
        return true;
    }

    public override void Dispose() => _reader.DisposeAsync().AsTask().GetAwaiter().GetResult();

    private static TResult Guard<TResult>(Func<TResult> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not UsageException)
        {
            throw new UsageException(
                $"cannot read the Parquet file ({error.GetBaseException().Message.TrimEnd('.')}); "
                    + "write it again, or as CSV",
                error
            );
        }
    }

    /// <returns>How many rows it has.</returns>
    private int ReadGroup()
    {
        _group++;
        using ParquetRowGroupReader group = _reader.OpenRowGroupReader(_group);
        if (group.RowCount * _fields.Length > MostCellsInGroup)
        {
            throw new UsageException(
                $"a Parquet row group holds more than {MostCellsInGroup} cells; write the file with smaller row groups"
            );
        }

        foreach ((DataField field, ParquetColumn column) in _fields.Zip(_columns))
        {
            ParquetChecksums.Verify(_file, group.GetMetadata(field)!.MetaData!);
            column.Load(group, (int)group.RowCount);
        }

        return (int)group.RowCount;
    }
}
