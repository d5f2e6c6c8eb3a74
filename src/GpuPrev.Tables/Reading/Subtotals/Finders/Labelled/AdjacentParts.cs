namespace GpuPrev.Tables.Reading;

/// <summary>
/// Finds each candidate's parts by their place: a run of rows just above or below it, that ends at another candidate or
/// at the table's edge. The run's sum is a difference of two running sums.
/// </summary>
internal sealed class AdjacentParts
{
    /// <summary>The running sums at which a run may begin or end, each with the number of rows so far.</summary>
    private readonly Dictionary<Counts, long> _edges = new() { [default] = 0 };
    private readonly List<(LabelledRow Row, PartSum Above, PartSum Through)> _met = [];

    /// <summary>
    /// Hints beside a row with the same hint. Their neighbours are their equals, and not their parts.
    /// </summary>
    private readonly HashSet<LabelledRow> _amongEquals = [];
    private LabelledRow? _previous;
    private PartSum _running;

    /// <param name="row">The next row.</param>
    /// <param name="candidate">Its candidate, if it is one.</param>
    /// <param name="isPart">Whether it may be a part of another.</param>
    public void Add(in SeenRow row, LabelledRow? candidate, bool isPart)
    {
        PartSum above = _running;
        _running += isPart ? row.Sum : default;

        if (candidate is { Marks.Kind: LabelKind.Hint } && candidate.OpenLabels == _previous?.OpenLabels)
        {
            _amongEquals.UnionWith([candidate, _previous]);
        }

        _previous = candidate;

        // Blank labels are too common to be trusted by place alone.
        if (candidate is { Marks.Kind: not LabelKind.Blank, Own.IsIncomplete: false })
        {
            _edges.TryAdd(above.Counts, above.Parts);
            _edges.TryAdd(_running.Counts, _running.Parts);
            _met.Add((candidate, above, _running));
        }
    }

    public void Report()
    {
        _edges.TryAdd(_running.Counts, _running.Parts);
        foreach (
            (LabelledRow candidate, PartSum above, PartSum through) in _met.Where(each =>
                !_amongEquals.Contains(each.Row)
            )
        )
        {
            long before = _edges.TryGetValue(above.Counts - candidate.Own.Counts, out long start)
                ? above.Parts - start
                : 0;
            long after = _edges.TryGetValue(through.Counts + candidate.Own.Counts, out long end)
                ? end - through.Parts
                : 0;
            candidate.ExactParts = Math.Max(candidate.ExactParts, Math.Max(before, after));
        }
    }
}
