namespace GpuPrev.Tables.Reading;

/// <summary>A file as it was published, or as the preparing steps leave it, before its columns have roles.</summary>
internal sealed class RawTable
{
    private readonly RowSource _source;
    private readonly RowChunk _top = new();
    private readonly TableContext _context;

    /// <summary>Whether every row is data, as in a Stata file or a table that has been prepared.</summary>
    private readonly bool _isTidy;

    /// <param name="file">The file.</param>
    /// <param name="requests">The tables that would do, which help to choose a separator or a sheet.</param>
    public RawTable(InputFile file, params ColumnRequest[] requests)
        : this(file, requests, isPrepared: Preparation.IsWanted(file.Input)) { }

    private RawTable(InputFile file, ColumnRequest[] requests, bool isPrepared)
    {
        Headings? known;
        if (isPrepared)
        {
            Preparation = new(file, keepsExcluded: requests[0].KeepsExcluded);
            (_source, _context, known) = (Preparation.Table, Preparation.Table.Context, Preparation.Table.Headings);
        }
        else
        {
            _context = new(file.Input, file.Terminal) { File = file };
            _source = file.Open(top =>
                requests.Any(request => new HeaderSearch(top, file.Input).Find(request) is not null)
            );
            known = _source.KnownHeadings;
        }

        if (known is not null)
        {
            _isTidy = true;
            _top.AddRow(known.Names, known.Line);
        }

        Search = new(_source.ReadTop(_top), file.Input) { Known = known };
    }

    public HeaderSearch Search { get; }

    private Preparation? Preparation { get; }

    /// <summary>A file as it was published, under the first header that has some columns. None of them gets a role.</summary>
    /// <param name="file">The file.</param>
    /// <param name="columns">Each one's name, and the setting that names it.</param>
    public static TableReader OpenByNames(InputFile file, IReadOnlyList<(string Name, Mention Setting)> columns)
    {
        string[] roles = [.. columns.Select((_, place) => Text.Of($"{place}"))];
        var request = new ColumnRequest(roles.Zip(columns, (role, column) => $"{role}={column.Name}"), [], roles)
        {
            Needed = [.. roles.Select(role => (string[])[role])],
            SettingOf = (role, _) => columns[Array.IndexOf(roles, role)].Setting,
        };
        var raw = new RawTable(file, [request], isPrepared: false);
        ColumnChoice choice = raw.Search.Find(request) ?? raw.Search.Nearest(request);
        raw._context.Plan = new(
            file.Input,
            raw._source.Format,
            choice.Headings,
            choice.Place,
            new Dictionary<string, int[]>()
        );
        int[] named = [.. choice.Settled().Values.SelectMany(each => each)];

        // A figure beside the first cell shows that a row is no footnote.
        int[] figures =
        [
            .. Enumerable
                .Range(0, choice.Headings.Names.Length)
                .Skip(1)
                .Where(column => choice.Values[column].HoldsFigures),
        ];
        return raw.Apply(keyColumns: [.. named.Union(figures.Take(1))], figureColumns: [.. figures.Except(named)]);
    }

    /// <summary>Makes the plan for one reading of the header, and applies it.</summary>
    /// <remarks>It stops if a role has no column, or several.</remarks>
    public TableReader Open(ColumnChoice choice)
    {
        // The plan is shown before any complaint about it, so that the page can offer the columns.
        ReadPlan plan = _context.Plan
            ?? new(_context.Input, _source.Format, choice.Headings, choice.Place, choice.Assigned);
        _context.Plan = plan = plan with { Headings = choice.Headings, Roles = choice.Assigned };
        choice.Settled();
        foreach (string name in plan.Input.Undoubted)
        {
            plan.Headings.Need("no-doubt", name);
        }

        int[] ColumnsOf(Func<string, bool> isWanted) =>
            [.. plan.Roles.Where(role => isWanted(role.Key)).SelectMany(role => role.Value)];

        Preparation?.Watch(choice);
        return Apply(keyColumns: ColumnsOf(_ => true), figureColumns: ColumnsOf(Role.IsAddedUp));
    }

    /// <summary>The table under the header, without titles, blank rows or footnotes, and with its labels filled in.</summary>
    /// <param name="keyColumns">The columns that a row of data has, and a footnote lacks.</param>
    /// <param name="figureColumns">Those whose merged cells must not be repeated.</param>
    private TableReader Apply(int[] keyColumns, int[] figureColumns)
    {
        ReadPlan plan = _context.Plan!;
        BodyRows.Skip("above the header", _top, _isTidy ? 0 : plan.Place.FirstRow, _context);
        if (plan.Roles.Count > 0)
        {
            _context.Terminal.Tell(NoticeCode.ColumnsFound, "columns: " + plan.DescribeRoles());
        }

        RowSource rows = new BufferedSource(_top, _source) { Next = _isTidy ? 1 : plan.Place.LastRow + 1 };
        var table = new TableReader(
            Preparation is null ? Tidied(rows, keyColumns, figureColumns) : rows,
            _source.Types is [_, ..] types
                ? plan.Headings with
                {
                    Facts = Array.ConvertAll(types, type => new ColumnFacts { Type = type }),
                }
                : plan.Headings,
            plan.Roles.ToDictionary(role => role.Key, role => role.Value[0]),
            _context
        );
        table.DropUnusedColumns();
        return table;
    }

    private CountedRows Tidied(RowSource rows, int[] keyColumns, int[] figureColumns)
    {
        ReadPlan plan = _context.Plan!;
        if (_source.Merged.Count > 0)
        {
            rows = new MergedLabels(rows, _source.Merged, figureColumns);
        }

        if (!_isTidy)
        {
            rows = new BodyRows(rows, new(keyColumns, _top.Cells(plan.Place.LastRow)), _context);
        }

        if (plan.Input.FillDown.Count > 0)
        {
            int[] filled = [.. plan.Input.FillDown.Select(name => plan.Headings.Need("fill-down", name))];
            rows = new FilledDown(rows, filled, _context.Terminal);
        }

        return new(rows, _context.Flow);
    }
}
