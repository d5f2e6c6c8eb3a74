namespace GpuPrev.Tables.Reading;

/// <summary>
/// Catches tables in which pools and individuals would be taken for each other, which errs by the size of a pool.
/// </summary>
internal static class PoolColumns
{
    /// <summary>The reading of a column for which <see cref="MayBeSumOfSizes"/> holds. No flag gives it.</summary>
    public static Alternative AsSumOfSizes { get; } =
        new(
            "it counts all of a row's pools together, divide it by them, round that in a new column, and give",
            Setting("column", "pool_size=NEW")
        );

    /// <summary>Whether a column may count the individuals in all of a row's pools, rather than in each.</summary>
    public static bool MayBeSumOfSizes(TableReader table, ColumnValues values, int column) =>
        table.ColumnOf(Role.Tested) is >= 0 and var tested
        && !CountTable.HoldsPersons(table)
        && DesignNames.MayCountAllIndividuals(table.Header[column])
        && values[tested].Counts.Any(pools => pools > 1)
        && !values[tested].Exceeds(values[column]);

    /// <summary>For a job that may have pools.</summary>
    /// <param name="table">Its table.</param>
    /// <param name="isSizeStated">Whether a setting gives their size.</param>
    public static void Check(TableReader table, bool isSizeStated)
    {
        if (isSizeStated || table.Roles.ContainsKey(Role.PoolSize))
        {
            CheckTested(table);
            table.Context.Add(DoubtSizes(table));
        }
    }

    /// <summary>The size of the pools of a row that has a result.</summary>
    public static int SizeIn(TableReader table, CellReader cells, RowChunk rows, int row)
    {
        int column = table.Roles[Role.PoolSize];
        RowProblem? problem = null;
        long size = cells.Count(rows, row, column, ref problem);
        return problem is null && size is >= 1 and <= int.MaxValue
            ? (int)size
            : throw new UsageException(
                $"line {rows.Line(row)}: {problem?.Note ?? $"column '{table.Header[column]}' is {size}"}, and each pool needs its size"
            );
    }

    /// <summary>For a job with a column of pool sizes.</summary>
    private static Notice? DoubtSizes(TableReader table)
    {
        int sizes = table.ColumnOf(Role.PoolSize);
        ColumnValues values = table.SampleValues();
        return sizes >= 0 && !table.IsUndoubted(sizes) && MayBeSumOfSizes(table, values, sizes)
            ? Notice.Doubt(
                NoticeCode.PossiblePools,
                $"{table.Headings.Describe(sizes)} is taken for the size of each pool; {AsSumOfSizes}; "
                    + $"{table.Headings.NoDoubt(sizes, "each pool had so many")}",
                ("column", table.Header[sizes])
            )
            : null;
    }

    /// <summary>For a job with pools, unless the user has chosen the column of the number tested.</summary>
    /// <exception cref="UsageException">That column seems to count individuals.</exception>
    private static void CheckTested(TableReader table)
    {
        if (
            CountTable.HoldsPersons(table)
            || table.Input.ChoosesColumnFor(Role.Tested)
            || table.Input.ChoosesColumnFor(Role.Negative)
        )
        {
            return;
        }

        ColumnValues values = table.SampleValues();
        int column = table.Roles[Role.Tested];
        double[] tested = values[column].Counts;
        double[] sizes = table.ColumnOf(Role.PoolSize) is >= 0 and var ofSizes
            ? values[ofSizes].Counts
            : [.. tested.Select(_ => double.NaN)];
        int[] rows = [.. Enumerable.Range(0, tested.Length).Where(row => tested[row] > 0 && sizes[row] > 1)];
        bool NamesPools(int each) => ColumnNames.Split(table.Header[each]).Contains("pools");
        bool TimesSizeIsTested(int other) =>
            rows.Length > (NamesPools(other) ? 0 : 2)
            && rows.All(row => tested[row] == sizes[row] * values[other].Counts[row]);
        bool LiesBetweenCounts(int other) =>
            values[other].HoldsCounts
            && values[column].Exceeds(values[other])
            && !values[table.Roles[Role.Positive]].Exceeds(values[other]);
        bool CountsPools(int other) =>
            TimesSizeIsTested(other) || (NamesPools(other) && !NamesPools(column) && LiesBetweenCounts(other));

        int pools = Enumerable.Range(0, table.Header.Length).Except(table.Roles.Values).FirstOrDefault(CountsPools, -1);
        bool isOnePoolEach =
            rows.DistinctBy(row => sizes[row]).Count() > 1 && rows.All(row => tested[row] == sizes[row]);
        if (pools < 0 && !isOnePoolEach)
        {
            return;
        }

        Headings headings = table.Headings;
        Alternative other =
            pools < 0
                ? new("each row is one pool", headings.Choosing(Role.Result, table.Roles[Role.Positive]))
                {
                    Outcome = Wording.Counted(rows.Length, "pool") + FirstRows.ScopeOf(table),
                }
                : CountingPools(pools);
        throw UsageException.Asking(
            $"{headings.Describe(column)} seems to count individuals, but the number tested must count pools",
            other,
            CountingPools(column)
        );

        Alternative CountingPools(int each) =>
            new($"{headings.Describe(each)} counts pools", headings.Choosing(Role.Tested, each))
            {
                Outcome =
                    Wording.Counted((long)values[each].Counts.Where(double.IsFinite).Sum(), "pool")
                    + FirstRows.ScopeOf(table),
            };
    }
}
