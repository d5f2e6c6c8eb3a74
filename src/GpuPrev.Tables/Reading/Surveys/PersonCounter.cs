namespace GpuPrev.Tables.Reading;

/// <summary>
/// Counts up one row per person, or adds up rows of counts, into one row per group. Memory grows with the groups only.
/// </summary>
/// <param name="table">The rows, with a result column or with counts.</param>
/// <param name="input">How to read them.</param>
/// <param name="terminal">For messages.</param>
/// <param name="keys">The columns that define a group.</param>
/// <param name="carried">Columns that hold one value per group, such as its weight.</param>
internal sealed class PersonCounter(TableReader table, TableInput input, Terminal terminal, int[] keys, int[] carried)
{
    private readonly ResultWords _words = new(input.Results);
    private readonly CellReader _cells = new(table, input.DecimalMark, [.. table.Roles.Values], terminal);
    private readonly OrderedDictionary<string, Sums> _groups = [];
    private readonly int[] _kept = [.. keys.Union(carried)];
    private long _ignored;

    private string ResultHeading => table.Header[table.Roles[Role.Result]];

    /// <summary>A header, and a row for each group: its kept cells, its positives and its number tested.</summary>
    public RowChunk Count()
    {
        Action<Sums, RowChunk, int> add = table.Roles.ContainsKey(Role.Positive) ? AddCounts : AddPerson;
        var rows = new RowChunk();
        while (table.Read(rows, RowChunk.UsualRows))
        {
            for (int row = 0; row < rows.Count; row++)
            {
                add(GroupOf(rows, row), rows, row);
            }
        }

        if (_words.HasDoubtfulDashes)
        {
            throw new UsageException(
                $"column '{ResultHeading}' has '-' but never '+', so it may mean a missing result; "
                    + "say with --result=-=negative or --result=-=ignore"
            );
        }

        string leftOut = _ignored > 0 ? $", leaving out {_ignored} rows with no result" : "";
        terminal.Say($"counted {_groups.Count} groups{leftOut}");
        return ToRows();
    }

    private Sums GroupOf(RowChunk rows, int row)
    {
        if (table.Misfit(rows, row) is { } misfit)
        {
            throw new UsageException(misfit);
        }

        string[] values = Array.ConvertAll(_kept, column => rows[row, column].Trim().ToString());
        string key = string.Join('\0', values[..keys.Length]);
        if (!_groups.TryGetValue(key, out Sums? group))
        {
            group = new(values, rows.Line(row));
            _groups.Add(key, group);
        }

        int agreeing = values.AsSpan().CommonPrefixLength(group.Values);
        if (agreeing < values.Length)
        {
            string name = table.Header[_kept[agreeing]];
            throw new UsageException(
                $"line {rows.Line(row)}, column '{name}' differs from line {group.Line} of the same group; "
                    + "add the column to --count-by"
            );
        }

        return group;
    }

    private void AddPerson(Sums group, RowChunk rows, int row)
    {
        string text = Cells.Bare(rows[row, table.Roles[Role.Result]]).ToString();
        Meaning meaning = _words.Read(text)
            ?? throw new UsageException(
                $"line {rows.Line(row)}, column '{ResultHeading}': "
                    + $"is '{text}' positive? Say with --result '{text}=positive', =negative or =ignore"
            );
        if (meaning == Meaning.Ignore)
        {
            _ignored++;
            return;
        }

        group.Tested++;
        group.Positive += meaning == Meaning.Positive ? 1 : 0;
    }

    private void AddCounts(Sums group, RowChunk rows, int row)
    {
        RowProblem? problem = null;
        (long positive, long tested) = CountColumns.Of(table).Read(_cells, rows, row, ref problem);
        string? fault = problem switch
        {
            { Status: Status.Invalid } => problem.Note,
            null when positive < 0 || positive > tested || tested > Survey.MostTested => "the counts are impossible",
            _ => null,
        };
        if (fault is not null)
        {
            throw new UsageException($"line {rows.Line(row)} cannot be added to its group: {fault}; mend or remove it");
        }

        group.Positive += positive;
        group.Tested += tested;
        group.IsIncomplete |= problem is not null;
    }

    private RowChunk ToRows()
    {
        var counted = new RowChunk();
        counted.AddRow([.. _kept.Select(column => table.Header[column]), Role.Positive, Role.Tested], table.HeaderLine);
        foreach (Sums group in _groups.Values)
        {
            string[] counts = group.IsIncomplete
                ? ["", ""]
                : [Text.Of($"{group.Positive}"), Text.Of($"{group.Tested}")];
            counted.AddRow([.. group.Values, .. counts], group.Line);
        }

        return counted;
    }

    private sealed class Sums(string[] values, long line)
    {
        public string[] Values => values;

        /// <summary>The line of its first row.</summary>
        public long Line => line;

        public long Positive { get; set; }

        public long Tested { get; set; }

        /// <summary>A suppressed count is usually a small one, so a sum without it would be biased.</summary>
        public bool IsIncomplete { get; set; }
    }
}
