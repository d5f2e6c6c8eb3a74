namespace GpuPrev.Tables.Reading;

/// <summary>
/// The one reader that every command shares. It finds the header, and streams the rows without titles, blank rows and
/// footnotes.
/// </summary>
internal sealed class TableReader : IDisposable
{
    public const int SampleRows = 1000;

    private const int MostFootnotes = 200;

    private readonly RowSource _source;
    private readonly Terminal _terminal;
    private readonly RowClassifier? _classifier;

    /// <summary>Rows that were read ahead: the sample, and later possible footnotes that proved not to be.</summary>
    private readonly RowChunk _ahead = new();

    /// <summary>Rows that are footnotes if no data follows them.</summary>
    private readonly RowChunk _doubtful = new();
    private int _nextAhead;
    private bool _followsBlank;
    private bool _hasEnded;

    public TableReader(RowSource source, ColumnRequest request, Terminal terminal)
    {
        _source = source;
        _terminal = terminal;
        (Header, HeaderLine) = FindHeader(request);
        Roles = request.Resolve(Header, HeaderLine);
        _classifier = new([.. Roles.Values], Header.Length);
        Sample = TakeSample();
        Header = Header[..WidthInUse()];
    }

    /// <summary>For rows that are known to be clean, with the header first.</summary>
    public TableReader(RowSource source, Dictionary<string, int> roles, Terminal terminal)
    {
        _source = source;
        _terminal = terminal;
        Roles = roles;
        var header = new RowChunk();
        source.Read(header);
        Header = header.Cells(0);
        HeaderLine = header.Line(0);
        Sample = TakeSample();
    }

    public string[] Header { get; }

    public long HeaderLine { get; }

    /// <summary>The column of each role that the table has.</summary>
    public Dictionary<string, int> Roles { get; }

    /// <summary>The first rows, from which the table's conventions are inferred.</summary>
    public RowChunk Sample { get; }

    public char UsualGrouping => _source.UsualGrouping;

    /// <summary>The column of a role, or -1.</summary>
    public int ColumnOf(string role) => Roles.GetValueOrDefault(role, -1);

    /// <summary>The column that a flag names.</summary>
    public int Column(string flag, string name)
    {
        int column = ColumnRequest.Find(Header, name);
        return column >= 0
            ? column
            : throw new UsageException(
                $"{flag} {name}: line {HeaderLine} has no such column, only {ColumnRequest.List(Header)}"
            );
    }

    public void SayRoles() =>
        _terminal.Say("columns: " + string.Join(", ", Roles.Select(role => $"{role.Key} = '{Header[role.Value]}'")));

    /// <summary>Why a row's cells cannot be trusted to lie under their headings, or null.</summary>
    public string? Misfit(RowChunk rows, int row)
    {
        if (rows.Width(row) <= Header.Length || rows.IsBlank(row, fromColumn: Header.Length))
        {
            return null;
        }

        string surplus = ColumnRequest.List(rows.Cells(row)[Header.Length..]);
        return $"line {rows.Line(row)} has {rows.Width(row)} cells under {Header.Length} headings, "
            + $"ending in {surplus}; quote cells that hold the separator";
    }

    /// <summary>Replaces the chunk's rows with the next ones; false when there are none.</summary>
    public bool Read(RowChunk chunk, int most)
    {
        chunk.Truncate(0);
        TakeAhead(chunk, most);
        while (chunk.Count < most && !chunk.IsFull && !_hasEnded)
        {
            int row = chunk.Count;
            if (!_source.Read(chunk))
            {
                _hasEnded = true;
                SaySkipped("after the table", _doubtful);
            }
            else if (_classifier is null || (_doubtful.Count == 0 && _classifier.IsPlainData(chunk, row)))
            {
                _followsBlank = false;
            }
            else
            {
                SetAside(
                    chunk,
                    row,
                    _classifier.Classify(chunk, row, standsApart: _followsBlank || _doubtful.Count > 0)
                );
                TakeAhead(chunk, most);
            }
        }

        return chunk.Count > 0;
    }

