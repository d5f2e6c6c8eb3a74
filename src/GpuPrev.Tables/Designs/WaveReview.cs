namespace GpuPrev.Tables;

/// <summary>
/// Domains are taken for parts of one sample of one population, as the sexes are. Waves are samples of their own, and
/// nothing in a table says which is meant, so the user is told where it matters.
/// </summary>
internal static class WaveReview
{
    /// <summary>A smaller finite-population correction hardly changes a limit.</summary>
    private const double LargeShare = 0.1;

    /// <param name="table">The sample.</param>
    /// <param name="designColumns">Those of its strata and its clusters.</param>
    /// <param name="comparesLast">Whether the last of the domains' columns holds groups to compare.</param>
    /// <param name="terminal">For the warnings.</param>
    public static void Check(SampleTable table, int[] designColumns, bool comparesLast, Terminal terminal)
    {
        LabelColumn[] columns = table.Domains.Columns;
        bool MayBeWaves(LabelColumn column) =>
            ColumnNames.IsTime(column.Heading) || (comparesLast && column == columns[^1]);
        foreach (LabelColumn column in columns.Where(MayBeWaves))
        {
            string doubt = $"warning: if the values of '{column.Heading}' are waves";
            if (table.Censuses.Any(census => !census.SampleColumns.Contains(column.Column)))
            {
                terminal.Say(
                    $"{doubt}, give every census a column '{column.Heading}'; as it is, they are weighted to it together"
                );
            }

            if (
                !designColumns.Contains(column.Column)
                && table.Sample.Strata.Exists(stratum => stratum.SampledShare > LargeShare)
            )
            {
                terminal.Say(
                    $"{doubt} drawn apart, add --strata {UserText.QuoteForShell(column.Heading)}; as it is, "
                        + "--fpc counts them together, and the limits are too narrow"
                );
            }
        }
    }
}
