namespace GpuPrev.Tables.Reading;

/// <summary>
/// Rows that equal the sum of their neighbours, with nothing in their labels to say so: regions among their districts.
/// One such row may be chance, but not a table that is made of them.
/// </summary>
internal sealed class AdjacentSums
{
    private const int LeastParts = 6;
    private const double LeastCoverage = 0.7;
    private const double LeastCoverageByLarge = 0.25;
    private const int MostLevels = 6;

    private readonly int _rows;
    private readonly HashSet<long> _explained = [];
    private readonly HashSet<long> _explainedByLarge = [];

    private AdjacentSums(List<BareRow> rows)
    {
        _rows = rows.Count;
        for (int level = 0; level < MostLevels; level++)
        {
            rows = WithoutParts(rows, leastParts: level == 0 ? 1 : 2);
        }
    }

    /// <summary>The rows that equal a sum.</summary>
    public SortedSet<long> Lines { get; } = [];

    /// <summary>
    /// Whether such sums explain most of the table, or a good part of it with counts too large for chance.
    /// </summary>
    public bool AreWorthMention =>
        _explained.Count >= LeastCoverage * _rows || _explainedByLarge.Count >= LeastCoverageByLarge * _rows;

    public bool AreBeyondChance => AreWorthMention && _explained.Except(Lines).Count() >= LeastParts;

    /// <summary>The better of the two readings: totals above their parts, or below.</summary>
    public static AdjacentSums In(IEnumerable<BareRow> rows)
    {
        List<BareRow> downwards = [.. rows.Where(row => row.Counts.Tested > 0)];
        AdjacentSums[] readings = [new(downwards), new([.. Enumerable.Reverse(downwards)])];
        return readings.MaxBy(reading => reading._explained.Count)!;
    }

    /// <summary>Folds each run of rows that adds up to the row before it into that row.</summary>
    private List<BareRow> WithoutParts(List<BareRow> rows, int leastParts)
    {
        var running = new Counts[rows.Count];
        Dictionary<Counts, int> rowOfSum = [];
        for (int row = 0; row < rows.Count; row++)
        {
            running[row] = (row == 0 ? default : running[row - 1]) + rows[row].Counts;
            rowOfSum[running[row]] = row;
        }

        List<BareRow> remaining = [];
        for (int row = 0; row < rows.Count; row++)
        {
            BareRow head = rows[row];
            remaining.Add(head);
            int last = rowOfSum.GetValueOrDefault(running[row] + head.Counts, row);
            if (last - row >= leastParts && rows[row + 1].Group == head.Group)
            {
                Lines.Add(head.Line);
                bool isEvidence = last - row > 1 && head.Counts.Positive > 0;
                long[] run = isEvidence ? [.. rows[row..(last + 1)].Select(each => each.Line)] : [];
                _explained.UnionWith(run);
                _explainedByLarge.UnionWith(head.Counts is { Positive: >= 10, Tested: >= 200 } ? run : []);
                row = last;
            }
        }

        return remaining;
    }
}
