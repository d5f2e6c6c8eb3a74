namespace GpuPrev.Tables.Reading;

/// <summary>A file as it was published, before its header is known.</summary>
internal sealed class RawTable
{
    private readonly RowSource _source;
    private readonly RowChunk _top;
    private readonly TableInput _input;
    private readonly Terminal _terminal;

    /// <param name="file">The file.</param>
    /// <param name="input">How to read it.</param>
    /// <param name="terminal">For messages.</param>
    /// <param name="requests">The tables that would do, which help to choose a separator or a sheet.</param>
    public RawTable(InputFile file, TableInput input, Terminal terminal, params ColumnRequest[] requests)
    {
        _input = input;
        _terminal = terminal;
        _source = file.Open(top => requests.Any(request => new HeaderSearch(top, input).Find(request) is not null));
        _top = _source.ReadTop(new());
        Search = new(_top, input);
    }

    public HeaderSearch Search { get; }

    /// <summary>
    /// The table under a header, without titles, blank rows or footnotes, and with its labels filled in.
    /// </summary>
    public TableReader Open(ColumnChoice choice)
    {
        Headings headings = choice.Headings;
        _terminal.Watcher?.SeeColumns(headings, choice.Assigned);
        Dictionary<string, int[]> columns = choice.Settled();
        foreach (string name in _input.Undoubted)
        {
            headings.Need("--no-doubt", name);
        }

        BodyRows.SaySkipped("above the header", _top, choice.Place.FirstRow, _terminal);
        _terminal.Say("columns: " + string.Join(", ", columns.Select(role => Describe(role.Key, role.Value))));

        int[] keyColumns = [.. columns.Values.SelectMany(parts => parts)];
        RowSource rows = new BufferedSource(_top, _source) { Next = choice.Place.LastRow + 1 };
        if (_source.Merged.Count > 0)
        {
            IEnumerable<int> figures = columns.Where(role => Role.IsAddedUp(role.Key)).SelectMany(role => role.Value);
            rows = new MergedLabels(rows, _source.Merged, figureColumns: [.. figures]);
        }

        rows = new BodyRows(rows, new(keyColumns, _top.Cells(choice.Place.LastRow)), _terminal);
        if (_input.FillDown.Count > 0)
        {
            rows = new FilledDown(
                rows,
                [.. _input.FillDown.Select(name => headings.Need("--fill-down", name))],
                _terminal
            );
        }

        var table = new TableReader(rows, headings, columns.ToDictionary(role => role.Key, role => role.Value[0]));
        table.DropUnusedColumns();
        return table;

        string Describe(string role, int[] parts) => $"{role} = {string.Join(" + ", parts.Select(headings.Describe))}";
    }
}
