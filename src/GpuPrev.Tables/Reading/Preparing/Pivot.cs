namespace GpuPrev.Tables.Reading;

/// <summary>
/// Makes a long table wide: each label of one column becomes a column. Rows that agree in all the other columns become
/// one. It is done in memory.
/// </summary>
internal sealed class Pivot
{
    private const string Without = " without ";

    private readonly TableReader _table;
    private readonly Mention _setting;
    private readonly LabelColumn _indicator;
    private readonly int _value;

    /// <summary>The columns that the user has said to drop.</summary>
    private readonly int[] _dropped;
    private readonly RowChunk _rows = new();
    private readonly List<int> _indicators = [];

    public Pivot(TableReader table)
    {
        _table = table;
        _setting = Setting("pivot", table.Input.Pivot);
        int[] columns = Array.ConvertAll(NamesIn(table.Input.Pivot!), name => table.Headings.Need(_setting, name));
        Require.That(columns[0] != columns[1], $"{_setting} names one column twice");
        (_indicator, _value) = (new(table, columns[0]), columns[1]);
        _dropped = table.Input.Pivot!.Split(Without, 2) is [_, var names]
            ? Array.ConvertAll(UserText.Items(names), name => table.Headings.Need(_setting, name))
            : [];
    }

    public static string[] NamesIn(string text) =>
        text.Split(Without)[0].Split('=', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            is [_, _] names
            ? names
            : throw new UsageException(
                $"{Setting("pivot", text)}: write the column of labels, = and the column of values, as in {Setting("pivot", "indicator=value")}"
            );

    /// <summary>
    /// The setting that would make a table wide, if one column's labels name counts and another holds the figures.
    /// </summary>
    public static Mention? Suggest(ColumnChoice choice)
    {
        static bool NamesCounts(string label) =>
            Array.Exists([Role.Positive, Role.Tested, Role.Negative], role =>
                ColumnNames.Fit(role, label) != NameFit.None
            );
        bool IsIndicator(int column) =>
            choice.Values[column]
                is { Kind: CellKind.Text, Repeats: true, DistinctCount: > 1, StatesResults: false } values
            && values.Texts.Any(NamesCounts);
        bool IsValue(int column) =>
            choice.Values[column].HoldsFigures && !ColumnNames.IsLabel(choice.Headings.Names[column]);

        IEnumerable<int> columns = Enumerable.Range(0, choice.Headings.Names.Length);
        return
            choice.Values.Input.Pivot is null
            && columns.Where(IsIndicator).ToArray() is [var indicator]
            && columns.Where(IsValue).ToArray() is [.., var value]
            ? Setting("pivot", $"{choice.Headings.NameToChoose(indicator)}={choice.Headings.NameToChoose(value)}")
            : null;
    }

    public TableReader Run()
    {
        using TableReader table = _table;
        foreach ((RowChunk rows, int row) in table.Rows())
        {
            _rows.CopyRow(rows, row);
            _indicators.Add(_indicator.Read(rows, row));
            if (_indicator.Labels[_indicators[^1]].Length == 0 || _indicator.Labels.Count > RowSource.MostColumns)
            {
                throw new UsageException(
                    $"line {rows.Line(row)}: {_setting} needs a label in '{_indicator.Heading}' on every row, and at most {RowSource.MostColumns} different ones"
                );
            }
        }

        _indicator.Conclude();
        int[] keys = KeyColumns();
        RowChunk wide = Widened(keys);
        table.Context.Flow.OfPreparation.Add(new(FlowStage.Pivoted, wide.Count, "after the pivot"));
        var headings = new Headings(
            [.. keys.Select(column => table.Header[column]), .. _indicator.Labels],
            table.HeaderLine
        )
        {
            Facts =
            [
                .. keys.Select(table.Headings.FactsOf),
                .. _indicator.Labels.Select(_ => table.Headings.FactsOf(_value)),
            ],
        };
        return new(new BufferedSource(wide, null, table.UsualGrouping), headings, [], table.Context);
    }

    /// <summary>A column that only describes the indicator, as its unit does, would keep every row apart.</summary>
    private int[] KeyColumns()
    {
        bool DescribesIndicator(int column)
        {
            (int, string Text)[] pairs =
            [
                .. Enumerable
                    .Range(0, _rows.Count)
                    .Select(row => (_indicators[row], _rows[row, column].ToString()))
                    .Distinct()
                    .Take(_indicator.Labels.Count + 1),
            ];
            return pairs.Length == _indicator.Labels.Count && pairs.DistinctBy(pair => pair.Text).Count() > 1;
        }

        ILookup<bool, int> others = Enumerable
            .Range(0, _table.Header.Length)
            .Except([_indicator.Column, _value, .. _dropped])
            .ToLookup(DescribesIndicator);
        if (others[true].Any())
        {
            _table.Terminal.Tell(
                NoticeCode.ColumnsDropped,
                $"the pivot drops {Wording.Quoted(others[true].Select(column => _table.Header[column]))}, which only '{_indicator.Heading}' decides"
            );
        }

        return [.. others[false]];
    }

    private GroupIndex GroupsBy(IEnumerable<int> keys) =>
        new([.. keys.Select(column => new LabelColumn(_table, column) { Spellings = Spellings.Keep })]);

    /// <summary>
    /// Stops at a column, such as the date of each test, that alone keeps apart some rows that would fit together.
    /// </summary>
    private void CheckSplits(int[] keys, int groups)
    {
        bool Splits(int column)
        {
            GroupIndex merged = GroupsBy(keys.Except([column]));
            HashSet<(int, int)> cells = [];
            return Enumerable.Range(0, _rows.Count).All(row => cells.Add((merged.Read(_rows, row), _indicators[row])))
                && merged.Count < groups;
        }

        if (
            keys.Length > 1
            && keys.Where(column => !_table.IsUndoubted(column) && Splits(column)).ToArray() is [.., var splitting]
        )
        {
            string dropping =
                $"{_table.Input.Pivot}{(_dropped.Length == 0 ? Without : ",")}{_table.Headings.NameToChoose(splitting)}";
            throw UsageException.Asking(
                $"{_setting}: only {_table.Headings.Describe(splitting)} keeps apart some rows that would fit side by side",
                new Alternative("they belong together, in its place", Setting("pivot", dropping)),
                _table.Headings.NoDoubt(splitting, "not")
            );
        }
    }

    private RowChunk Widened(int[] keys)
    {
        GroupIndex groups = GroupsBy(keys);
        Dictionary<(int Group, int Indicator), int> sources = [];
        List<int> firstRows = [];
        for (int row = 0; row < _rows.Count; row++)
        {
            int group = groups.Read(_rows, row);
            if (group == firstRows.Count)
            {
                firstRows.Add(row);
            }

            if (!sources.TryAdd((group, _indicators[row]), row))
            {
                throw new UsageException(
                    $"line {_rows.Line(row)} gives {Wording.Quoted(_indicator.Labels[_indicators[row]])} for the same labels as line {_rows.Line(sources[(group, _indicators[row])])}, so {_setting} has two values for one cell; keep one"
                );
            }
        }

        if (sources.Count < (long)groups.Count * _indicator.Labels.Count)
        {
            CheckSplits(keys, groups.Count);
        }

        if (groups.Count == _rows.Count && _indicator.Labels.Count > 1)
        {
            throw new UsageException(
                $"{_setting}: no two rows agree in all of {Wording.Quoted(groups.Headings)}, so none can be put side by side; drop the columns that differ, as in {Setting("pivot", $"{_table.Input.Pivot}{Without}date,plate")}"
            );
        }

        var wide = new RowChunk();
        foreach ((int group, int first) in firstRows.Index())
        {
            IEnumerable<string> values = _indicator.Labels.Select(
                (_, indicator) =>
                    sources.TryGetValue((group, indicator), out int row) ? _rows[row, _value].ToString() : ""
            );
            wide.AddRow(groups.LabelsOf(group).Concat(values), _rows.Line(first));
        }

        return wide;
    }
}
