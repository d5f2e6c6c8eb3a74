namespace GpuPrev.Tables.Reading;

/// <summary>
/// Finds a group whose rows fall into a few runs with the same number tested: the same persons by age, and again by
/// region. Their labels need not show it.
/// </summary>
internal static class RepeatedRuns
{
    private const int MostRuns = 5;
    private const int FewestRows = 4;

    /// <summary>How many groups of a table may be expected to match as well by chance.</summary>
    private const double MostChance = 0.01;

    public static IEnumerable<Candidate> Find(SearchedRows rows) =>
        from groupColumns in (int[][])[rows.Sums.Keys, rows.Sums.Apart]
        select Candidate.Of(Evidence.RepeatedRun, LaterRuns(rows.KeptBare(groupColumns)), Breakdowns.Reason) with
        {
            Observation =
                "its run of rows has as many tested as an earlier one, as the same persons broken down again would",
        };

    /// <summary>The lines of every run but its group's first.</summary>
    private static long[] LaterRuns(IEnumerable<BareRow> rows)
    {
        BareRow[][] groups =
        [
            .. rows.Where(row => row.Counts.Tested > 0)
                .GroupBy(row => row.Group, (_, group) => group.ToArray())
                .Where(group => group.Length >= FewestRows && !HasPlannedSizes(group)),
        ];
        BareRow[][][] matches = [.. groups.Select(RunsOf).OfType<BareRow[][]>()];
        bool isRule = matches.Length > 1 && 2 * matches.Length >= groups.Length;
        return
        [
            .. matches
                .Where(runs => isRule || groups.Length * ChanceOf(runs) < MostChance)
                .SelectMany(runs => runs.Skip(1).SelectMany(run => run))
                .Select(row => row.Line),
        ];
    }

    /// <summary>Round or equal samples add up alike by design.</summary>
    private static bool HasPlannedSizes(BareRow[] group) =>
        Array.TrueForAll(group, row => row.Counts.Tested % 5 == 0)
        || 2 * group.DistinctBy(row => row.Counts.Tested).Count() <= group.Length;

    private static Counts SumOf(BareRow[] run) => run.Aggregate(default(Counts), (sum, row) => sum + row.Counts);

    private static BareRow[][]? RunsOf(BareRow[] group) =>
        Enumerable
            .Range(2, MostRuns - 1)
            .Reverse()
            .Select(count => Cut(group, count))
            .FirstOrDefault(runs => runs is not null && AreBreakdowns(runs));

    /// <summary>Null unless the rows fall into so many runs with the same number tested.</summary>
    private static BareRow[][]? Cut(BareRow[] group, int count)
    {
        (long each, long remainder) = Math.DivRem(SumOf(group).Tested, count);
        List<BareRow[]> runs = [];
        long tested = 0;
        for (int first = 0, row = 0; row < group.Length; row++)
        {
            tested += group[row].Counts.Tested;
            if (tested == each)
            {
                runs.Add(group[first..(row + 1)]);
                (first, tested) = (row + 1, 0);
            }
        }

        return remainder == 0 && runs.Count == count ? [.. runs] : null;
    }

    /// <summary>
    /// Runs with the same sizes are waves of one design. The positives may differ a little, where they were worked out
    /// from adjusted percentages.
    /// </summary>
    private static bool AreBreakdowns(BareRow[][] runs)
    {
        static string SizesOf(BareRow[] run) => string.Join(' ', run.Select(row => row.Counts.Tested).Order());
        return runs.Count(run => run.Length > 1) > 1
            && runs.DistinctBy(SizesOf).Count() == runs.Length
            && Array.TrueForAll(runs, run => SumOf(run).IsWithin(0.1, SumOf(runs[0])));
    }

    /// <summary>
    /// Roughly: a run ends at one given person about once in a row's size, and two counts of k positives are equal
    /// about once in √(4πk).
    /// </summary>
    private static double ChanceOf(BareRow[][] runs)
    {
        Counts first = SumOf(runs[0]);
        double rowSize = (double)first.Tested * runs.Length / runs.Sum(run => run.Length);
        bool hasSamePositives = Array.TrueForAll(runs, run => SumOf(run) == first);
        double ofPositives = hasSamePositives ? 1 / Math.Sqrt(1 + (4 * Math.PI * first.Positive)) : 1;
        return Math.Pow(ofPositives / rowSize, runs.Length - 1);
    }
}
