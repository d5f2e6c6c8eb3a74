using GpuPrev.Designs;

namespace GpuPrev.Tables;

/// <summary>A design as it was understood, so that a wrong column shows at once.</summary>
internal static class DesignWords
{
    public static string Describe(Sample sample, CensusTable[] censuses, CensusTable? standard)
    {
        SampleCell[] cells = [.. sample.Cells.Where(cell => cell.Place.IsInside)];
        long tested = (long)cells.Sum(cell => cell.All.Count);
        int[] units = [.. cells.Select(cell => cell.Place.Unit).Distinct()];
        int observed = units.DistinctBy(sample.StratumOf).Count();

        string subjects = sample.PoolSize is { } size
            ? $"{Wording.Counted(tested, "pool")} of {size}"
            : Wording.Counted(tested, "person");
        string clusters = sample.IsClustered
            ? $" in {Among(units.Length, sample.Units)}{Wording.Counted(sample.Units, "cluster")}"
            : "";
        string strata =
            sample.Strata.Count > 1 ? $" from {Among(observed, sample.Strata.Count)}{sample.Strata.Count} strata" : "";
        string replicates = sample.Replication is { } replication
            ? $", with {replication.Count} {Text.Name(replication.Type)} replicates"
            : "";
        string margins = string.Join(" and to ", censuses.Select(CellsOf));
        string calibration = censuses.Length switch
        {
            0 => "",
            1 => $", post-stratified to {margins}",
            _ => $", raked to {margins}",
        };
        string standardisation = standard is null ? "" : $", standardised by {CellsOf(standard)}";
        return $"{subjects} with a result{clusters}{strata}{replicates}{calibration}{standardisation}";
    }

    private static string CellsOf(CensusTable census) => string.Join(" by ", census.Headings);

    private static string Among(int withResults, int drawn) => withResults == drawn ? "" : $"{withResults} of ";
}
