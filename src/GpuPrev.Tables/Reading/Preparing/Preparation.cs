namespace GpuPrev.Tables.Reading;

/// <summary>Takes a file through the preparing steps, in their one order: pivot, join, conditions, cut-offs, bands.</summary>
internal sealed class Preparation
{
    private readonly List<Join> _joins = [];

    /// <param name="file">The file.</param>
    /// <param name="keepsExcluded">Whether the rows that a condition excludes stay, with a mark.</param>
    public Preparation(InputFile file, bool keepsExcluded)
    {
        TableInput input = file.Input;
        Require.That(
            input.Joins.Count > 0 == input.JoinKeys.Count > 0,
            $"{Setting("join")} and {Setting("on")} need each other"
        );
        TableReader table = RawTable.OpenByNames(file, ColumnsOfFirstStep(input));
        table = table.Through(new EvenRows(table));
        table = input.Pivot is null ? table : new Pivot(table).Run();
        foreach (string path in input.Joins)
        {
            _joins.Add(new(table, new JoinedTable(file, path)));
            table = _joins[^1].ToTable();
        }

        Table = Relabelled(ColumnCodes.Blanked(table), keepsExcluded);
    }

    public TableReader Table { get; }

    public static bool IsWanted(TableInput input) => StepsOf(input).Any();

    /// <summary>The settings of the steps, in the order in which they apply.</summary>
    public static IEnumerable<Mention> StepsOf(TableInput input)
    {
        (string Name, IEnumerable<string> Values)[] steps =
        [
            ("pivot", input.Pivot is null ? [] : [input.Pivot]),
            ("join", input.Joins),
            ("on", input.JoinKeys),
            ("missing", input.Missing.Where(code => MissingCodes.OfOneColumn(code) is not null)),
            ("where", input.Conditions),
            ("cutoff", input.Cutoffs),
            ("band", input.Bands),
        ];
        return steps.SelectMany(step => step.Values, (step, value) => Setting(step.Name, value));
    }

    /// <summary>Once the columns have their roles, the joins can be judged by what they bring.</summary>
    public void Watch(ColumnChoice choice)
    {
        TableInput input = Table.Input;
        IEnumerable<string> named = choice.Request.Reserved.Concat(
            ColumnsOfLaterSteps(input).Select(column => column.Name)
        );
        HashSet<int> used =
        [
            .. choice.Assigned.Values.SelectMany(columns => columns),
            .. named.SelectMany(choice.Headings.Matching),
        ];
        int[] giving =
        [
            .. choice
                .Assigned.Where(role =>
                    Role.GivesCounts(role.Key) || role.Key.StartsWith(Role.TestPrefix, StringComparison.Ordinal)
                )
                .SelectMany(role => role.Value),
        ];
        foreach (Join join in _joins)
        {
            Table.Context.LastChecks.Add(() => join.Review(used, giving));
        }
    }

    /// <summary>They show which line is the header.</summary>
    private static (string Name, Mention Setting)[] ColumnsOfFirstStep(TableInput input)
    {
        if (input.Pivot is { } pivot)
        {
            return Array.ConvertAll(Pivot.NamesIn(pivot), name => (name, Setting("pivot", pivot)));
        }

        return input.Joins.Count > 0
            ? [.. input.JoinKeys.Select(key => (JoinedTable.NamesIn(key).Own, Setting("on", key)))]
            : [.. ColumnsOfLaterSteps(input).DistinctBy(column => column.Name)];
    }

    private static IEnumerable<(string Name, Mention Setting)> ColumnsOfLaterSteps(TableInput input) =>
        StepsOf(input)
            .Where(step => step.Name is not ("pivot" or "join" or "on"))
            .Select(step => (Clause.Parse(step.Name, step.Value!).Column, step));

    private static TableReader Relabelled(TableReader table, bool keepsExcluded)
    {
        TableInput input = table.Input;
        RowSource rows = input.Conditions.Count == 0 ? table : new Where(table, keepsExcluded);
        Relabelling[] steps =
        [
            .. input.Cutoffs.Select(text => new Cutoff(table, Clause.Parse("cutoff", text))),
            .. input.Bands.Select(text => new Band(table, Clause.Parse("band", text))),
        ];
        if (
            steps.GroupBy(step => step.Column).FirstOrDefault(alike => alike.Count() > 1)?.ToArray()
            is [var first, var second, ..]
        )
        {
            throw new UsageException(
                $"{first.Clause.Setting} and {second.Clause.Setting} both relabel one column; keep one"
            );
        }

        Headings headings = steps.Aggregate(table.Headings, (before, step) =>
            before.WithFacts(step.Column, step.Facts)
        );
        return new(steps.Length == 0 ? rows : new RelabelledRows(rows, steps), headings, [], table.Context);
    }

    /// <summary>Gives every row as many cells as there are headings. A row with more would be misread by every step.</summary>
    private sealed class EvenRows(TableReader table) : RowFilter(table)
    {
        public override bool Read(RowChunk chunk)
        {
            if (!table.Read(chunk))
            {
                return false;
            }

            if (chunk.Width(chunk.Count - 1) != table.Header.Length)
            {
                table.CheckFit(chunk, chunk.Count - 1);
                chunk.ResizeLastRow(table.Header.Length);
            }

            return true;
        }
    }
}
