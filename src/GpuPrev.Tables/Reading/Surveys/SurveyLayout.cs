namespace GpuPrev.Tables.Reading;

/// <summary>Turns a job's table into one row for each survey, counting its rows up where that is needed.</summary>
/// <param name="job">The job.</param>
/// <param name="terminal">For messages.</param>
internal sealed class SurveyLayout(SurveyJob job, Terminal terminal)
{
    private static readonly Message UseSurveyCommand =
        $"for weights of persons, use 'gpuprev survey' with {Setting("weight")}";

    /// <summary>
    /// The settings that a row may have its own value of. They are read only from a column that the user has chosen.
    /// </summary>
    public string[] OptionalRoles { get; init; } = [];

    /// <summary>The optional roles that a flag has given one value for every row.</summary>
    public string[] SettledRoles { get; init; } = [];

    /// <summary>
    /// If the surveys are fitted together: the columns that part them into independent fits, which may be none.
    /// </summary>
    public IReadOnlyList<string>? FitBy { get; init; }

    /// <inheritdoc cref="Summation.Threads"/>
    public int? Threads { get; init; }

    private TableInput Input => job.Input;

    /// <summary>The file's table, or else the one row of a single survey.</summary>
    public TableReader Open(InputFile? file)
    {
        if (file is null)
        {
            return OfSingleSurvey();
        }

        TableReader table = CountTable.Open(file, Wanted());
        PoolColumns.Check(table, SettledRoles.Contains(Role.PoolSize));
        int[] parts = table.Columns("by", FitBy ?? []);
        int[] keys = [.. parts.Union(table.Columns("count-by", Input.CountBy))];
        bool countsUp = Input.CountBy.Count > 0 || CountTable.HoldsPersons(table);
        bool combines = FitBy is not null || job.Totals is not null;
        if (countsUp || combines)
        {
            var sums = new Summation(keys, Apart: combines ? parts : keys)
            {
                IsPlainSum = !combines,
                Threads = Threads,
                Figures = table.Columns("weight", job.Totals?.Weight),
                Labels =
                [
                    .. table.Columns("total-by", job.Totals?.By),
                    .. table.Roles.Where(role => role.Key == Role.PoolSize).Select(role => role.Value),
                ],
            };
            table = SubtotalRows.WithoutTotals(table, sums, keepsMarked: !countsUp && FitBy is null);
        }

        if (!table.Roles.ContainsKey(Role.Positive) && table.Roles.ContainsKey(Role.PoolSize))
        {
            table = table.Through(new TotalPools(table));
        }

        return countsUp ? CountUp(table, keys) : table;
    }

    private WantedColumns Wanted()
    {
        WantedColumns ofTest = WantedColumns.OfTest(
            job,
            [.. FitBy ?? [], .. Input.CountBy, job.Totals?.Weight, job.Totals?.By]
        );
        return ofTest with
        {
            OnlyIfChosen = OptionalRoles,
            Settled = [.. ofTest.Settled, .. SettledRoles],
            AddsUpCounts = Input.CountBy.Count > 0,
        };
    }

    private TableReader OfSingleSurvey()
    {
        UsageException.ThrowIfGiven(
            "needs a table",
            ("column", Input.Columns),
            ("count-by", Input.CountBy),
            ("weight", job.Totals),
            ("sheet", Input.Sheet),
            ("fill-down", Input.FillDown),
            ("pivot", Input.Pivot),
            ("join", Input.Joins),
            ("where", Input.Conditions),
            ("cutoff", Input.Cutoffs),
            ("band", Input.Bands)
        );
        (long positive, long tested) = Input.Counts.GetValueOrDefault();
        var rows = new RowChunk();
        rows.AddRow([Text.Of($"{positive}"), Text.Of($"{tested}")], line: 2);
        return new(
            new BufferedSource(rows),
            new([Role.Positive, Role.Tested], Line: 1),
            new Dictionary<string, int> { [Role.Positive] = 0, [Role.Tested] = 1 },
            new(Input, terminal)
        );
    }

