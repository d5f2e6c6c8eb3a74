using GpuPrev.Cli.Commands;
using GpuPrev.Cli.Estimating;
using GpuPrev.Cli.Output;

namespace GpuPrev.Cli.Input;

/// <summary>
/// The cases of <c>tap</c> and <c>plan</c>. Each setting comes from its flag, which may hold a list or a range, or else from the
/// table's column of the same name. Every row meets every combination of the flags' values.
/// </summary>
internal sealed class CaseTable : IDisposable
{
    private const int MostCases = 1_000_000;

    private readonly Call _call;
    private readonly InputFile? _file;
    private readonly TableReader? _table;
    private readonly CellReader? _cells;
    private readonly List<(string Role, string[] Values)> _flags = [];

    /// <param name="call">The flags, and perhaps a file.</param>
    /// <param name="roles">The settings' names, as columns.</param>
    /// <param name="countRoles">Those that are counts.</param>
    public CaseTable(Call call, string[] roles, params string[] countRoles)
    {
        _call = call;
        var request = new ColumnRequest(call, roles);
        foreach (string role in roles.Where(role => call.Has(Flag(role))))
        {
            request.Settle(Flag(role), role);
            _flags.Add((role, call.Parse(Flag(role), call.Text(Flag(role))!, Expand)));
        }

        Require.That(_flags.Aggregate(1.0, (cases, flag) => cases * flag.Values.Length) <= MostCases, $"the flags' lists come to more than {MostCases} cases; use coarser steps");
        if (call.Operands is [var path])
        {
            request.Needed.Add([.. request.Detected]);
            Require.That(request.Detected.Count > 0, "the flags leave nothing for the table to give; leave out the file");
            _file = new(call, path, wantsHash: call.Has("--report"));
            _table = new(_file.Open(request.IsHeader), request, call);
            _table.SayRoles();
            _cells = new(_table, call, [.. countRoles.Select(role => _table.Roles.GetValueOrDefault(role, -1))]);
        }
    }

    public string? Sha256 => _file?.Sha256;

    public static string Flag(string role) => "--" + role.Replace('_', '-');

    public bool Has(string role) => _call.Has(Flag(role)) || _table?.Roles.ContainsKey(role) == true;

    public void Need(params string[] roles)
    {
        if (Array.Find(roles, role => !Has(role)) is { } lacking)
        {
            throw new UsageException($"give {Flag(lacking)}, or a table with a column '{lacking}'. See 'gpuprev {_call.CommandName} --help'.");
        }
    }

    /// <summary>Works out every case. A single impossible case is a wrong call; among many, it is marked and the rest go on.</summary>
    /// <param name="layout">The results' columns, before status and note.</param>
    /// <param name="solve">A case's results, and its note. A null first result with a note means that it has no answer.</param>
    /// <param name="lastLayout">The results' columns after status and note.</param>
    public Solved Solve(string layout, Func<Case, (object?[] Cells, string? Note)> solve, string lastLayout = "")
    {
        Column[] ours = Column.List($"{layout} status: note: {lastLayout}".TrimEnd());
        int beforeStatus = Column.List(layout).Length;
        string[] echoed = [.. _flags.Select(flag => flag.Role).Where(role => !Array.Exists(ours, column => column.Name == role))];
        Column[] flagged = [.. echoed.Select(role => new Column(role, ColumnKind.CopiedNumber)), .. ours];
        var solved = new Solved(_table is null ? flagged : Column.After(_table, flagged), [], new());
        bool isSingle = _table is null && _flags.TrueForAll(flag => flag.Values.Length == 1);
        foreach (Case each in Cases())
        {
            _call.Terminal.Cancellation.ThrowIfCancellationRequested();
            (object?[] cells, Status status, string? note) = (new object?[ours.Length - 2], Status.Invalid, null);
            try
            {
                (cells, note) = solve(each);
                status = cells[0] is null && note is not null ? Status.Invalid : Status.Ok;
            }
            catch (CaseException error)
            {
                (status, note) = error.Problem;
            }
            catch (ArgumentException error) when (!isSingle)
            {
                note = error.Message;
            }

            solved.Counts.Add(status);
            solved.Rows.Add([.. each.Copied, .. echoed.Select(each.FlagText), .. cells[..beforeStatus], ResultColumns.Name(status), note, .. cells[beforeStatus..]]);
            _call.Terminal.Progress(solved.Rows.Count, "cases", null);
        }

        return solved;
    }

