namespace GpuPrev.Tables.Reading;

/// <summary>Tests the rows whose labels suggest a total against the sums of the others.</summary>
/// <param name="labels">The label columns.</param>
/// <param name="pass">Goes through the table once more.</param>
internal sealed class LabelledSums(RowLabels labels, Func<IEnumerable<SeenRow>> pass)
{
    /// <summary>Beyond this many, blank labels and hints are too common to mark totals.</summary>
    private const int MostUnnamed = 100_000;

    private readonly Dictionary<long, LabelledRow> _byLine = [];
    private readonly LabelledParts _labelled = new(labels);

    /// <summary>The rows that may be totals, in the table's order, with the sums of their parts.</summary>
    public IReadOnlyCollection<LabelledRow> Rows => _byLine.Values;

    public static LabelledSums Of(SearchedRows rows)
    {
        LabelledSums sums = new LabelledSums(rows.Labels, rows.All).Examine();
        Hint[] falseHints = sums.FalseHints();
        rows.Labels.Dismiss(falseHints);
        return falseHints.Length == 0 ? sums : new LabelledSums(rows.Labels, rows.All).Examine();
    }

    private LabelledSums Examine()
    {
        Collect();
        foreach (SeenRow row in pass())
        {
            _labelled.Observe(row);
        }

        // A row with only a hint may be a part itself: Wales, under a total. So it is tried in both ways.
        Sum(isSetAside: _ => true);
        if (_byLine.Values.Any(candidate => !candidate.IsNamedTotal))
        {
            HashSet<LabelledRow> totals =
            [
                .. _byLine.Values.Where(candidate => candidate.IsNamedTotal || candidate.IsConfirmed),
            ];
            Sum(totals.Contains);
            JudgeFellowsTogether();
        }

        return this;
    }

    /// <summary>
    /// The hints that stand beside the name of a total, though the rows with that hint alone are no totals. So "UK,
    /// Total" is the sum of the UK's rows, and not of the other countries'.
    /// </summary>
    private Hint[] FalseHints()
    {
        ILookup<Hint, LabelledRow> byHint = _byLine
            .Values.SelectMany(candidate => candidate.Hints, (candidate, hint) => (candidate, hint))
            .ToLookup(each => each.hint, each => each.candidate);
        static bool IsFalse(IEnumerable<LabelledRow> rows)
        {
            LabelledRow[] alone = [.. rows.Where(row => row.Marks.Kind == LabelKind.Hint)];
            return alone.Length < rows.Count()
                && 2 * alone.Count(row => row.Judge(mayStandForParts: false) == Verdict.Ordinary) > alone.Length;
        }

        return [.. byHint.Where(IsFalse).Select(rows => rows.Key)];
    }

    /// <summary>The lines of the rows that belong under some candidates.</summary>
    public IEnumerable<long> PartsOf(IReadOnlyCollection<LabelledRow> totals) =>
        totals.Count == 0 ? [] : pass().Where(_labelled.PartsOf(totals)).Select(row => row.Line);

    private void Collect()
    {
        int unnamed = 0;
        foreach (SeenRow row in pass().Where(row => row.Marks.Kind != LabelKind.Ordinary))
        {
            if (row.Marks.Kind == LabelKind.Total || unnamed++ < MostUnnamed)
            {
                var candidate = new LabelledRow(row, labels.NameOf(row.Rows, row.Row))
                {
                    Hints = labels.HintsOf(row.Rows, row.Row),
                    OpenLabels =
                        row.Marks.Kind == LabelKind.Hint ? labels.KeyOf(row.Rows, row.Row, row.Marks.Open) : "",
                };
                _byLine.Add(row.Line, candidate);
                _labelled.Register(candidate, row);
            }
        }
    }

    /// <param name="isSetAside">Whether a candidate is taken for a total, and so for no ordinary part.</param>
    private void Sum(Func<LabelledRow, bool> isSetAside)
    {
        var adjacent = new AdjacentParts();
        _labelled.BeginSums(isSetAside);
        foreach (SeenRow row in pass())
        {
            LabelledRow? candidate = _byLine.GetValueOrDefault(row.Line);
            bool isPart = candidate is null || !isSetAside(candidate);
            adjacent.Add(row, candidate, isPart);
            _labelled.Add(row, open: isPart ? 0 : row.Marks.Open);
        }

        adjacent.Report();
        foreach (LabelledRow candidate in _byLine.Values)
        {
            _labelled.Report(candidate, wasAdded: !isSetAside(candidate));
        }
    }

    /// <summary>
    /// If a blank or a hint marks totals in a column, it does so as a rule. Then a total with one part, or a suppressed
    /// one, is known by its fellows; and otherwise, one agreeing sum among many is chance.
    /// </summary>
    private void JudgeFellowsTogether()
    {
        IEnumerable<LabelledRow> unnamed = _byLine.Values.Where(candidate => candidate.Marks.Kind != LabelKind.Total);
        foreach (
            IEnumerable<LabelledRow> fellows in unnamed.GroupBy(candidate => (candidate.Marks, candidate.OpenLabels))
        )
        {
            int confirmed = fellows.Count(candidate => candidate.IsConfirmed);
            int near = fellows.Count(candidate => candidate.IsConfirmed || candidate.IsNearItsParts);
            int testable = fellows.Count(candidate =>
                candidate.IsConfirmed || candidate.Parts is { Parts: > 1, IsIncomplete: false }
            );
            bool isRule = confirmed > 0 && 2 * near >= testable;
            bool isChance = 2 * near < testable && testable > 1;
            foreach (LabelledRow candidate in fellows)
            {
                bool couldHoldParts =
                    candidate.Parts.Parts > 0 && 1.03 * candidate.Own.Counts.Tested >= candidate.Parts.Counts.Tested;
                bool isDismissed = isChance && (candidate.Marks.Kind == LabelKind.Blank || candidate.IsNearItsParts);
                candidate.IsNamedTotal = isRule && (candidate.IsConfirmed || couldHoldParts);
                candidate.ExactParts = isDismissed ? 0 : candidate.ExactParts;
                candidate.Parts = isDismissed ? default : candidate.Parts;
            }
        }
    }
}
