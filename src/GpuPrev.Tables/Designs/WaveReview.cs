namespace GpuPrev.Tables;

/// <summary>
/// Domains are taken for parts of one sample of one population, as the sexes are. Waves are samples of their own, and
/// nothing in a table says which is meant. Where it matters, a column that is named as a time is doubted.
/// </summary>
internal static class WaveReview
{
    /// <summary>A smaller finite-population correction hardly changes a limit.</summary>
    private const double LargeShare = 0.1;

    /// <summary>
    /// A condition makes a domain, so a census is fitted to the excluded persons too. That is wrong if it is of one wave
    /// only.
    /// </summary>
    public static Notice? OfExcluded(SampleTable sample, TableReader table)
    {
        double excluded = sample.Sample.Cells.Where(cell => !cell.Place.IsInside).Sum(cell => cell.All.Count);
        int[] conditioned =
        [
            .. table
                .Input.Conditions.Select(text => Clause.Parse("where", text))
                .Select(clause => table.Headings.Need(clause.Setting, clause.Column)),
        ];
        int[] uncovered = Array.FindAll(conditioned, column =>
            !table.IsUndoubted(column) && sample.Censuses.Any(census => !census.SampleColumns.Contains(column))
        );
        if (excluded == 0 || uncovered.Length == 0)
        {
            return null;
        }

        int[] times = Array.FindAll(uncovered, column => ColumnNames.IsTime(table.Header[column]));
        int named = times.FirstOrDefault(uncovered[0]);
        return Notice.DoubtIf(
            times.Length > 0,
            NoticeCode.Excluded,
            $"the census is fitted to the {excluded} excluded persons too; if it counts only those who are kept, give it a column {table.Headings.Describe(named)}; {table.Headings.NoDoubt(named, "it counts them all")}",
            ("persons", excluded)
        );
    }

    /// <param name="table">The sample.</param>
    /// <param name="designColumns">Those of its strata and its clusters.</param>
    /// <param name="comparesLast">Whether the last of the domains' columns holds groups to compare.</param>
    /// <param name="isUndoubted">Whether the user has settled a column.</param>
    public static IEnumerable<Notice> Check(
        SampleTable table,
        int[] designColumns,
        bool comparesLast,
        Func<int, bool> isUndoubted
    )
    {
        LabelColumn[] columns = table.Domains.Columns;
        foreach (LabelColumn column in columns.Where(column => column.Labels.Count > 1 && !isUndoubted(column.Column)))
        {
            bool isTime = ColumnNames.IsTime(column.Heading);
            if (!isTime && !(comparesLast && column == columns[^1]))
            {
                continue;
            }

            string name = column.Heading;
            Notice IfWaves(Message advice) =>
                Notice.DoubtIf(
                    isTime,
                    NoticeCode.PossibleWaves,
                    $"if the values of '{column.Heading}' are waves{advice}; if not: {Setting("no-doubt", name)}",
                    ("column", name)
                );
            if (table.Censuses.Any(census => !census.SampleColumns.Contains(column.Column)))
            {
                yield return IfWaves(
                    $", give every census a column '{column.Heading}'; as it is, they are weighted to it together"
                );
            }

            if (
                !designColumns.Contains(column.Column)
                && table.Sample.Strata.Exists(stratum => stratum.SampledShare > LargeShare)
            )
            {
                yield return IfWaves(
                    $" drawn apart, add {Setting("strata", name)}; as it is, {Setting("fpc")} counts them together, and the limits are too narrow"
                );
            }
        }
    }
}
