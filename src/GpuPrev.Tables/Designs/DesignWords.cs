using GpuPrev.Designs;

namespace GpuPrev.Tables;

/// <summary>A design as it was understood, so that a wrong column shows at once.</summary>
internal static class DesignWords
{
    public static string Describe(Sample sample, CensusTable[] censuses)
    {
        long persons = (long)sample.Cells.Sum(cell => cell.All.Count);
        int units = sample.Cells.DistinctBy(cell => cell.Place.Unit).Count();
        int observed = sample.Strata.Count(stratum => stratum.Observed > 0);
        string clusters = sample.IsClustered
            ? $" in {Among(units, sample.Units)}{Wording.Counted(sample.Units, "cluster")}"
            : "";
        string strata =
            sample.Strata.Count > 1 ? $" from {Among(observed, sample.Strata.Count)}{sample.Strata.Count} strata" : "";
        string margins = string.Join(" and to ", censuses.Select(census => string.Join(" by ", census.Headings)));
        string calibration = censuses.Length switch
        {
            0 => "",
            1 => $", post-stratified to {margins}",
            _ => $", raked to {margins}",
        };
        return $"{Wording.Counted(persons, "person")} with a result{clusters}{strata}{calibration}";
    }

    private static string Among(int withResults, int drawn) => withResults == drawn ? "" : $"{withResults} of ";
}
