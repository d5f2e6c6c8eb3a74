namespace GpuPrev.Tables.Reading;

/// <summary>
/// Catches tables in which pools and individuals would be taken for each other, which errs by the size of a pool.
/// </summary>
internal static class PoolColumns
{
    /// <summary>For a job that could take sizes, and was given none.</summary>
    public static void SayUnusedSizes(TableReader table, Terminal terminal)
    {
        if (Array.FindIndex(table.Header, ColumnNames.MayBePoolSize) is >= 0 and var column)
        {
            string choice = UserText.QuoteForShell($"{Role.PoolSize}={table.Headings.NameToChoose(column)}");
            terminal.Say(
                $"the results are for whatever was tested; if {table.Headings.Describe(column)} says how many a pool held, "
                    + $"give --column {choice} to get them for individuals"
            );
        }
    }

    /// <summary>For a job with pools, unless the user has chosen the column of the number tested.</summary>
    /// <exception cref="UsageException">That column seems to count individuals.</exception>
    public static void CheckTested(TableReader table, TableInput input)
    {
        if (
            CountTable.HoldsPersons(table)
            || input.ChoosesColumnFor(Role.Tested)
            || input.ChoosesColumnFor(Role.Negative)
        )
        {
            return;
        }

        var values = new ColumnValues(table.Sample, firstRow: 0, input) { Rows = TableReader.SampleRows };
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

        string own = UserText.QuoteForShell($"tested={table.Headings.NameToChoose(column)}");
        string remedy =
            pools < 0
                ? $"--column=result={table.Headings.NameToChoose(table.Roles[Role.Positive])}"
                : $"--column=tested={table.Headings.NameToChoose(pools)}";
        throw new UsageException(
            $"{table.Headings.Describe(column)} seems to count individuals, "
                + $"but the number tested must count pools; if it does, give --column {own}"
        )
        {
            Remedy = [remedy],
        };
    }
}
