using System.Globalization;
using System.Runtime.CompilerServices;
using Parquet;
using Parquet.Schema;

namespace GpuPrev.Tables.Writing;

/// <summary>Some cells of one Parquet column, as the file has them: the values that are not null, and which rows have one.</summary>
internal abstract class ParquetCells
{
    public abstract int Count { get; }

    /// <summary>Those of a type that <see cref="ParquetFields"/> gives.</summary>
    public static ParquetCells Of(DataField field)
    {
        Type type = field.ClrType;
        return type switch
        {
            _ when type == typeof(string) || type == typeof(ReadOnlyMemory<char>) => new TextCells(field),
            _ when type == typeof(double) => new ParsedCells<double>(field),
            _ when type == typeof(long) => new ParsedCells<long>(field),
            _ => (ParquetCells)Activator.CreateInstance(typeof(ParsedCells<>).MakeGenericType(type), field)!,
        };
    }

    /// <summary>Empty text is null.</summary>
    public abstract void Add(ReadOnlySpan<char> text);

    /// <summary>Moves all of another's cells to the end of these.</summary>
    public abstract void Take(ParquetCells other);

    /// <summary>Writes them, and empties this.</summary>
    public abstract void Write(ParquetRowGroupWriter group);
}

internal abstract class ParquetCells<TValue>(DataField field) : ParquetCells
    where TValue : struct
{
    private TValue[] _values = [];

    /// <summary>Parquet's definition levels: 1 for a value, and 0 for a null.</summary>
    private int[] _levels = [];
    private int _valueCount;
    private int _rows;

    public override int Count => _rows;

    protected DataField Field { get; } = field;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(TValue value, bool isPresent)
    {
        if (_rows == _levels.Length)
        {
            Grow(_rows + 1);
        }

        int level = isPresent ? 1 : 0;
        _values[_valueCount] = value;
        _valueCount += level;
        _levels[_rows++] = level;
    }

    public override void Take(ParquetCells other)
    {
        var taken = (ParquetCells<TValue>)other;
        if (_rows + taken._rows > _levels.Length)
        {
            Grow(_rows + taken._rows);
        }

        taken._values.AsSpan(0, taken._valueCount).CopyTo(_values.AsSpan(_valueCount));
        taken._levels.AsSpan(0, taken._rows).CopyTo(_levels.AsSpan(_rows));
        _valueCount += taken._valueCount;
        _rows += taken._rows;
        (taken._valueCount, taken._rows) = (0, 0);
    }

    public override void Write(ParquetRowGroupWriter group)
    {
        ReadOnlyMemory<TValue> values = _values.AsMemory(0, _valueCount);
        ReadOnlyMemory<int> levels = _levels.AsMemory(0, _rows);
        group.WriteAllPartsAsync(Field, values, levels, null, CancellationToken.None).GetAwaiter().GetResult();
        (_valueCount, _rows) = (0, 0);
    }

    private void Grow(int rows)
    {
        Array.Resize(ref _values, 2 * rows);
        Array.Resize(ref _levels, 2 * rows);
    }
}

/// <summary>Values that are read back from the text which <see cref="Cells.Format"/> made of them.</summary>
internal sealed class ParsedCells<TValue>(DataField field) : ParquetCells<TValue>(field)
    where TValue : struct, ISpanParsable<TValue>
{
    public override void Add(ReadOnlySpan<char> text)
    {
        TValue value = default;
        if (!text.IsEmpty && !TValue.TryParse(text, CultureInfo.InvariantCulture, out value))
        {
            throw new UsageException(
                $"column '{Field.Name}' now holds '{text.ToString()}', which its type cannot; leave out {Setting("keep-types")}"
            );
        }

        Add(value, isPresent: !text.IsEmpty);
    }
}

/// <summary>Texts are copied side by side into long arrays, so that none needs a string of its own.</summary>
internal sealed class TextCells(DataField field) : ParquetCells<ReadOnlyMemory<char>>(field)
{
    private const int StoreCharacters = 1 << 13;

    private char[] _store = [];
    private int _stored;

    public override void Add(ReadOnlySpan<char> text)
    {
        if (text.Length > _store.Length - _stored)
        {
            (_store, _stored) = (new char[Math.Max(StoreCharacters, text.Length)], 0);
        }

        text.CopyTo(_store.AsSpan(_stored));
        Add(new(_store, _stored, text.Length), isPresent: !text.IsEmpty);
        _stored += text.Length;
    }
}