    public void Dispose() => _source.Dispose();

    /// <summary>Spreadsheets leave empty columns on the right.</summary>
    private int WidthInUse()
    {
        bool IsUnused(int column) =>
            Header[column].Length == 0
            && Enumerable.Range(0, Sample.Count).All(row => Sample.IsBlank(row, fromColumn: column));
        int width = Header.Length;
        while (width > 0 && IsUnused(width - 1))
        {
            width--;
        }

        return width;
    }

    /// <summary>Reads the first rows, and puts them back.</summary>
    private RowChunk TakeSample()
    {
        var sample = new RowChunk();
        var waiting = new RowChunk();
        Read(sample, SampleRows);
        TakeAhead(waiting, int.MaxValue);
        _ahead.CopyRows(sample);
        _ahead.CopyRows(waiting);
        return sample;
    }

    private void TakeAhead(RowChunk chunk, int most)
    {
        for (; _nextAhead < _ahead.Count && chunk.Count < most; _nextAhead++)
        {
            chunk.CopyRow(_ahead, _nextAhead);
        }

        if (_nextAhead == _ahead.Count)
        {
            _nextAhead = 0;
            _ahead.Truncate(0);
        }
    }

    /// <summary>
    /// Takes the chunk's last row back. A possible footnote waits until it is known whether any data follows it.
    /// </summary>
    private void SetAside(RowChunk chunk, int row, RowKind kind)
    {
        switch (kind)
        {
            case RowKind.Blank:
                _followsBlank = true;
                break;
            case RowKind.Comment:
                _terminal.Say("skipped comment lines that begin with #");
                break;
            case RowKind.PossibleFootnote when _doubtful.Count < MostFootnotes:
                _doubtful.CopyRow(chunk, row);
                break;
            default:
                _ahead.CopyRows(_doubtful);
                _ahead.CopyRow(chunk, row);
                _doubtful.Truncate(0);
                _followsBlank = false;
                break;
        }

        chunk.Truncate(row);
    }

    private void SaySkipped(string where, RowChunk rows)
    {
        int[] filled = [.. Enumerable.Range(0, rows.Count).Where(row => !rows.IsBlank(row))];
        if (filled.Length == 0)
        {
            return;
        }

        string lines =
            filled.Length == 1
                ? $"line {rows.Line(filled[0])}"
                : $"lines {rows.Line(filled[0])} to {rows.Line(filled[^1])}";
        IEnumerable<string> examples = filled.Take(3).Select(row => string.Join(' ', rows.Cells(row)).Trim());
        _terminal.Say($"skipped {lines}, {where}: {ColumnRequest.List(examples)}");
    }

    private (string[] Header, long Line) FindHeader(ColumnRequest request)
    {
        var rows = new RowChunk();
        while (rows.Count < RowSource.HeaderSearchRows && !rows.IsFull && _source.Read(rows))
        {
            int row = rows.Count - 1;
            string[] cells = Array.ConvertAll(rows.Cells(row), cell => cell.Trim().TrimStart('\uFEFF'));
            if (request.IsHeader(cells))
            {
                long line = rows.Line(row);
                rows.Truncate(row);
                SaySkipped("above the header", rows);
                return (cells, line);
            }
        }

        throw new UsageException(WhyNoHeader(rows, request));
    }

    /// <summary>The fullest of the first rows is taken to be the header that was meant.</summary>
    private static string WhyNoHeader(RowChunk rows, ColumnRequest request)
    {
        int FilledCells(int row) => rows.Cells(row).Count(cell => !string.IsNullOrWhiteSpace(cell));
        int fullest = rows.Count == 0 ? -1 : Enumerable.Range(0, Math.Min(rows.Count, 20)).MaxBy(FilledCells);
        if (fullest < 0 || FilledCells(fullest) == 0)
        {
            return "the input is empty; it needs a header line and rows";
        }

        string[] header = rows.Cells(fullest);
        return request.Complaint(request.Lacking(header) ?? Role.Positive, header, rows.Line(fullest));
    }
}