    public void Dispose()
    {
        _table?.Dispose();
        _file?.Dispose();
    }

    /// <summary>"0.8,0.9" is a list, and "0.5:1:0.1" is a range with its step. A comma inside brackets belongs to a prior.</summary>
    private static string[] Expand(string text) => text.Contains('(', StringComparison.Ordinal) ? [text] : [.. text.Split(',', StringSplitOptions.TrimEntries).SelectMany(item =>
    {
        if (item.Split(':') is not [var first, var last, var step])
        {
            return [item];
        }

        decimal Number(string word) => Priors.Notation.TryNumber(word, out double value) ? (decimal)value : throw new FormatException($"'{word}' is not a number");
        (decimal from, decimal to, decimal by) = (Number(first), Number(last), Number(step));
        return by > 0 && to >= from && (to - from) / by < MostCases
            ? Enumerable.Range(0, (int)((to - from) / by) + 1).Select(place => Cells.Format(from + (place * by)))
            : throw new FormatException("write a range as FROM:TO:STEP, rising, such as 0.5:1:0.1");
    })];

    private IEnumerable<Case> Cases()
    {
        IEnumerable<Dictionary<string, string>> combinations = _flags.Aggregate(
            (IEnumerable<Dictionary<string, string>>)[[]], (sofar, flag) => sofar.SelectMany(chosen => flag.Values.Select(value => new Dictionary<string, string>(chosen) { [flag.Role] = value })));
        var rows = new RowChunk();
        for (bool isFirst = true; _table?.Read(rows, 1024) ?? isFirst; isFirst = false)
        {
            for (int row = 0; row < Math.Max(rows.Count, 1); row++)
            {
                foreach (Dictionary<string, string> flags in combinations)
                {
                    yield return new(this, flags, rows, row);
                }
            }
        }
    }

    internal sealed record Solved(Column[] Columns, List<object?[]> Rows, StatusCounts Counts)
    {
        public int Write(Call call)
        {
            TableOutput.Write(call.Text("--output"), Columns, call.Terminal, Rows);
            return Counts.Conclude(call.Terminal);
        }
    }

    /// <summary>One case's settings. A blank cell is an absent setting.</summary>
    internal sealed class Case(CaseTable owner, Dictionary<string, string> flags, RowChunk rows, int row)
    {
        public IEnumerable<string> Copied => Enumerable.Range(0, owner._table?.Header.Length ?? 0).Select(column => rows[row, column].ToString());

        public string FlagText(string role) => flags[role];

        /// <summary>For Se, Sp and other values near 1, where a bare 95 is a percentage.</summary>
        public Proportion? Accuracy(string role) => Read(role, isAccuracy: true);

        public double? Share(string role) => Read(role, isAccuracy: false)?.Value;

        public long? Count(string role)
        {
            RowProblem? problem = null;
            long? count = flags.TryGetValue(role, out string? text) ? owner._call.Parse(Flag(role), text, Call.ParseWhole)
                : Column(role) is { } column ? owner._cells!.Count(rows, row, column, ref problem)
                : null;
            return problem is null ? count : throw new CaseException(problem);
        }

        public static CaseException Blank(string role) => new(new(Status.NoData, $"'{role}' is blank"));

        private int? Column(string role) => owner._table?.Misfit(rows, row) is { } misfit ? throw new CaseException(new(Status.Invalid, misfit))
            : owner._table?.Roles.TryGetValue(role, out int column) == true && !Cells.Bare(rows[row, column]).IsEmpty ? column
            : null;

        private Proportion? Read(string role, bool isAccuracy)
        {
            RowProblem? problem = null;
            Proportion? value = flags.TryGetValue(role, out string? text) ? owner._call.Parse(Flag(role), text, text => isAccuracy ? Cells.ParseAccuracy(text, isPercent: false) : Proportion.Parse(text))
                : Column(role) is { } column ? owner._cells!.Proportion(rows, row, column, isAccuracy, ref problem)
                : null;
            return problem is null ? value : throw new CaseException(problem);
        }
    }

    internal sealed class CaseException(RowProblem problem) : Exception(problem.Note)
    {
        public RowProblem Problem => problem;
    }
}
