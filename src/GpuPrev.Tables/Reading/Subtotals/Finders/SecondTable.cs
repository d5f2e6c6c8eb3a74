namespace GpuPrev.Tables.Reading;

/// <summary>Tables that are stacked under their own titles are often of the same persons: IgG, and then IgM.</summary>
internal static class SecondTable
{
    public static IEnumerable<Candidate> Find(SearchedRows rows)
    {
        if (rows.Table.SecondTitleLine is { } title && SharesGroup(rows, title))
        {
            yield return new(Evidence.SecondTable, [.. rows.All().Select(row => row.Line).Where(line => line >= title)])
            {
                Observation = Observation(title),
                IfLeftOut = $"left out the rows from line {title} on",
            };
        }
    }

    public static string Observation(long title) =>
        $"another table begins on line {title}, and may count the same persons";

    private static bool SharesGroup(SearchedRows rows, long title)
    {
        HashSet<int> groupsAbove = [];
        bool sharesGroup = false;
        foreach (BareRow row in rows.KeptBare())
        {
            if (row.Line < title)
            {
                groupsAbove.Add(row.Group);
            }
            else
            {
                sharesGroup |= row.Counts.Tested > 0 && groupsAbove.Contains(row.Group);
            }
        }

        return sharesGroup;
    }
}
