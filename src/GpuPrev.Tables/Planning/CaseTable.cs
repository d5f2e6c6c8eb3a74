namespace GpuPrev.Tables;

/// <summary>A case's results and its notices.</summary>
internal readonly record struct Answer(object?[] Cells, NoticeList Notices)
{
    public Answer With(NoticeList more) => this with { Notices = Notices.With(more) };
}

/// <summary>Every case, with its settings and its answer.</summary>
internal sealed record SolvedCases(Column[] Columns, List<Answer> Rows)
{
    public JobOutcome Write(string? path, Terminal terminal)
    {
        TableOutput.Write(path, Columns, terminal, Rows.Select(row => row.Cells));
        var counts = new StatusCounts(terminal.Log);
        Rows.ForEach(row => counts.Add(row.Notices));
        return counts.Conclude(terminal);
    }
}

/// <summary>
/// The cases of a <see cref="CasesJob"/>. Each setting comes from the job's values, or else from the table's column of
/// that name.
/// </summary>
internal sealed class CaseTable : IDisposable
{
    private readonly Terminal _terminal;
    private readonly string _command;
    private readonly InputFile? _file;
    private readonly TableReader? _table;
    private readonly CellReader? _cells;
    private readonly ValueGrid _grid;

    /// <param name="job">The values, and perhaps a table.</param>
    /// <param name="command">The tool's name for the job.</param>
    /// <param name="terminal">For messages.</param>
    /// <param name="wantsHash">Whether to hash the table.</param>
    public CaseTable(CasesJob job, string command, Terminal terminal, bool wantsHash = false)
    {
        string[] roles = Array.ConvertAll(job.CaseSettings, CasesJob.RoleOf);
        _terminal = terminal;
        _command = command;
        var request = new ColumnRequest(job.Input?.Columns ?? [], roles);
        _grid = new(roles, job.Values);
        foreach (string role in _grid.Roles)
        {
            request.Settle(Role.SettingOf(role), role);
        }

        if (job.Input?.Path is null)
        {
            return;
        }

        Require.That(
            request.Detected.Count > 0,
            "the settings leave nothing for the table to give; leave out the file"
        );
        request.Needed.Add([.. request.Detected]);
        _file = InputFile.Of(job.Input, terminal, wantsHash);
        var raw = new RawTable(_file!, request);
        _table = raw.Open(raw.Search.Find(request) ?? raw.Search.Nearest(request));
        _cells = new(_table, [.. CountRoles.Select(_table.ColumnOf)]);
    }

    public string? Sha256 => _file?.Sha256;

    private static string[] CountRoles => ["per_group", Role.Population, Role.Positive, Role.Tested];

    public bool Has(string role) => _grid.Roles.Contains(role) || _table?.Roles.ContainsKey(role) == true;

    public void Need(params string[] roles)
    {
        if (Array.Find(roles, role => !Has(role)) is { } lacking)
        {
            throw new UsageException(
                $"give {Role.SettingOf(lacking)}, or a table with a column '{lacking}'. See 'gpuprev {_command} --help'."
            );
        }
    }

    /// <summary>Works out every case.</summary>
    /// <param name="layout">The results' columns before status and note.</param>
    /// <param name="solve">Gives one case's answer.</param>
    /// <param name="lastLayout">The results' columns after status and note.</param>
    public SolvedCases Solve(string layout, Func<Case, Answer> solve, string lastLayout = "")
    {
        Column[] first = Column.List(layout);
        Column[] last = Column.List(lastLayout);
        Column[] ours = [.. first, .. Column.List("status: note:"), .. last];
        string[] echoed = [.. _grid.Roles.Except(ours.Select(column => column.Name))];
        Column[] columns = [.. echoed.Select(role => new Column(role, ColumnKind.CopiedNumber)), .. ours];
        var solved = new SolvedCases(_table is null ? columns : Column.After(_table, columns), []);
        foreach (Case each in Cases())
        {
            _terminal.Cancellation.ThrowIfCancellationRequested();
            (object?[] cells, NoticeList notices) = Attempt(solve, each, first.Length + last.Length);
            solved.Rows.Add(
                new(
                    [
                        .. each.Copied,
                        .. echoed.Select(each.ValueText),
                        .. cells[..first.Length],
                        Text.Name(notices.Status),
                        notices.Note,
                        .. cells[first.Length..],
                    ],
                    notices
                )
            );
            _terminal.Progress(solved.Rows.Count, "cases", null);
        }

        _table?.Context.Conclude();
        return solved;
    }

    public void Dispose()
    {
        _table?.Dispose();
        _file?.Dispose();
    }

    /// <summary>A single impossible case is a wrong call. Among many, it is marked and the rest go on.</summary>
    private Answer Attempt(Func<Case, Answer> solve, Case each, int width)
    {
        try
        {
            return solve(each).With(each.Notices);
        }
        catch (CaseException error)
        {
            return new(new object?[width], error.Problem.Notices);
        }
        catch (ArgumentException error) when (_table is not null || !_grid.IsSingle)
        {
            return new(new object?[width], [new(NoticeCode.NoAnswer, Status.Invalid, error.Message)]);
        }
    }

    private IEnumerable<Case> Cases() =>
        Rows().SelectMany(row => _grid.Combinations().Select(values => new Case(values, row)));

    /// <summary>Without a table, there is one row with nothing in it.</summary>
    private IEnumerable<CaseRow?> Rows() =>
        _table?.Rows().Select(CaseRow? (each) => new(_table, _cells!, each.Chunk, each.Row)) ?? [null];
}
