namespace GpuPrev.Regression;

/// <summary>
/// Sees each cell as a covariate pattern in a unit. The units are the labels of the term that has the most, with every term
/// that those settle. The patterns are the combinations of the other terms.
/// </summary>
internal sealed class CellGrid
{
    public CellGrid(CodedCell[] cells)
    {
        int[] terms = [.. Enumerable.Range(0, cells[0].Entries.Length)];
        int largest = terms
            .OrderByDescending(term => cells.Select(cell => cell.Entries[term].Effect).Distinct().Count())
            .FirstOrDefault(-1);
        CodedCell[][] byUnit =
        [
            .. cells.GroupBy(cell => largest < 0 ? 0 : cell.Entries[largest].Effect, (_, own) => own.ToArray()),
        ];
        bool IsSettled(int term) =>
            Array.TrueForAll(byUnit, own => Array.TrueForAll(own, cell => cell.Entries[term] == own[0].Entries[term]));

        int[] ofUnits = Array.FindAll(terms, IsSettled);
        int[] ofPatterns = [.. terms.Except(ofUnits)];
        Cells = [.. byUnit.SelectMany(own => own)];
        Units = Array.ConvertAll(byUnit, own => Array.ConvertAll(ofUnits, term => own[0].Entries[term]));
        int end = 0;
        UnitEnds = Array.ConvertAll(byUnit, own => end += own.Length);

        var patterns = new OrderedDictionary<Entry[], int>(
            EqualityComparer<Entry[]>.Create((one, other) => one.AsSpan().SequenceEqual(other), HashOf)
        );
        PatternOfCell = Array.ConvertAll(Cells, cell =>
        {
            Entry[] pattern = Array.ConvertAll(ofPatterns, term => cell.Entries[term]);
            patterns.TryAdd(pattern, patterns.Count);
            return patterns[pattern];
        });
        Patterns = [.. patterns.Keys];
    }

    /// <summary>One unit's after another.</summary>
    public CodedCell[] Cells { get; }

    public Entry[][] Units { get; }

    /// <summary>For each unit, the first cell after its own.</summary>
    public int[] UnitEnds { get; }

    public Entry[][] Patterns { get; }

    public int[] PatternOfCell { get; }

    private static int HashOf(Entry[] entries) =>
        entries.Aggregate(0, (hash, entry) => HashCode.Combine(hash, entry.Effect, entry.Value));
}
