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
    /// <param name="wanted">The roles that the job reads besides the counts, and the columns that its settings name.</param>
    public static TableReader Open(InputFile file, WantedColumns wanted)
    {
        ColumnRequest counts = wanted.Request(file.Input, CountRoles, OtherShapes);
        counts.Needed.AddRange([Role.GivingPositives, [Role.Tested, Role.Negative]]);
        ColumnRequest persons = wanted.Request(file.Input, [Role.Result], [.. CountRoles, .. OtherShapes]);
        persons.Needed.Add([Role.Result]);

        var raw = new RawTable(file, counts, persons);
        ColumnChoice choice = Choose(raw.Search, counts, persons, isGrouped: wanted.Reserved.Count > 0);
        int? frequencies = FrequencyColumn.Detect(choice);
        TableReader table = choice.Request == counts ? OpenCounts(raw, choice) : OpenPersons(raw, choice);
        var first = new Lazy<FirstRows>(() => new(table, CountsOf(table)));
        table.Context.Add([.. new UnusedColumns(choice, wanted, first).Find(frequencies)]);
        return table;
    }

    /// <summary>Whether each row has a result, and perhaps stands for several persons.</summary>
    public static bool HoldsPersons(TableReader table) => table.Roles.ContainsKey(Role.Result);

    public static ICountSource CountsOf(TableReader table)
    {
        var cells = new CellReader(table, [.. table.Roles.Values]);
        return table.Roles.ContainsKey(Role.Positive)
            ? new CountColumns(table, cells)
            : new PersonResults(table, cells);
    }

    /// <summary>Counts come first, unless their names are weak and a column of results is plain.</summary>
    private static ColumnChoice Choose(HeaderSearch search, ColumnRequest counts, ColumnRequest persons, bool isGrouped)
    {
        bool choosesCounts = CountRoles.Union(Role.GivingPositives).Any(counts.IsChosen);
        if (persons.IsChosen(Role.Result) || persons.IsChosen(Role.Count))
        {
            return choosesCounts
                ? throw new UsageException($"{Setting("column")} names both results and counts; keep one kind")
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

    private static TableReader OpenCounts(RawTable raw, ColumnChoice choice)
    {
        TableReader table = raw.Open(choice);
        table.Context.Add(UntestedPersons.Check(choice));
        UsageException.ThrowIfGiven(
            "is for one row per person, and the table holds counts",
            ("result", table.Input.Results)
        );
        int[] numeric = [.. choice.Settled().Where(role => Role.IsCount(role.Key)).SelectMany(role => role.Value)];
        var shaped = new ShapedCounts(table, choice, new(table, numeric));
        return shaped.WorkedOut is [_, ..] roles ? AppendedCounts.To(table, shaped, roles) : table;
    }

    private static TableReader OpenPersons(RawTable raw, ColumnChoice choice)
    {
        TableReader table = raw.Open(choice);
        return choice.Has(Role.Count) ? AppendedCounts.To(table, CountsOf(table), [Role.Positive, Role.Tested]) : table;
    }
}
