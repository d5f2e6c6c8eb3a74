namespace GpuPrev.Tables.Reading;

/// <summary>A condition such as region=North,South, or result!=invalid. The word "blank" lists the missing values.</summary>
internal sealed class ListCondition : Condition
{
    private const int MostRemembered = 1 << 16;
    private const int MostShown = 12;

    private readonly TableReader _table;
    private readonly int _column;
    private readonly MissingCodes _missing;
    private readonly ValueLabels? _labels;

    /// <summary>Set if the list is of days, which then hold every time of that day.</summary>
    private readonly DateStyle? _dates;

    /// <summary>The list's items, and the whole list, since a label may hold a comma.</summary>
    private readonly Dictionary<string, string> _listed = [];
    private readonly HashSet<string> _seen = [];
    private readonly TextMemory<bool?> _verdicts = new();

    public ListCondition(TableReader table, Clause clause)
        : base(clause)
    {
        _table = table;
        _column = table.Headings.Need(clause.Setting, clause.Column);
        _missing = new(table.Input.Missing);
        ColumnFacts facts = table.Headings.FactsOf(_column);
        _labels = facts.Labels;
        string[] items = UserText.Items(clause.Operand);
        _dates = Array.TrueForAll(items, IsDay) ? new(table, _column) : null;
        foreach (string item in items.Append(clause.Operand).Select(each => facts.AsShown(each.Trim('"', '\''))))
        {
            _listed.TryAdd(KeyOf(item), item);
        }
    }

    /// <summary>Some of the values that it was given, for a message.</summary>
    public string Values => Wording.Quoted(_verdicts.All.Keys, most: MostShown);

    public override IEnumerable<Notice> Doubts() =>
        _table.IsUndoubted(_column) ? [] : new[] { OfUnseenValues(), OfMissingValues() }.OfType<Notice>();

    protected override bool? IsMet(RowChunk rows, int row)
    {
        ReadOnlySpan<char> cell = rows[row, _column];
        if (!_verdicts.TryGet(cell, out bool? verdict))
        {
            verdict = Judge(cell, rows.Line(row));
            if (_verdicts.All.Count < MostRemembered)
            {
                _verdicts.Add(cell, verdict);
            }
        }

        return verdict;
    }

    private static bool IsDay(string item) => DateStyle.Unambiguous(item) is { } day && Cells.Format(day) == item;

    /// <summary>A value that no row has is probably mistyped.</summary>
    private Notice? OfUnseenValues()
    {
        string whole = KeyOf(Clause.Operand);
        string[] unseen =
        [
            .. _listed
                .Where(each =>
                    !_seen.Contains(each.Key)
                    && each.Key != MissingCodes.Blank
                    && _labels?.CodeOf(each.Value) is null
                    && (each.Key != whole || _listed.Count == 1)
                )
                .Select(each => each.Value),
        ];
        return unseen.Length == 0 || _seen.Contains(whole)
            ? null
            : Notice.DoubtIf(
                Clause.Relation == Relation.Equal,
                NoticeCode.ValueNeverSeen,
                $"{Clause.Setting} names {Wording.Quoted(unseen)}, which no row has; the values are {Values}: correct it; {_table.Headings.NoDoubt(_column, "that is expected")}",
                ("column", _table.Header[_column])
            );
    }

    /// <summary>Under pregnant!=yes, R drops the men, who were not asked, while Stata and pandas keep them.</summary>
    private Notice? OfMissingValues()
    {
        double share = (double)Lacking / (Lacking + Kept);
        if (Clause.Relation == Relation.Equal || share < Notice.MaterialShare)
        {
            return null;
        }

        string[] kept =
        [
            .. _verdicts
                .All.Where(each => each.Value == true)
                .Select(each => _labels?.CodeOf(each.Key) ?? each.Key.Trim()),
        ];
        string list = kept.Length <= MostShown ? string.Join(',', kept) : "VALUES";
        var keeping = new Alternative(
            "they are wanted, in its place",
            Setting("where", $"{Clause.Column}={list},{MissingCodes.Blank}")
        );
        return Notice.Doubt(
            NoticeCode.Excluded,
            $"{Clause.Setting} also excludes the {Wording.Counted(Lacking, "row")} with no value, {Text.Percent(share)} of the others; {keeping}; {_table.Headings.NoDoubt(_column, "not")}",
            ("rows", Lacking),
            ("share", share)
        );
    }

    private string KeyOf(ReadOnlySpan<char> text) => MatchKey.Of(text, _table.Input.Spellings);

    /// <summary>A listed value is no missing one, even if it is NA.</summary>
    private bool? Judge(ReadOnlySpan<char> cell, long line)
    {
        DateOnly? day = _dates?.Parse(cell.ToString(), () =>
            $"line {line}, column {_table.Headings.Describe(_column)}"
        );
        string key = KeyOf(day is null ? cell : Cells.Format(day.Value));
        bool isAbsent = UnknownLabels.IsAbsent(cell, _missing);
        if (_listed.ContainsKey(key) || (isAbsent && _listed.ContainsKey(MissingCodes.Blank)))
        {
            _seen.Add(key);
            return Clause.Relation == Relation.Equal;
        }

        return isAbsent ? null : Clause.Relation == Relation.Unequal;
    }
}
