using System.Buffers.Binary;
using System.Globalization;
using Parquet;
using Parquet.Schema;

namespace GpuPrev.Tables.Reading;

/// <summary>One column of a Parquet file, which holds one row group at a time and gives its cells in order.</summary>
internal abstract class ParquetColumn
{
    /// <param name="field">The column.</param>
    /// <param name="isHalf">Whether its pairs of bytes are 16-bit numbers.</param>
    public static ParquetColumn Of(DataField field, bool isHalf)
    {
        Type type = field.ClrType;
        return type switch
        {
            _ when type == typeof(long) => new Numbers<long>(field),
            _ when type == typeof(int) => new Numbers<int>(field),
            _ when type == typeof(double) => new Numbers<double>(field),
            _ when type == typeof(string) || type == typeof(ReadOnlyMemory<char>) => new Texts(field),
            _ when type == typeof(byte[]) || type == typeof(ReadOnlyMemory<byte>) => new Blobs(field, isHalf),
            _ => (ParquetColumn)Activator.CreateInstance(typeof(Values<>).MakeGenericType(type), field)!,
        };
    }

    public abstract void Load(ParquetRowGroupReader group, int rows);

    /// <summary>The next cell's text, which lasts until the one after it is taken.</summary>
    public abstract ReadOnlySpan<char> Next();

    /// <summary>The file has only the values that are not null, and a definition level of 1 in their rows.</summary>
    private class Values<TValue>(DataField field) : ParquetColumn
        where TValue : struct
    {
        private readonly bool _hasLevels = field.MaxDefinitionLevel > 0;
        private TValue[] _values = [];
        private int[] _levels = [];
        private int _nextRow;
        private int _nextValue;

        public override void Load(ParquetRowGroupReader group, int rows)
        {
            if (_values.Length < rows)
            {
                _values = new TValue[rows];
                _levels = new int[_hasLevels ? rows : 0];
            }

            Memory<int>? levels = _hasLevels ? new Memory<int>(_levels, 0, rows) : default(Memory<int>?);
            group.ReadRawAsync(field, _values.AsMemory(0, rows), levels, null).AsTask().GetAwaiter().GetResult();
            (_nextRow, _nextValue) = (0, 0);
        }

        public override ReadOnlySpan<char> Next() =>
            _hasLevels && _levels[_nextRow++] == 0 ? default : Format(_values[_nextValue++]);

        protected virtual ReadOnlySpan<char> Format(TValue value) => Cells.Format(value);
    }

    /// <summary>The commonest types, which make no string.</summary>
    private sealed class Numbers<TValue>(DataField field) : Values<TValue>(field)
        where TValue : struct, ISpanFormattable
    {
        private readonly char[] _text = new char[NumberText.MostBytes];

        protected override ReadOnlySpan<char> Format(TValue value)
        {
            value.TryFormat(_text, out int length, default, CultureInfo.InvariantCulture);
            return _text.AsSpan(0, length);
        }
    }

    private sealed class Texts(DataField field) : ParquetColumn
    {
        private string?[] _texts = [];
        private int _next;

        public override void Load(ParquetRowGroupReader group, int rows)
        {
            (_texts, _next) = (new string[rows], 0);
            group.ReadAsync(field, _texts.AsMemory()).AsTask().GetAwaiter().GetResult();
        }

        public override ReadOnlySpan<char> Next() => _texts[_next++];
    }

    private sealed class Blobs(DataField field, bool isHalf) : ParquetColumn
    {
        private byte[]?[] _blobs = [];
        private int _next;

        public override void Load(ParquetRowGroupReader group, int rows)
        {
            (_blobs, _next) = (new byte[rows][], 0);
            group.ReadAsync(field, _blobs.AsMemory()).AsTask().GetAwaiter().GetResult();
        }

        public override ReadOnlySpan<char> Next()
        {
            byte[]? blob = _blobs[_next++];
            return Cells.Format(
                isHalf && blob is not null ? (double)BinaryPrimitives.ReadHalfLittleEndian(blob) : blob
            );
        }
    }
}