    /// <summary>The counted table has the keys, the columns that are carried along, and then the two counts.</summary>
    private TableReader CountUp(TableReader table, int[] keys)
    {
        using TableReader rows = table;
        KeyValuePair<string, int>[] settings = [.. table.Roles.Where(role => !Role.GivesCounts(role.Key))];
        int[] weight = table.Columns("weight", job.Totals?.Weight);
        int[] carried =
        [
            .. weight
                .Union(table.Columns("total-by", job.Totals?.By))
                .Union(settings.Select(role => role.Value))
                .Except(keys),
        ];
        bool weighsPersons = weight.Length > 0 && CountTable.HoldsPersons(table);
        var groups = new GroupIndex(table, keys);
        int sizeColumn = table.ColumnOf(Role.PoolSize);
        var counter = new GroupCounter(table, CountTable.CountsOf(table), groups, carried)
        {
            AdviceOnDiffering = column =>
                weighsPersons && column == weight[0]
                    ? UseSurveyCommand
                    : Message.Of($"add the column to {Setting("count-by")}"),

            Pools =
                carried.Contains(sizeColumn) && !weight.Contains(sizeColumn)
                    ? new(sizeColumn, new(table, [sizeColumn]))
                    : null,
        };
        RowChunk counted = counter.Count();
        if (weighsPersons)
        {
            CheckGroupWeights(groups, Array.IndexOf(keys, weight[0]));
            table.Context.Add(OfGroupWeights(table.Headings, weight[0]));
        }

        List<int> kept = [.. keys, .. carried];
        Dictionary<string, int> roles = settings.ToDictionary(role => role.Key, role => kept.IndexOf(role.Value));
        roles[Role.Positive] = kept.Count;
        roles[Role.Tested] = kept.Count + 1;
        string[] added = [Role.Positive, Role.Tested];
        if (counter.Pools?.AreUnequal == true)
        {
            added = [.. added, PoolSizes.Individuals, Role.Pools];
            roles.Remove(Role.PoolSize);
            roles[Role.Pools] = kept.Count + added.Length - 1;
        }

        return new(
            new BufferedSource(counted, null, table.UsualGrouping),
            CountedHeadings(table, kept, added),
            roles,
            table.Context
        );
    }

    /// <summary>A flag may have named a kept column by its number in the file, or by one row of its header.</summary>
    private static Headings CountedHeadings(TableReader table, List<int> kept, string[] added)
    {
        string[] Kept(string[] names) => [.. kept.Select(column => names.ElementAtOrDefault(column) ?? "")];
        return new([.. Kept(table.Header), .. added], table.HeaderLine)
        {
            Facts = [.. kept.Select(table.Headings.FactsOf), ColumnFacts.OfCounts, ColumnFacts.OfCounts],
            Aliases =
            [
                [.. kept.Select(column => $"#{column + 1}")],
                .. table.Headings.Aliases.Select(Kept),
            ],
        };
    }

    /// <summary>
    /// A total weights each group once, however many persons it has. That is wrong for sampling weights.
    /// </summary>
    private void CheckGroupWeights(GroupIndex groups, int weightKey)
    {
        string OtherLabels(int group) =>
            string.Join('\0', groups.LabelsOf(group).Where((_, place) => place != weightKey));
        if (weightKey >= 0 && Enumerable.Range(0, groups.Count).DistinctBy(OtherLabels).Count() < groups.Count)
        {
            throw new UsageException(
                $"{Setting("weight", job.Totals!.Weight)} differs between persons of one group, and here it must be the group's "
                    + $"population; {UseSurveyCommand}"
            );
        }

        terminal.Tell(
            NoticeCode.WeightsAssumed,
            $"{Setting("weight")} is taken once for each group, as its population; {UseSurveyCommand}"
        );
    }

    /// <summary>It is only a remark on each group, and a doubt on their total.</summary>
    private Notice? OfGroupWeights(Headings headings, int column) =>
        DesignNames.MayBeSamplingWeight(headings.Names[column], header: []) && !headings.IsUndoubted(column, Input)
            ? Notice.Remark(
                NoticeCode.PossibleWeights,
                $"a total takes {headings.Describe(column)} once for each group, as its population; {UseSurveyCommand}; "
                    + $"{headings.NoDoubt(column, "it is the population")}",
                ("column", headings.Names[column])
            )
            : null;
}
