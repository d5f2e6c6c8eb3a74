using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace GpuPrev.Tables.Reading;

/// <summary>
/// Finds each candidate's parts by their labels, wherever in the table they are. A part agrees with its total in the
/// columns that bind, and leaves fewer columns open. Which columns bind is not always plain, as a total may have a code
/// or a remark of its own, so three readings are tried.
/// </summary>
internal sealed class LabelledParts(RowLabels labels)
{
    /// <summary>For each column, a number for each label that a candidate has.</summary>
    private readonly Dictionary<string, int>[] _numbers =
    [
        .. labels.Columns.Select(_ => new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase)),
    ];

    /// <summary>For each of those labels, the columns that every row with it leaves open.</summary>
    private readonly List<ulong> _alwaysOpen = [];
    private readonly Dictionary<LabelledRow, int[]> _labelsOf = [];
    private readonly Dictionary<Scope, Dictionary<Layer, PartSum>> _sums = [];
    private readonly HashSet<(ulong Open, ulong Binding)> _patterns = [];

    /// <summary>
    /// The sums of the candidates that were added as ordinary rows. None is a part of one with its own hint.
    /// </summary>
    private readonly Dictionary<(Scope, string OpenLabels), PartSum> _equals = [];
    private readonly int[] _rowLabels = new int[labels.Columns.Length];
    private readonly int[] _bound = new int[labels.Columns.Length];

    public void Register(LabelledRow candidate, in SeenRow row)
    {
        for (int place = 0; place < _numbers.Length; place++)
        {
            if (_numbers[place].TryAdd(row.Rows[row.Row, labels.Columns[place]].Trim().ToString(), _alwaysOpen.Count))
            {
                _alwaysOpen.Add(ulong.MaxValue);
            }
        }

        _labelsOf[candidate] = [.. Read(row)];
    }

    /// <summary>Learns which of the candidates' labels finer rows have too.</summary>
    public void Observe(in SeenRow row)
    {
        foreach (int label in Read(row))
        {
            if (label >= 0)
            {
                _alwaysOpen[label] &= row.Marks.Kind == LabelKind.Total ? row.Marks.Open : 0;
            }
        }
    }

    /// <param name="isSetAside">Whether a candidate will be added as a total, rather than as an ordinary row.</param>
    public void BeginSums(Func<LabelledRow, bool> isSetAside)
    {
        _sums.Clear();
        _equals.Clear();
        foreach (LabelledRow candidate in _labelsOf.Keys)
        {
            foreach (Scope scope in ScopesOf(candidate).Distinct())
            {
                _sums.TryAdd(scope, []);
                _patterns.Add((scope.Open, scope.Binding));
                CollectionsMarshal.GetValueRefOrAddDefault(_equals, (scope, candidate.OpenLabels), out _) += isSetAside(
                    candidate
                )
                    ? default
                    : candidate.Own;
            }
        }
    }

    /// <param name="row">The row.</param>
    /// <param name="open">The columns that it is taken to sum over.</param>
    public void Add(in SeenRow row, ulong open)
    {
        int[] own = Read(row);
        var layer = new Layer(open, labels.BreakdownOf(row.Rows, row.Row));
        foreach ((ulong totalOpen, ulong binding) in _patterns)
        {
            bool isFiner = open != totalOpen && RowLabels.IsSubset(open, totalOpen);
            if (isFiner && _sums.TryGetValue(ScopeOf(own, totalOpen, binding), out Dictionary<Layer, PartSum>? layers))
            {
                CollectionsMarshal.GetValueRefOrAddDefault(layers, layer, out _) += row.Sum;
            }
        }
    }

    /// <summary>Tells a candidate what the rows that were added sum to.</summary>
    /// <param name="candidate">The candidate.</param>
    /// <param name="wasAdded">Whether it was added as an ordinary row itself.</param>
    public void Report(LabelledRow candidate, bool wasAdded)
    {
        PartSum EqualsIn(Scope scope) =>
            candidate.Marks.Kind == LabelKind.Hint ? _equals[(scope, candidate.OpenLabels)] : candidate.Own;
        PartSum[] SumsIn(Scope scope) =>
            [
                .. _sums[scope]
                    .Select(layer => wasAdded && layer.Key.Open == 0 ? layer.Value - EqualsIn(scope) : layer.Value),
            ];
        static PartSum Largest(IEnumerable<PartSum> sums) =>
            sums.DefaultIfEmpty().MaxBy(sum => (sum.Counts.Tested, sum.Parts));

        PartSum[][] readings = [.. ScopesOf(candidate).Select(SumsIn)];
        PartSum[] all = [.. readings.SelectMany(sums => sums)];
        long exact = all.Where(sum => sum.Counts == candidate.Own.Counts)
            .Select(sum => sum.Parts)
            .DefaultIfEmpty()
            .Max();
        candidate.ExactParts = Math.Max(candidate.ExactParts, candidate.Own.IsIncomplete ? 0 : exact);
        candidate.Parts = Largest(readings[0]);
        candidate.PossibleParts = Largest(all);
    }

    /// <summary>A test for the rows that surely belong under any of some candidates.</summary>
    public Func<SeenRow, bool> PartsOf(IEnumerable<LabelledRow> totals)
    {
        HashSet<Scope> scopes = [.. totals.Select(total => ScopesOf(total)[0])];
        (ulong Open, ulong Binding)[] patterns = [.. scopes.Select(scope => (scope.Open, scope.Binding)).Distinct()];
        return row =>
            patterns.Any(pattern =>
                row.Marks.Open != pattern.Open
                && (row.Marks.Kind != LabelKind.Total || RowLabels.IsSubset(row.Marks.Open, pattern.Open))
                && scopes.Contains(ScopeOf(Read(row), pattern.Open, pattern.Binding))
            );
    }

    /// <summary>The sure reading first; then those in which a label binds only if a finer row has it too.</summary>
    private Scope[] ScopesOf(LabelledRow candidate)
    {
        int[] own = _labelsOf[candidate];
        ulong open = candidate.Marks.Open;
        ulong filled = 0;
        ulong shared = 0;
        for (int place = 0; place < own.Length; place++)
        {
            bool isBlank = own[place] == _numbers[place].GetValueOrDefault("", -1);
            filled |= isBlank ? 0 : 1UL << place;
            shared |= RowLabels.IsSubset(open, _alwaysOpen[own[place]]) ? 0 : 1UL << place;
        }

        // Beside other results, a blank one is a test that was not done, and binds like any label.
        filled |= (filled & labels.Outcomes) == 0 ? 0 : labels.Outcomes;
        ulong[] bindings = [labels.Grouping, shared & labels.Sure, shared];
        return Array.ConvertAll(bindings, binding => ScopeOf(own, open, binding & filled & ~open));
    }

    private Scope ScopeOf(int[] own, ulong open, ulong binding)
    {
        for (int place = 0; place < own.Length; place++)
        {
            _bound[place] = RowLabels.Has(binding, place) ? own[place] : 0;
        }

        return new(open, binding, XxHash3.HashToUInt64(MemoryMarshal.AsBytes(_bound.AsSpan())));
    }

    /// <summary>The numbers of a row's labels, with -1 for one that no candidate has.</summary>
    private int[] Read(in SeenRow row)
    {
        for (int place = 0; place < _numbers.Length; place++)
        {
            ReadOnlySpan<char> label = row.Rows[row.Row, labels.Columns[place]].Trim();
            _rowLabels[place] = _numbers[place]
                .GetAlternateLookup<ReadOnlySpan<char>>()
                .TryGetValue(label, out int number)
                ? number
                : -1;
        }

        return _rowLabels;
    }

    /// <summary>The rows that have certain labels in the binding columns, for a total over the open ones.</summary>
    private readonly record struct Scope(ulong Open, ulong Binding, ulong LabelsHash);
}
