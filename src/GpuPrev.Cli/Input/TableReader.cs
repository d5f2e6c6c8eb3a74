using System.Text.RegularExpressions;
using GpuPrev.Cli.Commands;

namespace GpuPrev.Cli.Input;

/// <summary>The one reader that every command shares. It finds the header, and streams the rows without titles, blank rows and footnotes.</summary>
internal sealed partial class TableReader : IDisposable
{
    public const int SampleRows = 1000;

    private const int MostFootnotes = 200;

    private readonly RowSource _source;
    private readonly Terminal _terminal;
    private readonly int[] _keyColumns;
    private readonly bool _isClean;

    /// <summary>Rows that were read ahead: the sample, and later possible footnotes that proved not to be.</summary>
    private readonly RowChunk _ahead = new();
    private readonly RowChunk _doubtful = new();
    private int _nextAhead;
    private bool _followsBlank;
    private bool _hasEnded;

    public TableReader(RowSource source, ColumnRequest request, Call call)
    {
        (_source, _terminal) = (source, call.Terminal);
        (Header, HeaderLine) = FindHeader(request);
        Roles = request.Resolve(Header, HeaderLine);
        _keyColumns = [.. Roles.Values];
        Sample = TakeSample();

        // Spreadsheets leave empty columns on the right.
        int width = Header.Length;
        while (width > 0 && Header[width - 1].Length == 0 && Enumerable.Range(0, Sample.Count).All(row => Sample.IsBlank(row, width - 1)))
        {
            width--;
        }

        Header = Header[..width];
    }

    /// <summary>For rows that are known to be clean, with the header first.</summary>
    public TableReader(RowSource source, Dictionary<string, int> roles, Call call)
    {
        (_source, _terminal, Roles, _keyColumns, _isClean) = (source, call.Terminal, roles, [], true);
        var header = new RowChunk();
        source.Read(header);
        (Header, HeaderLine) = (header.Cells(0), header.Line(0));
        Sample = TakeSample();
    }

    public string[] Header { get; }

    public long HeaderLine { get; }

    public Dictionary<string, int> Roles { get; }

    /// <summary>The first rows, from which the table's conventions are inferred.</summary>
    public RowChunk Sample { get; }

    public char UsualGrouping => _source.UsualGrouping;

    /// <summary>The column that a flag names.</summary>
    public int Column(string flag, string name) => ColumnRequest.Find(Header, name) is >= 0 and var column
        ? column
        : throw new UsageException($"{flag} {name}: line {HeaderLine} has no such column, only {ColumnRequest.List(Header)}");

    public void SayRoles() => _terminal.Say("columns: " + string.Join(", ", Roles.Select(role => $"{role.Key} = '{Header[role.Value]}'")));

    /// <summary>Why a row's cells cannot be trusted to lie under their headings, or null.</summary>
    public string? Misfit(RowChunk rows, int row) => rows.Width(row) > Header.Length && !rows.IsBlank(row, Header.Length)
        ? $"line {rows.Line(row)} has {rows.Width(row)} cells under {Header.Length} headings, ending in {ColumnRequest.List(rows.Cells(row)[Header.Length..])}; quote cells that hold the separator"
        : null;

    /// <summary>Replaces the chunk's rows with the next ones; false when there are none.</summary>
    public bool Read(RowChunk chunk, int most)
    {
        chunk.Truncate(0);
        Drain(chunk, most);
        while (chunk.Count < most && chunk.Characters < RowChunk.FullCharacters && !_hasEnded)
        {
            int row = chunk.Count;
            if (!_source.Read(chunk))
            {
                _hasEnded = true;
                Skipped("after the table", _doubtful);
            }
            else if (_doubtful.Count == 0 && IsPlainData(chunk, row))
            {
                _followsBlank = false;
            }
            else
            {
                Sort(chunk, row);
                Drain(chunk, most);
            }
        }

        return chunk.Count > 0;
    }

    public void Dispose() => _source.Dispose();

