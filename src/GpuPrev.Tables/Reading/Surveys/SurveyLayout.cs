namespace GpuPrev.Tables.Reading;

/// <summary>Finds the columns of a job's table, and counts its rows up if it asks for that.</summary>
/// <param name="job">The job.</param>
/// <param name="terminal">For messages.</param>
internal sealed class SurveyLayout(SurveyJob job, Terminal terminal)
{
    private static readonly string[] CountRoles = [Role.Positive, Role.Tested, Role.Negative];
    private static readonly string[] TestRoles = [.. Role.AllFor(Role.Sensitivity), .. Role.AllFor(Role.Specificity)];

    /// <summary>
    /// The settings that a row may have its own value of. They are read only from a column that the user has chosen.
    /// </summary>
    public string[] OptionalRoles { get; init; } = [];

    /// <summary>The optional roles that a flag has given one value for every row.</summary>
    public string[] SettledRoles { get; init; } = [];

    /// <summary>
    /// Columns that part the table into independent analyses, so that rows are never added across them.
    /// </summary>
    public IReadOnlyList<string> PartBy { get; init; } = [];

    /// <summary>The file's table, or else the one row of a single survey.</summary>
    public TableReader Open(InputFile? file)
    {
        if (file is null)
        {
            return OfSingleSurvey();
        }

        ColumnRequest request = Request();
        if (job.Input.CountBy.Count > 0)
        {
            return CountUp(file, request);
        }

        UsageException.ThrowIfGiven(
            "is for one row per person: add --count-by COLUMN",
            ("--result", job.Input.Results)
        );
        var table = new TableReader(file.Open(request.IsHeader), request, terminal);
        table.SayRoles();
        return table;
    }

    private TableReader OfSingleSurvey()
    {
        TableInput input = job.Input;
        UsageException.ThrowIfGiven(
            "needs a table",
            ("--column", input.Columns),
            ("--count-by", input.CountBy),
            ("--weight", job.Totals),
            ("--sheet", input.Sheet)
        );
        (long positive, long tested) = input.Counts.GetValueOrDefault();
        var rows = new RowChunk();
        rows.AddRow([Role.Positive, Role.Tested], line: 1);
        rows.AddRow([Text.Of($"{positive}"), Text.Of($"{tested}")], line: 2);
        return new(
            new BufferedSource(rows),
            new Dictionary<string, int> { [Role.Positive] = 0, [Role.Tested] = 1 },
            terminal
        );
    }

    private ColumnRequest Request()
    {
        var request = new ColumnRequest(
            job.Input.Columns,
            [.. CountRoles, .. TestRoles],
            [.. OptionalRoles, Role.Result]
        )
        {
            Needed =
            [
                [Role.Positive],
                [Role.Tested, Role.Negative],
            ],
        };
        string?[] settled =
        [
            job.Sensitivity is null ? null : Role.Sensitivity,
            job.Specificity is null ? null : Role.Specificity,
            .. SettledRoles,
        ];
        foreach (string role in settled.OfType<string>())
        {
            request.Settle(Role.FlagOf(role), Role.AllFor(role));
        }

        return request;
    }

    private TableReader CountUp(InputFile file, ColumnRequest counts)
    {
        using TableReader table = OpenCountsOrPersons(file, counts);
        table.SayRoles();
        KeyValuePair<string, int>[] otherRoles =
        [
            .. table.Roles.Where(role => !Role.IsCount(role.Key) && role.Key != Role.Result),
        ];
        IEnumerable<int> Named(string flag, IEnumerable<string?> names) =>
            names.OfType<string>().Select(name => table.Column(flag, name));
        int[] keys = [.. Named("--by", PartBy).Union(Named("--count-by", job.Input.CountBy))];
        int[] carried =
        [
            .. Named("--weight", [job.Totals?.Weight])
                .Union(Named("--total-by", [job.Totals?.By]))
                .Union(otherRoles.Select(role => role.Value)),
        ];
        RowChunk counted = new PersonCounter(table, job.Input, terminal, keys, carried).Count();

        // The counted table has the kept columns, and then the two counts.
        List<int> kept = [.. keys.Union(carried)];
        Dictionary<string, int> roles = otherRoles.ToDictionary(role => role.Key, role => kept.IndexOf(role.Value));
        roles[Role.Positive] = kept.Count;
        roles[Role.Tested] = kept.Count + 1;
        return new(new BufferedSource(counted, null, table.UsualGrouping), roles, terminal);
    }

    /// <summary>Tries the table as counts first, then as one row per person.</summary>
    private TableReader OpenCountsOrPersons(InputFile file, ColumnRequest counts)
    {
        var persons = new ColumnRequest(
            job.Input.Columns,
            [Role.Result, .. counts.Detected.Intersect(TestRoles)],
            [.. counts.OnlyIfChosen, .. CountRoles, .. TestRoles]
        )
        {
            Needed =
            [
                [Role.Result],
            ],
        };
        bool IsHeaderOfCounts(string[] cells) => !persons.IsChosen(Role.Result) && counts.IsHeader(cells);
        RowSource source = file.Open(cells => IsHeaderOfCounts(cells) || persons.IsHeader(cells));
        var top = new RowChunk();
        bool hasCounts = source.ReadToHeader(top, IsHeaderOfCounts);
        if (!hasCounts && persons.IsChosen(Role.Positive))
        {
            throw new UsageException("for one row per person, name the column with --column result=NAME");
        }

        return new(new BufferedSource(top, source), hasCounts ? counts : persons, terminal);
    }
}
