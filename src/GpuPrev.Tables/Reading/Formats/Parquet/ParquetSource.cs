using System.Buffers.Binary;
using System.Reflection;
using Parquet;
using Parquet.Schema;

namespace GpuPrev.Tables.Reading;

/// <summary>The flat columns of a Parquet file, one row group at a time. Their names are the first row.</summary>
internal sealed class ParquetSource : RowSource
{
    private const long MostCellsInGroup = 200_000_000;

    private readonly ParquetReader _reader;
    private readonly Stream _file;
    private readonly HashSet<string> _halfPrecision;
    private readonly DataField[] _fields;
    private Func<int, object?>[] _columns = [];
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
        _halfPrecision = repair.HalfPrecision;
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
    }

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

            _columns = Guard(ReadGroup);
        }

        _line++;
        for (int column = 0; column < _columns.Length; column++)
        {
            string text = Cells.Format(_columns[column](_row));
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

    private static Func<int, object?> ReadValues<TValue>(ParquetRowGroupReader group, DataField field, int rows)
        where TValue : struct
    {
        if (field.IsNullable)
        {
            var optional = new TValue?[rows];
            group.ReadAsync<TValue>(field, optional.AsMemory()).AsTask().GetAwaiter().GetResult();
            return row => optional[row];
        }

        var values = new TValue[rows];
        group.ReadAsync<TValue>(field, values.AsMemory()).AsTask().GetAwaiter().GetResult();
        return row => values[row];
    }

    private Func<int, object?>[] ReadGroup()
    {
        _group++;
        using ParquetRowGroupReader group = _reader.OpenRowGroupReader(_group);
        if (group.RowCount * _fields.Length > MostCellsInGroup)
        {
            throw new UsageException(
                $"a Parquet row group holds more than {MostCellsInGroup} cells; write the file with smaller row groups"
            );
        }

        _rows = (int)group.RowCount;
        _row = 0;
        return Array.ConvertAll(_fields, field => ReadColumn(group, field));
    }

    /// <summary>Reads a column of the row group, and returns what gives its value in each row.</summary>
    private Func<int, object?> ReadColumn(ParquetRowGroupReader group, DataField field)
    {
        ParquetChecksums.Verify(_file, group.GetMetadata(field)!.MetaData!);
        if (field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>))
        {
            string?[] texts = new string[_rows];
            group.ReadAsync(field, texts.AsMemory()).AsTask().GetAwaiter().GetResult();
            return row => texts[row];
        }

        if (field.ClrType == typeof(byte[]) || field.ClrType == typeof(ReadOnlyMemory<byte>))
        {
            byte[]?[] blobs = new byte[_rows][];
            group.ReadAsync(field, blobs.AsMemory()).AsTask().GetAwaiter().GetResult();
            bool isHalf = _halfPrecision.Contains(field.Name);
            return row =>
                isHalf && blobs[row] is { } pair ? (double)BinaryPrimitives.ReadHalfLittleEndian(pair) : blobs[row];
        }

        MethodInfo read = typeof(ParquetSource).GetMethod(
            nameof(ReadValues),
            BindingFlags.NonPublic | BindingFlags.Static
        )!;
        return (Func<int, object?>)read.MakeGenericMethod(field.ClrType).Invoke(null, [group, field, _rows])!;
    }
}
