namespace GpuPrev.Tables.Reading;

/// <summary>A file as it was published, before its header is known.</summary>
internal sealed class RawTable
{
    private readonly RowSource _source;
    private readonly RowChunk _top;
    private readonly TableContext _context;

    /// <param name="file">The file.</param>
    /// <param name="requests">The tables that would do, which help to choose a separator or a sheet.</param>
    public RawTable(InputFile file, params ColumnRequest[] requests)
    {
        _context = new(file.Input, file.Terminal) { File = file };
        _source = file.Open(top =>
            requests.Any(request => new HeaderSearch(top, file.Input).Find(request) is not null)
        );
        _top = _source.ReadTop(new());
        Search = new(_top, file.Input);
    }

    public HeaderSearch Search { get; }

    /// <summary>
    /// Makes the plan for one reading of the header, and applies it. <exception cref="UsageException">A role has no column,
    /// or several.</exception>
    /// </summary>
    public TableReader Open(ColumnChoice choice)
    {
        // The plan is shown before any complaint about it, so that the page can offer the columns.
        _context.Plan = new(_context.Input, _source.Format, choice.Headings, choice.Place, choice.Assigned);
        choice.Settled();
        return Apply(_context.Plan);
    }

    /// <summary>The table under the header, without titles, blank rows or footnotes, and with its labels filled in.</summary>
    private TableReader Apply(ReadPlan plan)
    {
        int[] ColumnsOf(Func<string, bool> isWanted) =>
            [.. plan.Roles.Where(role => isWanted(role.Key)).SelectMany(role => role.Value)];
        foreach (string name in plan.Input.Undoubted)
        {
            plan.Headings.Need("no-doubt", name);
        }

        BodyRows.Skip("above the header", _top, plan.Place.FirstRow, _context);
        _context.Terminal.Tell(NoticeCode.ColumnsFound, "columns: " + plan.DescribeRoles());

        RowSource rows = new BufferedSource(_top, _source) { Next = plan.Place.LastRow + 1 };
        if (_source.Merged.Count > 0)
        {
            rows = new MergedLabels(rows, _source.Merged, figureColumns: ColumnsOf(Role.IsAddedUp));
        }

        rows = new BodyRows(rows, new(keyColumns: ColumnsOf(_ => true), _top.Cells(plan.Place.LastRow)), _context);
        if (plan.Input.FillDown.Count > 0)
        {
            int[] filled = [.. plan.Input.FillDown.Select(name => plan.Headings.Need("fill-down", name))];
            rows = new FilledDown(rows, filled, _context.Terminal);
        }

        var table = new TableReader(
            rows,
            plan.Headings,
            plan.Roles.ToDictionary(role => role.Key, role => role.Value[0]),
            _context
        );
        table.DropUnusedColumns();
        return table;
    }
}
