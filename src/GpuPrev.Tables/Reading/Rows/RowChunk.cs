using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GpuPrev.Tables.Reading;

/// <summary>Some rows of text cells, packed into two reusable arrays. Rows may differ in width.</summary>
internal sealed class RowChunk
{
    /// <summary>How many rows to read at once, where nothing else decides.</summary>
    public const int UsualRows = 2048;

    private const int FullCharacters = 4 << 20;
    private const int NoMoreRemarks = -1;

    private char[] _text = new char[256];
    private int[] _cellEnds = new int[64];
    private int[] _rowEnds = new int[16];
    private long[] _lines = new long[16];
    private RowProblem?[] _remarks = [];
    private int _cells;
    private int _length;

    public int Count { get; private set; }

    public int Characters => _length + _cells;

    /// <summary>Whether it holds enough text, however few its rows.</summary>
    public bool IsFull => Characters >= FullCharacters;

    /// <summary>The cell, or nothing beyond the row's end.</summary>
    public ReadOnlySpan<char> this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            int cell = _rowEnds[row] + column;
            return cell < _rowEnds[row + 1]
                ? _text.AsSpan(_cellEnds[cell], _cellEnds[cell + 1] - _cellEnds[cell])
                : default;
        }
    }

    public int Width(int row) => _rowEnds[row + 1] - _rowEnds[row];

    /// <summary>The row's line in its file, from 1.</summary>
    public long Line(int row) => _lines[row];

    /// <summary>What an earlier step found out about the row, that its cells do not show.</summary>
    public RowProblem? RemarkOf(int row) => row < _remarks.Length ? _remarks[row] : null;

    public bool IsBlank(int row, int fromColumn = 0)
    {
        int start = _cellEnds[Math.Min(_rowEnds[row] + fromColumn, _rowEnds[row + 1])];
        return _text.AsSpan(start, _cellEnds[_rowEnds[row + 1]] - start).IsWhiteSpace();
    }

    public string[] Cells(int row)
    {
        string[] cells = new string[Width(row)];
        for (int column = 0; column < cells.Length; column++)
        {
            cells[column] = this[row, column].ToString();
        }

        return cells;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<char> cell)
    {
        Append(cell);
        _cells++;
        if (_cells == _cellEnds.Length)
        {
            Array.Resize(ref _cellEnds, 2 * _cells);
        }

        _cellEnds[_cells] = _length;
    }

    /// <summary>Begins or continues a cell that <see cref="Add"/> will end.</summary>
    public void Append(ReadOnlySpan<char> part)
    {
        Reserve(_length + part.Length);

        part.CopyTo(_text.AsSpan(_length));
        _length += part.Length;
    }

    /// <summary>Adds all the cells of a line at once. They are parted by one character each, which is dropped.</summary>
    public void AddSeparated(ReadOnlySpan<char> line, char separator, int cells)
    {
        Reserve(_length + line.Length);
        ReserveCells(_cells + cells + 1);
        Span<char> text = _text;
        Span<int> ends = _cellEnds;
        (int length, int cell) = (_length, _cells + 1);

        // There is no branch, since cells are too short and too uneven for one to be foreseen.
        foreach (char letter in line)
        {
            int isSeparator = letter == separator ? 1 : 0;
            text[length] = letter;
            ends[cell] = length;
            cell += isSeparator;
            length += 1 - isSeparator;
        }

        ends[cell] = length;
        (_length, _cells) = (length, cell);
    }

    public void SetRemark(int row, RowProblem? remark)
    {
        if (row >= _remarks.Length)
        {
            if (remark is null)
            {
                return;
            }

            Array.Resize(ref _remarks, 2 * (row + 1));
        }

        _remarks[row] = remark;
    }

    public void EndRow(long line, RowProblem? remark = null)
    {
        SetRemark(Count, remark);
        Count++;
        if (Count == _rowEnds.Length)
        {
            Array.Resize(ref _rowEnds, 2 * Count);
            Array.Resize(ref _lines, 2 * Count);
        }

        _rowEnds[Count] = _cells;
        _lines[Count - 1] = line;
    }

    public void AddRow(IEnumerable<string> cells, long line, RowProblem? remark = null)
    {
        foreach (string cell in cells)
        {
            Add(cell);
        }

        EndRow(line, remark);
    }

    public void CopyRow(RowChunk from, int row)
    {
        CopyCells(from, row, from.Width(row));
        EndRow(from.Line(row), from.RemarkOf(row));
    }

    /// <summary>Puts the first cells of another chunk's row after those of the last row.</summary>
    public void ExtendLastRow(RowChunk from, int row, int cells)
    {
        CopyCells(from, row, cells);
        _rowEnds[Count] = _cells;
    }

    /// <summary>Adds blank cells to the last row, or drops its last ones.</summary>
    public void ResizeLastRow(int width)
    {
        _cells = Math.Min(_cells, _rowEnds[Count - 1] + width);
        _length = _cellEnds[_cells];
        while (_cells < _rowEnds[Count - 1] + width)
        {
            Add("");
        }

        _rowEnds[Count] = _cells;
    }

    public void ReplaceInLastRow(int column, string text)
    {
        if (column >= Width(Count - 1))
        {
            ResizeLastRow(column + 1);
        }

        int cell = _rowEnds[Count - 1] + column;
        int end = _cellEnds[cell + 1];
        int growth = _cellEnds[cell] + text.Length - end;
        Reserve(_length + growth);
        _text.AsSpan(end, _length - end).CopyTo(_text.AsSpan(end + growth));
        text.CopyTo(_text.AsSpan(_cellEnds[cell]));
        _length += growth;
        foreach (ref int later in _cellEnds.AsSpan(cell + 1, _cells - cell))
        {
            later += growth;
        }
    }

    public void CopyRows(RowChunk from)
    {
        for (int row = 0; row < from.Count; row++)
        {
            CopyRow(from, row);
        }
    }

    /// <summary>Keeps the first <paramref name="rows"/> rows.</summary>
    public void Truncate(int rows)
    {
        Count = rows;
        _cells = _rowEnds[rows];
        _length = _cellEnds[_cells];
    }

    /// <summary>Writes the rows as they lie in memory, for <see cref="Load"/> in this same process.</summary>
    public void Save(Stream stream)
    {
        using var writer = new BinaryWriter(stream, System.Text.Encoding.UTF8, leaveOpen: true);
        SaveItems(writer, _text, _length);
        SaveItems(writer, _cellEnds, _cells + 1);
        SaveItems(writer, _rowEnds, Count + 1);
        SaveItems(writer, _lines, Count + 1);
        for (int row = 0; row < Math.Min(Count, _remarks.Length); row++)
        {
            if (_remarks[row] is { } remark)
            {
                writer.Write(row);
                writer.Write(remark.Notices);
            }
        }

        writer.Write(NoMoreRemarks);
    }

    /// <summary>Replaces the rows with the next that were saved.</summary>
    public void Load(Stream stream)
    {
        using var reader = new BinaryReader(stream, System.Text.Encoding.UTF8, leaveOpen: true);
        _length = LoadItems(reader, ref _text);
        _cells = LoadItems(reader, ref _cellEnds) - 1;
        Count = LoadItems(reader, ref _rowEnds) - 1;
        LoadItems(reader, ref _lines);
        Array.Clear(_remarks);
        for (int row = reader.ReadInt32(); row != NoMoreRemarks; row = reader.ReadInt32())
        {
            SetRemark(row, new(reader.ReadNotices()));
        }
    }

    private void Reserve(int characters)
    {
        if (characters > _text.Length)
        {
            Array.Resize(ref _text, (int)Math.Min(2L * characters, Array.MaxLength));
        }
    }

    private void ReserveCells(int cells)
    {
        if (cells > _cellEnds.Length)
        {
            Array.Resize(ref _cellEnds, 2 * cells);
        }
    }

    private void CopyCells(RowChunk from, int row, int cells)
    {
        ReadOnlySpan<int> edges = from._cellEnds.AsSpan(from._rowEnds[row], cells + 1);
        int shift = _length - edges[0];
        Append(from._text.AsSpan(edges[0], edges[^1] - edges[0]));
        ReserveCells(_cells + edges.Length);

        foreach (int end in edges[1..])
        {
            _cellEnds[++_cells] = end + shift;
        }
    }

    private static void SaveItems<TItem>(BinaryWriter writer, TItem[] items, int count)
        where TItem : struct
    {
        writer.Write(count);
        writer.Write(MemoryMarshal.AsBytes(items.AsSpan(0, count)));
    }

    private static int LoadItems<TItem>(BinaryReader reader, ref TItem[] items)
        where TItem : struct
    {
        int count = reader.ReadInt32();
        items = items.Length < count ? new TItem[2 * count] : items;
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(items.AsSpan(0, count)));
        return count;
    }
}
