namespace GpuPrev.Tables.Reading;

/// <summary>One way in which a group's persons are broken down.</summary>
/// <param name="Layer">What its rows have in common.</param>
/// <param name="FirstLine">Where it begins.</param>
/// <param name="IsOnlyBlank">Whether nothing but blank labels sets it apart.</param>
internal sealed record Breakdown(Layer Layer, long FirstLine, bool IsOnlyBlank)
{
    public Counts Counts { get; set; }
}

/// <summary>Breakdowns of the same persons, of which only one may be counted.</summary>
/// <param name="Kept">The fullest.</param>
/// <param name="Others">The rest.</param>
/// <param name="IsSettled">Whether the choice is forced, or makes no difference.</param>
internal sealed record Overlap(Breakdown Kept, Breakdown[] Others, bool IsSettled);

/// <summary>
/// Finds where a table gives the same persons by sex, and again by age. No row there is a total of others, yet adding
/// them all counts everyone twice.
/// </summary>
/// <param name="labels">The label columns.</param>
/// <param name="sums">How the rows are put together.</param>
/// <param name="apart">Numbers the sets of rows that are.</param>
internal sealed class Breakdowns(RowLabels labels, Summation sums, GroupIndex apart)
{
    public const string Reason = "which break down again persons who are counted already";

    private readonly Dictionary<(int Group, Layer Layer), Breakdown> _found = [];
    private readonly HashSet<(int Group, Counts Counts)> _totals = [];

    public static IEnumerable<Candidate> Find(SearchedRows rows)
    {
        if (!rows.Labels.SuggestsTotals && rows.Labels.BreakdownColumn < 0)
        {
            return [];
        }

        var breakdowns = new Breakdowns(rows.Labels, rows.Sums, new(rows.Table, rows.Sums.Apart));
        foreach (SeenRow row in rows.All())
        {
            breakdowns.Add(row, isLeftOut: rows.LeftOut.Contains(row.Line));
        }

        Overlap[] overlaps = [.. breakdowns.Overlaps()];
        var repeats = new HashSet<Breakdown>(
            overlaps.SelectMany(overlap => overlap.Others),
            ReferenceEqualityComparer.Instance
        );
        long[] lines =
            repeats.Count == 0
                ? []
                : [.. rows.Kept().Where(row => repeats.Contains(breakdowns.Of(row))).Select(row => row.Line)];
        if (Array.Find(overlaps, overlap => !overlap.IsSettled) is not { Kept: var kept, Others: [var other, ..] })
        {
            return [Candidate.Of(Evidence.SecondBreakdown, lines, Reason)];
        }

        string observation =
            $"the rows from line {kept.FirstLine} ({kept.Counts} in all) and from line {other.FirstLine} "
            + $"({other.Counts}) seem to break the same persons down in different ways";
        return [Candidate.Of(Evidence.RivalBreakdown, lines, Reason) with { Observation = observation }];
    }

    private Breakdown Of(in SeenRow row)
    {
        bool isMarked = row.Marks.Kind is LabelKind.Total or LabelKind.Blank;
        var layer = new Layer(isMarked ? row.Marks.Open : 0, labels.BreakdownOf(row.Rows, row.Row));
        (int, Layer) key = (apart.Read(row.Rows, row.Row), layer);
        if (!_found.TryGetValue(key, out Breakdown? breakdown))
        {
            breakdown = new(layer, row.Line, IsOnlyBlank: row.Marks.Kind == LabelKind.Blank);
            _found.Add(key, breakdown);
        }

        return breakdown;
    }

    /// <summary>A total that is left out still shows which breakdown is whole.</summary>
    private void Add(in SeenRow row, bool isLeftOut)
    {
        if (isLeftOut)
        {
            _totals.Add((apart.Read(row.Rows, row.Row), row.Sum.Counts));
        }
        else
        {
            Of(row).Counts += row.Sum.Counts;
        }
    }

    private IEnumerable<Overlap> Overlaps() =>
        _found.GroupBy(each => each.Key.Group, each => each.Value).Select(OverlapIn).OfType<Overlap>();

    private static bool AreRivals(Layer first, Layer second) =>
        (first.Breakdown != second.Breakdown && first.Breakdown.Length > 0 && second.Breakdown.Length > 0)
        || (!RowLabels.IsSubset(first.Open, second.Open) && !RowLabels.IsSubset(second.Open, first.Open));

    private Overlap? OverlapIn(IGrouping<int, Breakdown> group)
    {
        // Beside fully labelled rows, a blank is only an unknown label.
        bool hasFullLabels = group.Any(each => each.Layer == new Layer(0, ""));
        Breakdown[] eligible = [.. group.Where(each => !(each.IsOnlyBlank && hasFullLabels))];
        Breakdown[] rivals = Array.FindAll(eligible, each => eligible.Any(other => AreRivals(each.Layer, other.Layer)));
        if (rivals.Length == 0)
        {
            return null;
        }

        Breakdown[] byKeys = Array.FindAll(rivals, each => (each.Layer.Open & labels.Keys) == 0);
        Breakdown kept = (byKeys.Length > 0 ? byKeys : rivals).MaxBy(each => each.Counts.Tested)!;
        Breakdown[] others = Array.FindAll(rivals, each => AreRivals(each.Layer, kept.Layer));
        bool isWhole = others.Any(other => other.Counts == kept.Counts) || _totals.Contains((group.Key, kept.Counts));
        return new(kept, others, IsSettled: isWhole && (sums.IsPlainSum || byKeys.Length == 1));
    }
}