    [GeneratedRegex(@"^\s*(?:[*#†‡¹²³©]|\(?[0-9a-z]\)\s|\[\w+\]\s|(?:sources?|notes?|footnotes?|quellen?|hinweise?|anmerkung(?:en)?|stand|fuentes?|notas?|fonte|bron|generated|exported|updated|last updated|data (?:as|from))\b)|\S:\s|(?:\S+\s+){6}", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NoteLike();

    /// <summary>Reads the first rows, and puts them back.</summary>
    private RowChunk TakeSample()
    {
        var sample = new RowChunk();
        Read(sample, SampleRows);
        RowChunk waiting = new();
        Drain(waiting, int.MaxValue);
        foreach (RowChunk rows in (RowChunk[])[sample, waiting])
        {
            for (int row = 0; row < rows.Count; row++)
            {
                _ahead.CopyRow(rows, row);
            }
        }

        return sample;
    }

    private bool IsPlainData(RowChunk chunk, int row)
    {
        foreach (int column in _keyColumns)
        {
            if (chunk[row, column] is not [>= '0' and <= '9', ..])
            {
                return false;
            }
        }

        return _keyColumns.Length > 0 || _isClean;
    }

    private void Drain(RowChunk chunk, int most)
    {
        while (_nextAhead < _ahead.Count && chunk.Count < most)
        {
            chunk.CopyRow(_ahead, _nextAhead++);
        }

        if (_nextAhead == _ahead.Count)
        {
            _ahead.Truncate(_nextAhead = 0);
        }
    }

    /// <summary>
    /// Takes the chunk's last row back. A row with no figures is a footnote if it reads like one or stands apart, and only if no
    /// data follows it; so it waits until that is known. A region with blank counts is kept.
    /// </summary>
    private void Sort(RowChunk chunk, int row)
    {
        string[] cells = chunk.Cells(row);
        string first = Array.Find(cells, cell => !Cells.Bare(cell).IsEmpty) ?? "";
        int[] filled = Array.FindAll(_keyColumns, column => !Cells.Bare(chunk[row, column]).IsEmpty);
        bool isComplete = filled.Length == _keyColumns.Length && Array.TrueForAll(filled, column => Cells.IsMissing(cells[column]) || !Cells.Bare(cells[column]).Contains(' '));
        bool hasFigures = Array.Exists(filled, column => Cells.IsMissing(cells[column]) || !cells[column].Any(char.IsLetter));
        bool isAlone = cells.Count(cell => !Cells.Bare(cell).IsEmpty) == 1;
        if (first.Length == 0)
        {
            _followsBlank = true;
        }
        else if (!isComplete && first.StartsWith('#') && !hasFigures && cells.Length != Header.Length)
        {
            _terminal.Say("skipped comment lines that begin with #");
        }
        else if (!isComplete && _doubtful.Count < MostFootnotes
            && (NoteLike().IsMatch(first) ? !hasFigures || cells.Length < Header.Length || cells[0] == first : !hasFigures && isAlone && (_followsBlank || _doubtful.Count > 0)))
        {
            _doubtful.CopyRow(chunk, row);
        }
        else
        {
            for (int waiting = 0; waiting < _doubtful.Count; waiting++)
            {
                _ahead.CopyRow(_doubtful, waiting);
            }

            _ahead.CopyRow(chunk, row);
            _doubtful.Truncate(0);
            _followsBlank = false;
        }

        chunk.Truncate(row);
    }

    private void Skipped(string where, RowChunk rows)
    {
        int[] filled = [.. Enumerable.Range(0, rows.Count).Where(row => !rows.IsBlank(row))];
        if (filled.Length > 0)
        {
            string lines = filled.Length == 1 ? $"line {rows.Line(filled[0])}" : $"lines {rows.Line(filled[0])} to {rows.Line(filled[^1])}";
            _terminal.Say($"skipped {lines}, {where}: {ColumnRequest.List(filled.Take(3).Select(row => string.Join(' ', rows.Cells(row)).Trim()))}");
        }
    }

    private (string[] Header, long Line) FindHeader(ColumnRequest request)
    {
        var rows = new RowChunk();
        while (rows.Count < RowSource.HeaderSearchRows && rows.Characters < RowChunk.FullCharacters && _source.Read(rows))
        {
            int row = rows.Count - 1;
            string[] cells = Array.ConvertAll(rows.Cells(row), cell => cell.Trim().TrimStart('\uFEFF'));
            if (request.IsHeader(cells))
            {
                long line = rows.Line(row);
                rows.Truncate(row);
                Skipped("above the header", rows);
                return (cells, line);
            }
        }

        int Filled(int row) => rows.Cells(row).Count(cell => !string.IsNullOrWhiteSpace(cell));
        int widest = rows.Count == 0 ? -1 : Enumerable.Range(0, Math.Min(rows.Count, 20)).MaxBy(Filled);
        throw new UsageException(widest < 0 || Filled(widest) == 0
            ? "the input is empty; it needs a header line and rows"
            : request.Complaint(request.Lacking(rows.Cells(widest)) ?? ColumnNames.Positive, rows.Cells(widest), rows.Line(widest)));
    }
}
