namespace GpuPrev.Tables.Reading;

/// <summary>Some rows of text cells, packed into two reusable arrays. Rows may differ in width.</summary>
internal sealed class RowChunk
{
    /// <summary>How many rows to read at once, where nothing else decides.</summary>
    public const int UsualRows = 4096;

    private const int FullCharacters = 4 << 20;

    private char[] _text = new char[256];
    private int[] _cellEnds = new int[64];
    private int[] _rowEnds = new int[16];
    private long[] _lines = new long[16];
    private int _cells;
    private int _length;

    public int Count { get; private set; }

    public int Characters => _length + _cells;

    /// <summary>Whether it holds enough text, however few its rows.</summary>
    public bool IsFull => Characters >= FullCharacters;

    /// <summary>The cell, or nothing beyond the row's end.</summary>
    public ReadOnlySpan<char> this[int row, int column]
    {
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
        if (_length + part.Length > _text.Length)
        {
            Array.Resize(ref _text, 2 * (_length + part.Length));
        }

        part.CopyTo(_text.AsSpan(_length));
        _length += part.Length;
    }

    public void EndRow(long line)
    {
        Count++;
        if (Count == _rowEnds.Length)
        {
            Array.Resize(ref _rowEnds, 2 * Count);
            Array.Resize(ref _lines, 2 * Count);
        }

        _rowEnds[Count] = _cells;
        _lines[Count - 1] = line;
    }

    public void AddRow(IEnumerable<string> cells, long line)
    {
        foreach (string cell in cells)
        {
            Add(cell);
        }

        EndRow(line);
    }

    public void CopyRow(RowChunk from, int row)
    {
        for (int column = 0; column < from.Width(row); column++)
        {
            Add(from[row, column]);
        }

        EndRow(from.Line(row));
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
}
