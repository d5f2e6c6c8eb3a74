namespace GpuPrev.Tables;

/// <summary>A case's results and its notices.</summary>
internal readonly record struct Answer(object?[] Cells, NoticeList Notices)
{
    /// <summary>For a plan, whose note is the reason if it has no size.</summary>
    public static Answer Of(SampleSize plan, object?[] cells) =>
        plan switch
        {
            { Note: null } => new(cells, []),
            { Size: null } => new(cells, [new(NoticeCode.NoAnswer, Status.Invalid, plan.Note)]),
            _ => new(cells, [Notice.DoubtIf(plan.IsDoubtful, NoticeCode.PlanDetail, plan.Note)]),
        };

    public Answer With(NoticeList more) => this with { Notices = Notices.With(more) };
}

/// <summary>Every case, with its settings and its answer.</summary>
internal sealed record SolvedCases(Column[] Columns, List<object?[]> Rows, StatusCounts Counts)
{
    public JobOutcome Write(string? path, Terminal terminal)
    {
        TableOutput.Write(path, Columns, terminal, Rows);
        return Counts.Conclude(terminal);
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
    /// <param name="roles">The settings' names.</param>
    /// <param name="terminal">For messages.</param>
    /// <param name="wantsHash">Whether to hash the table.</param>
    public CaseTable(CasesJob job, string command, string[] roles, Terminal terminal, bool wantsHash = false)
    {
        _terminal = terminal;
        _command = command;
        var request = new ColumnRequest(job.Input?.Columns ?? [], roles);
        _grid = new(roles, job.Values);
        foreach (string role in _grid.Roles)
        {
            request.Settle(Role.FlagOf(role), role);
        }

        if (job.Input?.Path is null)
        {
            return;
        }

        Require.That(request.Detected.Count > 0, "the flags leave nothing for the table to give; leave out the file");
        request.Needed.Add([.. request.Detected]);
        _file = InputFile.Of(job.Input, terminal, wantsHash);
        var raw = new RawTable(_file!, job.Input, terminal, request);
        _table = raw.Open(raw.Search.Find(request) ?? raw.Search.Nearest(request));
        _cells = new(_table, job.Input, [.. CountRoles.Select(_table.ColumnOf)], terminal);
    }

    public string? Sha256 => _file?.Sha256;

    private static string[] CountRoles => ["per_group", Role.Population, Role.Positive, Role.Tested];

    public bool Has(string role) => _grid.Roles.Contains(role) || _table?.Roles.ContainsKey(role) == true;

    public void Need(params string[] roles)
    {
        if (Array.Find(roles, role => !Has(role)) is { } lacking)
        {
            throw new UsageException(
                $"give {Role.FlagOf(lacking)}, or a table with a column '{lacking}'. See 'gpuprev {_command} --help'."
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
        var solved = new SolvedCases(_table is null ? columns : Column.After(_table, columns), [], new());
        foreach (Case each in Cases())
        {
            _terminal.Cancellation.ThrowIfCancellationRequested();
            (object?[] cells, NoticeList notices) = Attempt(solve, each, first.Length + last.Length);
            solved.Counts.Add(notices);
            solved.Rows.Add([
                .. each.Copied,
                .. echoed.Select(each.ValueText),
                .. cells[..first.Length],
                Text.Name(notices.Status),
                notices.Note,
                .. cells[first.Length..],
            ]);
            _terminal.Progress(solved.Rows.Count, "cases", null);
        }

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
    private IEnumerable<CaseRow?> Rows()
    {
        if (_table is null)
        {
            yield return null;
            yield break;
        }

        foreach (RowChunk chunk in _table.Chunks())
        {
            for (int row = 0; row < chunk.Count; row++)
            {
                yield return new(_table, _cells!, chunk, row);
            }
        }
    }
}
