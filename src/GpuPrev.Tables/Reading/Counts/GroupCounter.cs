namespace GpuPrev.Tables.Reading;

/// <summary>
/// Counts up one row per person, or adds up rows of counts, into one row per group. Memory grows with the groups only.
/// </summary>
/// <param name="table">The rows.</param>
/// <param name="counts">Reads each one's counts.</param>
/// <param name="groups">The columns that define a group.</param>
/// <param name="carried">Other columns, which hold one value per group, such as its weight.</param>
internal sealed class GroupCounter(TableReader table, ICountSource counts, GroupIndex groups, int[] carried)
{
    private static readonly RowProblem Suppressed = new([
        Notice.Doubt(
            NoticeCode.RowsLeftOut,
            "rows with suppressed counts are left out, and those are usually the low ones: give them, or remove the rows"
        ),
    ]);

    private readonly List<Sums> _sums = [];

    /// <summary>Words what to do about a carried column that differs within a group.</summary>
    public required Func<int, Message> AdviceOnDiffering { get; init; }

    /// <summary>If the rows are of pools, whose sizes may differ within a group.</summary>
    public PoolSizes? Pools { get; init; }

    /// <summary>
    /// A row for each group: its labels, its carried cells, its positives and its number tested, and then what unequal
    /// pools add.
    /// </summary>
    public RowChunk Count()
    {
        foreach ((RowChunk rows, int row) in table.Rows())
        {
            Add(GroupOf(rows, row), rows, row);
        }

        counts.Conclude();
        groups.Conclude();
        table.Context.Conclude();
        table.Terminal.Tell(
            NoticeCode.DataSummary,
            $"counted {Wording.Counted(_sums.Count, "group")}",
            ("groups", _sums.Count)
        );
        return ToRows();
    }

    /// <summary>A row's counts, for a sum that a bad row would falsify.</summary>
    /// <exception cref="UsageException">They cannot be read, or are impossible.</exception>
    public static Counts ReadToAdd(ICountSource source, RowChunk rows, int row, out RowProblem? problem)
    {
        problem = null;
        Counts found = source.Read(rows, row, ref problem);
        Message? fault = problem switch
        {
            { Status: Status.Invalid } => problem.Note,
            null or { Spoils: false } when found.Positive > found.Tested || found.Tested > Survey.MostTested =>
                "the counts are impossible",
            _ => null,
        };
        return fault is null
            ? found
            : throw new UsageException(
                $"line {rows.Line(row)} cannot be added to its group: {fault}; correct or remove it"
            );
    }

    /// <summary>
    /// A row's counts, for a sample that a suppressed count, which is usually a small one, would bias. The notices are
    /// for the results that the row goes into.
    /// </summary>
    /// <exception cref="UsageException">It has one count without the other, or a bad one.</exception>
    public static (Counts Counts, NoticeList Notices) ReadForSample(
        TableReader table,
        ICountSource source,
        RowChunk rows,
        int row
    )
    {
        table.CheckFit(rows, row);

        Counts counts = ReadToAdd(source, rows, row, out RowProblem? problem);
        table.Context.Flow.WithoutResult += counts.Tested == 0 || problem?.Spoils == true ? 1 : 0;
        return problem switch
        {
            null => (counts, []),
            { Spoils: false } => (counts, problem.OnLine(rows.Line(row)).Notices),
            _ when counts == default => (counts, LeftOut(problem).OnLine(rows.Line(row)).Notices),
            _ when table.Input.LeavesOutBlanks => (default, Suppressed.OnLine(rows.Line(row)).Notices),
            _ => throw new UsageException(
                $"line {rows.Line(row)}: {problem.Note}; give the count, or leave such rows out with {Setting("missing", MissingCodes.Blank)}"
            ),
        };
    }

    private static RowProblem LeftOut(RowProblem problem) =>
        problem.Notices.Has(NoticeCode.BlankCell)
            ? new([Notice.Remark(NoticeCode.RowsLeftOut, "rows that have no counts are left out")])
            : Suppressed;

    private int GroupOf(RowChunk rows, int row)
    {
        table.CheckFit(rows, row);

        int number = groups.Read(rows, row);
        if (number == _sums.Count)
        {
            _sums.Add(new(CarriedCells(rows, row), rows.Line(row)));
        }

        Sums group = _sums[number];
        for (int place = 0; place < carried.Length; place++)
        {
            bool differs = !rows[row, carried[place]]
                .Trim()
                .Equals(group.Carried[place], StringComparison.OrdinalIgnoreCase);
            if (differs && carried[place] != Pools?.Column)
            {
                throw new UsageException(
                    $"line {rows.Line(row)}, column '{table.Header[carried[place]]}' differs from line {group.Line} "
                        + $"of the same group; {AdviceOnDiffering(carried[place])}"
                );
            }
        }

        return number;
    }

    private string[] CarriedCells(RowChunk rows, int row) =>
        Array.ConvertAll(carried, column => rows[row, column].Trim().ToString());

    /// <summary>A suppressed count is usually a small one, so a sum without it would be biased.</summary>
    private void Add(int number, RowChunk rows, int row)
    {
        Sums group = _sums[number];
        Counts found = ReadToAdd(counts, rows, row, out RowProblem? problem);
        group.Counts += found;
        table.Context.Flow.WithoutResult += found.Tested == 0 ? 1 : 0;
        if (found == default && problem?.Status == Status.NoData)
        {
            problem = table.Input.LeavesOutBlanks
                ? LeftOut(problem)
                : RowProblem.Blank(
                    $"{problem.Note}; {Setting("missing", MissingCodes.Blank)} leaves out rows that have no counts"
                );
        }

        Pools?.Add(number, rows, row, found, ref problem);
        if (problem?.OnLine(rows.Line(row)) is { } placed && group.Problem?.Spoils != true)
        {
            group.Problem =
                placed.Spoils || group.Problem is null
                    ? placed
                    : new(group.Problem.Notices.WithNewKinds(placed.Notices));
        }
    }

    private RowChunk ToRows()
    {
        var counted = new RowChunk();
        foreach (int number in groups.InOrder())
        {
            Sums group = _sums[number];
            string[] figures =
                group.Problem?.Spoils == true
                    ? ["", ""]
                    : [Text.Of($"{group.Counts.Positive}"), Text.Of($"{group.Counts.Tested}")];
            if (Pools?.Describe(number) is { } sizes)
            {
                group.Carried[Array.IndexOf(carried, Pools.Column)] = sizes;
            }

            string[] ofPools = Pools switch
            {
                not { AreUnequal: true } => [],
                _ => group.Problem?.Spoils == true ? ["", ""] : Pools.CellsOf(number),
            };
            counted.AddRow(
                [.. groups.LabelsOf(number), .. group.Carried, .. figures, .. ofPools],
                group.Line,
                group.Problem
            );
        }

        return counted;
    }

    private sealed class Sums(string[] carried, long line)
    {
        public string[] Carried => carried;

        /// <summary>The line of its first row.</summary>
        public long Line => line;

        public Counts Counts { get; set; }

        /// <summary>The first problem that spoils it, or else the first of each kind.</summary>
        public RowProblem? Problem { get; set; }
    }
}
