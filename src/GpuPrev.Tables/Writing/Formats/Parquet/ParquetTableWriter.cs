using Parquet;
using Parquet.Schema;

namespace GpuPrev.Tables.Writing;

/// <summary>Parquet. Rows are taken apart into typed columns as they are added, and those are then moved whole.</summary>
internal sealed class ParquetTableWriter : TableWriter
{
    private const int GroupRows = 32_768;

    private readonly ParquetOptions _options = new();
    private readonly Column[] _columns;
    private readonly DataField[] _fields;
    private readonly ParquetCells[] _group;
    private readonly ParquetWriter _writer;

    public ParquetTableWriter(Stream stream, Column[] columns)
    {
        _columns = columns;
        _fields = [.. columns.Select(ParquetFields.Of)];
        _group = Array.ConvertAll(_fields, ParquetCells.Of);

        _writer = ParquetWriter.CreateAsync(new ParquetSchema(_fields), stream, _options).GetAwaiter().GetResult();
    }

    public override RowBlock NewBlock() => new Block(Array.ConvertAll(_fields, ParquetCells.Of));

    public override void Write(RowBlock block)
    {
        foreach ((ParquetCells ofGroup, ParquetCells ofBlock) in _group.Zip(((Block)block).Columns))
        {
            ofGroup.Take(ofBlock);
        }

        if (_group[0].Count >= GroupRows)
        {
            WriteGroup();
        }
    }

    public override void Finish()
    {
        if (_group[0].Count > 0)
        {
            WriteGroup();
        }

        _writer.DisposeAsync().AsTask().GetAwaiter().GetResult();
    }

    private void WriteGroup()
    {
        using ParquetRowGroupWriter group = _writer.CreateRowGroup();
        foreach ((Column column, ParquetCells cells) in _columns.Zip(_group))
        {
            // A result's digits are as good as random, so compressing them would only take time.
            _options.CompressionMethod =
                column.Kind == ColumnKind.Share ? CompressionMethod.None : CompressionMethod.Snappy;
            cells.Write(group);
        }
    }

    private sealed class Block(ParquetCells[] columns) : RowBlock
    {
        private int _next;

        public ParquetCells[] Columns => columns;

        public override void Text(ReadOnlySpan<char> text) => columns[_next++].Add(text);

        public override void Word(string word, byte[] ascii) =>
            ((TextCells)columns[_next++]).Add(word.AsMemory(), isPresent: true);

        public override void Number(double value) => Numbers(value);

        public override void Numbers(params ReadOnlySpan<double> values)
        {
            foreach (double value in values)
            {
                if (columns[_next] is ParsedCells<double> numbers)
                {
                    numbers.Add(value, isPresent: !double.IsNaN(value));
                }
                else
                {
                    columns[_next].Add(double.IsNaN(value) ? "" : Reading.Cells.Format(value));
                }

                _next++;
            }
        }

        public override void EndRow() => _next = 0;
    }
}
