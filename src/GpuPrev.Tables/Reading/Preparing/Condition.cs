namespace GpuPrev.Tables.Reading;

/// <summary>One condition that a row must meet, and how many it has excluded.</summary>
internal abstract class Condition(Clause clause)
{
    private long _excluded;
    private long _lacking;

    public Clause Clause => clause;

    public long Kept { get; private set; }

    public FlowStep Step =>
        new(
            FlowStage.Excluded,
            _excluded,
            $"excluded by {clause.Setting.Value}{(_lacking > 0 ? $", {_lacking} of them for lack of a value" : "")}",
            clause.Setting.Value
        );

    public static Condition For(TableReader table, Clause clause) =>
        clause.IsOrdering ? new OrderCondition(table, clause) : new ListCondition(table, clause);

    public bool Keeps(RowChunk rows, int row)
    {
        bool? isMet = IsMet(rows, row);
        Kept += isMet == true ? 1 : 0;
        _excluded += isMet == true ? 0 : 1;
        _lacking += isMet is null ? 1 : 0;
        return isMet == true;
    }

    /// <summary>Follows <see cref="Keeps"/>, once the later conditions have judged the row too.</summary>
    public virtual void Settle(RowChunk rows, int row, bool isKept) { }

    /// <summary>Follows the last row, and may stop.</summary>
    public virtual void Conclude() { }

    public virtual IEnumerable<Notice> Doubts() => [];

    /// <summary>Null if the value is missing.</summary>
    protected abstract bool? IsMet(RowChunk rows, int row);
}

/// <summary>A condition such as age&gt;=15.</summary>
internal sealed class OrderCondition(TableReader table, Clause clause) : Condition(clause)
{
    private readonly Threshold _threshold = new(table, clause);
    private Extent? _latest;

    public override void Settle(RowChunk rows, int row, bool isKept)
    {
        if (_latest is { } value)
        {
            _threshold.Values.Codes.See(value, rows[row, _threshold.Values.Column], rows.Line(row), isKept);
        }
    }

    public override void Conclude() => _threshold.Values.Codes.Conclude();

    protected override bool? IsMet(RowChunk rows, int row)
    {
        MeasuredColumn values = _threshold.Values;
        ReadOnlySpan<char> cell = rows[row, values.Column];
        _latest = values.Read(cell, rows.Line(row));
        if (_latest is not { } value)
        {
            return values.IsMissing(cell) ? null : throw values.Unreadable(cell, rows.Line(row), Clause.Setting);
        }

        return _threshold.IsMetBy(value)
            ?? throw new UsageException(
                $"{_threshold.Unplaced(cell, rows.Line(row))}; move the bound, or list the values to keep with ="
            );
    }
}

/// <summary>A condition such as region=North,South, or result!=invalid.</summary>
internal sealed class ListCondition : Condition
{
    private const int MostRemembered = 1 << 16;

    private readonly TableReader _table;
    private readonly int _column;
    private readonly MissingCodes _missing;
    private readonly ValueLabels? _labels;

    /// <summary>The list's items, and the whole list, since a label may hold a comma.</summary>
    private readonly Dictionary<string, string> _listed = [];
    private readonly HashSet<string> _seen = [];
    private readonly Dictionary<string, bool?>.AlternateLookup<ReadOnlySpan<char>> _verdicts = new Dictionary<
        string,
        bool?
    >().GetAlternateLookup<ReadOnlySpan<char>>();

    public ListCondition(TableReader table, Clause clause)
        : base(clause)
    {
        _table = table;
        _column = table.Headings.Need(clause.Setting, clause.Column);
        _missing = new(table.Input.Missing);
        ColumnFacts facts = table.Headings.FactsOf(_column);
        _labels = facts.Labels;
        foreach (
            string item in UserText
                .Items(clause.Operand)
                .Append(clause.Operand)
                .Select(each => facts.AsShown(each.Trim('"', '\'')))
        )
        {
            _listed.TryAdd(KeyOf(item), item);
        }
    }

    /// <summary>Some of the values that it was given, for a message.</summary>
    public string Values => Wording.Quoted(_verdicts.Dictionary.Keys, most: 12);

    /// <summary>A value that no row has is probably mistyped.</summary>
    public override IEnumerable<Notice> Doubts()
    {
        string whole = KeyOf(Clause.Operand);
        string[] unseen =
        [
            .. _listed
                .Where(each =>
                    !_seen.Contains(each.Key)
                    && _labels?.CodeOf(each.Value) is null
                    && (each.Key != whole || _listed.Count == 1)
                )
                .Select(each => each.Value),
        ];
        if (unseen.Length > 0 && !_seen.Contains(whole) && !_table.IsUndoubted(_column))
        {
            yield return Notice.DoubtIf(
                Clause.Relation == Relation.Equal,
                NoticeCode.ValueNeverSeen,
                $"{Clause.Setting} names {Wording.Quoted(unseen)}, which no row has; the values are {Values}: correct it; {_table.Headings.NoDoubt(_column, "that is expected")}",
                ("column", _table.Header[_column])
            );
        }
    }

    protected override bool? IsMet(RowChunk rows, int row)
    {
        ReadOnlySpan<char> cell = rows[row, _column];
        if (!_verdicts.TryGetValue(cell, out bool? verdict))
        {
            verdict = Judge(cell);
            if (_verdicts.Dictionary.Count < MostRemembered)
            {
                _verdicts[cell] = verdict;
            }
        }

        return verdict;
    }

    private string KeyOf(ReadOnlySpan<char> text) => MatchKey.Of(text, _table.Input.Spellings);

    /// <summary>A listed value is no missing one, even if it is NA.</summary>
    private bool? Judge(ReadOnlySpan<char> cell)
    {
        string key = KeyOf(cell);
        if (_listed.ContainsKey(key))
        {
            _seen.Add(key);
            return Clause.Relation == Relation.Equal;
        }

        return UnknownLabels.IsAbsent(cell, _missing) ? null : Clause.Relation == Relation.Unequal;
    }
}
