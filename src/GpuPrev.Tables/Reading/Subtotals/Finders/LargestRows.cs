namespace GpuPrev.Tables.Reading;

/// <summary>
/// Compares each group's largest row with the rest of the group. With only one row tried in each, an agreement is
/// seldom chance, and agreements in many groups never are.
/// </summary>
internal sealed class LargestRows
{
    /// <summary>Smaller counts agree by chance too often.</summary>
    private const long LeastTested = 50;

    /// <summary>One agreement is enough of a doubt over this many parts.</summary>
    private const int ManyParts = 4;

    private LargestRows(Rivalry[] groups)
    {
        Rivalry[] exact = Array.FindAll(groups, group => group.Rest == group.Largest.Counts);
        IEnumerable<Rivalry> close = groups.Where(group => group.Parts >= ManyParts && group.IsClose);
        Lines = [.. exact.Union(close).Select(group => group.Largest.Line)];

        bool isCommon = Lines.Length > 1 && 10 * Lines.Length >= groups.Length;
        bool standsOut = groups.Length <= 20 && Array.Exists(exact, group => group.Parts >= ManyParts);
        AreBeyondChance = isCommon || standsOut;
        AreWorthMention = Lines.Length > 0 && 20 * Lines.Length >= groups.Length;
    }

    /// <summary>The rows that equal the rest of their groups, or all but equal many parts.</summary>
    public long[] Lines { get; }

    public bool AreBeyondChance { get; }

    public bool AreWorthMention { get; }

    public static LargestRows In(IEnumerable<BareRow> rows)
    {
        static Rivalry RivalryOf(IEnumerable<BareRow> group)
        {
            BareRow largest = group.MaxBy(row => row.Counts.Tested);
            Counts all = group.Aggregate(default(Counts), (sum, row) => sum + row.Counts);

            // A total's ages cover those of its parts.
            bool IsOfOtherAges(BareRow row) =>
                (largest.Ages, row.Ages) is ({ } own, { } other) && own != other && !own.Covers(other);
            return new(largest, all - largest.Counts, Parts: group.Any(IsOfOtherAges) ? 0 : group.Count() - 1);
        }

        static bool CanTell(Rivalry group) =>
            group is { Parts: > 1, Largest.Counts: { Positive: > 0, Tested: >= LeastTested } };
        return new([.. rows.GroupBy(row => row.Group).Select(RivalryOf).Where(CanTell)]);
    }

    private readonly record struct Rivalry(BareRow Largest, Counts Rest, int Parts)
    {
        /// <summary>Within a hundredth, as after rounding or a few unknown labels.</summary>
        public bool IsClose => Rest.IsWithin(0.01, Largest.Counts);
    }
}
