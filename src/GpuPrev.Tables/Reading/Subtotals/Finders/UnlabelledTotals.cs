namespace GpuPrev.Tables.Reading;

/// <summary>Finds the totals that only their counts suggest: beside their parts, or the largest of their groups.</summary>
internal static class UnlabelledTotals
{
    public static IEnumerable<Candidate> Find(SearchedRows rows)
    {
        const string Reason = "as totals of other rows";
        var adjacent = AdjacentSums.In(rows.KeptBare());
        var largest = LargestRows.In(rows.KeptBare());
        HashSet<long> lines =
        [
            .. adjacent.AreWorthMention ? adjacent.Lines : [],
            .. largest.AreWorthMention ? largest.Lines : [],
        ];
        Candidate beyondChance = Candidate.Of(Evidence.SumsAgreeBeyondChance, [.. lines], Reason) with
        {
            Observation = $"the counts of {Candidate.Name(lines)} match the sums of other rows, as totals would",
        };
        Candidate Single(SeenRow row) =>
            Candidate.Of(Evidence.SumsAgree, [row.Line], Reason) with
            {
                Observation =
                    $"its counts, {row.Sum.Counts}, match the sum of other rows or nearly, as a total's would",
            };
        return adjacent.AreBeyondChance || largest.AreBeyondChance || lines.Count == 0
            ? [beyondChance]
            : [.. rows.Kept().Where(row => lines.Contains(row.Line)).Select(Single)];
    }
}
