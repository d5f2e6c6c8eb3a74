namespace GpuPrev.Tables.Reading;

/// <summary>Opens a table of counts in any shape, or of persons' results.</summary>
internal static class CountTable
{
    private static readonly string[] CountRoles = [Role.Positive, Role.Tested, Role.Negative];
    private static readonly string[] OtherShapes = [Role.Percent, Role.Proportion, Role.Result, Role.Count];

    /// <summary>
    /// A table with plain columns of positives and tested; or, if each row is one person, with a column of results.
    /// </summary>
    /// <param name="file">The file.</param>
    /// <param name="input">How to read it.</param>
    /// <param name="wanted">
    /// The roles that the job reads besides the counts, and the columns that its flags name.
    /// </param>
    /// <param name="terminal">For messages.</param>
    public static TableReader Open(InputFile file, TableInput input, WantedColumns wanted, Terminal terminal)
    {
        ColumnRequest counts = wanted.Request(input, CountRoles, OtherShapes);
        counts.Needed.AddRange([Role.GivingPositives, [Role.Tested, Role.Negative]]);
        ColumnRequest persons = wanted.Request(input, [Role.Result], [.. CountRoles, .. OtherShapes]);
        persons.Needed.Add([Role.Result]);

        var raw = new RawTable(file, input, terminal, counts, persons);
        ColumnChoice choice = Choose(raw.Search, counts, persons, isGrouped: wanted.Reserved.Count > 0);
        int? frequencies = FrequencyColumn.Detect(choice);
        TableReader table =
            choice.Request == counts
                ? OpenCounts(raw, choice, input, terminal)
                : OpenPersons(raw, choice, input, terminal);
        var first = new Lazy<FirstRows>(() => new(table, input, CountsOf(table, input, terminal)));
        table.Notices.Add([.. new UnusedColumns(choice, wanted, first).Find(frequencies)]);
        return table;
    }

    /// <summary>Whether each row has a result, and perhaps stands for several persons.</summary>
    public static bool HoldsPersons(TableReader table) => table.Roles.ContainsKey(Role.Result);

    public static ICountSource CountsOf(TableReader table, TableInput input, Terminal terminal)
    {
        var cells = new CellReader(table, input, [.. table.Roles.Values], terminal);
        return table.Roles.ContainsKey(Role.Positive)
            ? new CountColumns(table, cells)
            : new PersonResults(table, input, cells, terminal);
    }

    /// <summary>Counts come first, unless their names are weak and a column of results is plain.</summary>
    private static ColumnChoice Choose(HeaderSearch search, ColumnRequest counts, ColumnRequest persons, bool isGrouped)
    {
        bool choosesCounts = CountRoles.Union(Role.GivingPositives).Any(counts.IsChosen);
        if (persons.IsChosen(Role.Result) || persons.IsChosen(Role.Count))
        {
            return choosesCounts
                ? throw new UsageException("--column names both results and counts; keep one kind")
                : search.Find(persons) ?? search.Nearest(persons);
        }

        ColumnChoice? asCounts = search.Find(counts);
        if (choosesCounts || asCounts?.WeakestFit > NameFit.Loose)
        {
            return asCounts ?? search.Nearest(counts);
        }

        ColumnChoice? asPersons = search.Find(persons);
        bool isPlain = asPersons?.WeakestFit > NameFit.Loose;
        if (asCounts is not null)
        {
            return isPlain ? asPersons! : asCounts;
        }

        // Ones and zeros under "positive" may be the counts of a rare disease, beside a number tested with an odd name.
        bool mayBeCounts =
            asPersons?.WeakestFit == NameFit.Loose
            && asPersons.Free.Any(new ColumnContest(asPersons).MayCountPositives);
        return asPersons is null || (mayBeCounts && !isGrouped) ? search.Nearest(counts) : asPersons;
    }

    private static TableReader OpenCounts(RawTable raw, ColumnChoice choice, TableInput input, Terminal terminal)
    {
        TableReader table = raw.Open(choice);
        table.Notices.Add(UntestedPersons.Check(choice));
        UsageException.ThrowIfGiven(
            "is for one row per person, and the table holds counts",
            ("--result", input.Results)
        );
        int[] numeric = [.. choice.Settled().Where(role => Role.IsCount(role.Key)).SelectMany(role => role.Value)];
        var shaped = new ShapedCounts(table, choice, new(table, input, numeric, terminal));
        return shaped.WorkedOut is [_, ..] roles ? AppendedCounts.To(table, shaped, roles) : table;
    }

    private static TableReader OpenPersons(RawTable raw, ColumnChoice choice, TableInput input, Terminal terminal)
    {
        TableReader table = raw.Open(choice);
        return choice.Has(Role.Count)
            ? AppendedCounts.To(table, CountsOf(table, input, terminal), [Role.Positive, Role.Tested])
            : table;
    }
}
