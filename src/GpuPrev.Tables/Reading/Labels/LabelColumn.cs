namespace GpuPrev.Tables.Reading;

/// <summary>Numbers the labels of a column that makes groups, joining spellings and watching for blanks.</summary>
internal sealed class LabelColumn
{
    private readonly TableReader _table;
    private readonly TextMemory<int> _byText = new();
    private readonly Dictionary<string, int> _byKey = [];
    private readonly List<string> _labels = [];
    private readonly OrderedDictionary<int, List<string>> _otherSpellings = [];
    private readonly BlankLabels _blanks = new();

    public LabelColumn(TableReader table, int column)
    {
        Column = column;
        Heading = table.Header[column];
        Choice = table.Headings.NameToChoose(column);
        Spellings = table.Input.Spellings;
        _table = table;
    }

    public int Column { get; }

    public string Heading { get; }

    public Spellings Spellings { get; init; }

    /// <summary>Each label, as it was first spelled.</summary>
    public IReadOnlyList<string> Labels => _labels;

    public ColumnFacts Facts => _table.Headings.FactsOf(Column);

    private string Choice { get; }

    /// <summary>The labels in their own order, if they have one, with a blank last; or else as they appeared.</summary>
    public IEnumerable<string> InOrder() =>
        Facts.Order is { } order ? _labels.OrderBy(label => label.Length == 0).ThenBy(label => label, order) : _labels;

    /// <summary>The number of a row's label. The rows must come in order.</summary>
    public int Read(RowChunk rows, int row)
    {
        ReadOnlySpan<char> text = rows[row, Column].Trim();
        int known = _labels.Count;
        int label = _byText.TryGet(text, out int found) ? found : Add(text.ToString());
        _blanks.See(label, isBlank: _labels[label].Length == 0, isNew: label == known, rows.Line(row));
        return label;
    }

    /// <summary>The number of a label that was read, in any spelling or by its code, or -1.</summary>
    public int Find(string label) =>
        _byKey.GetValueOrDefault(KeyOf(label), _byKey.GetValueOrDefault(KeyOf(Facts.AsShown(label)), -1));

    /// <summary>Says which spellings were joined, and whether a group has no name.</summary>
    /// <param name="mayStop">Whether the user can still answer a question with a setting.</param>
    /// <exception cref="UsageException">The labels seem to be written only on each block's first row.</exception>
    public void Conclude(bool mayStop = true)
    {
        if (_otherSpellings.Count > 0)
        {
            string[] joined =
            [
                .. _otherSpellings.Select(each =>
                    $"{Wording.Quoted(each.Value, 3)} as {Wording.Quoted(_labels[each.Key])}"
                ),
            ];
            _table.Terminal.Tell(
                NoticeCode.SpellingsJoined,
                $"column '{Heading}': read {Text.Some(joined, 10)}; {Setting("spellings", "keep")} keeps them apart",
                ("column", Heading)
            );
        }

        if (_blanks.Count == 0)
        {
            return;
        }

        string blank =
            $"column '{Heading}' is blank on {Wording.Counted(_blanks.Count, "row")}, from line {_blanks.FirstLine}";
        if (mayStop && Facts.Order is null && _blanks.SeemToRepeatLabelAbove && !_table.Input.LeavesOutBlanks)
        {
            throw AskOfBlanks(blank, ifUnknown: "those rows make one group with no name");
        }

        _table.Terminal.Tell(
            NoticeCode.UnnamedGroup,
            $"{blank}; they form a group with no name",
            ("column", Heading),
            ("rows", _blanks.Count)
        );
    }

    /// <summary>Asks whether blank labels repeat the one above, or are unknown.</summary>
    public UsageException AskOfBlanks(string doubt, string ifUnknown) =>
        UsageException.Asking(
            doubt,
            new Alternative("a blank repeats the label above", Setting("fill-down", Choice))
            {
                Outcome = "each row joins that label",
            },
            new Alternative("it is unknown", Setting("missing", MissingCodes.Blank)) { Outcome = ifUnknown }
        );

    private string KeyOf(string text) => Spellings == Spellings.Keep ? text.Trim() : Spelling.Key(text);

    private int Add(string text)
    {
        string key = KeyOf(text);
        if (_byKey.TryAdd(key, _labels.Count))
        {
            _labels.Add(key.Length == 0 ? "" : text);
        }
        else if (key.Length > 0)
        {
            _otherSpellings.TryAdd(_byKey[key], []);
            _otherSpellings[_byKey[key]].Add(text);
        }

        return _byText.Add(text, _byKey[key]);
    }
}
