namespace GpuPrev.Tables.Reading;

/// <summary>Adds another file's columns to each row. A row that has no match stays, with those columns blank.</summary>
internal sealed class Join : RowFilter
{
    private readonly TableReader _table;
    private readonly JoinedTable _joined;
    private readonly KeyColumns _ownKey;
    private readonly KeyColumns _otherKey;
    private readonly KeyIndex _index;
    private readonly SharedColumns _shared;
    private readonly int _brought;

    /// <summary>The cells of a row with no match.</summary>
    private readonly RowChunk _lacking = new();

    /// <summary>How many rows each of the joined file's has gone to, counting no further than two.</summary>
    private readonly byte[] _uses;
    private long _matched;
    private long _unmatched;
    private long _matchedLoosely;
    private string? _looseExample;

    public Join(TableReader table, JoinedTable joined)
        : base(table)
    {
        _table = table;
        _joined = joined;
        _brought = joined.Names.Length;
        (_ownKey, _otherKey) = KeysOf(table, joined);
        _index = new(table.Input);
        _shared = new(table, joined);
        _uses = new byte[joined.Rows.Count];

        // If the joined file's own blanks are said to be negatives, someone who was never tested must not have one.
        bool blanksHaveMeaning = table.Input.Results.Any(meaning => meaning.StartsWith('='));
        _lacking.AddRow(
            Enumerable.Range(0, _brought).Select(column => blanksHaveMeaning && joined.HasBlanks(column) ? "NA" : ""),
            line: 0
        );
        IndexRows();
    }

    private string Name => Wording.Quoted(_joined.Name);

    private int Unused => _uses.AsSpan().Count((byte)0);

    public TableReader ToTable()
    {
        Headings own = _table.Headings;
        Headings headings = own with
        {
            Names = [.. own.Names, .. _shared.NewNames],
            Facts =
            [
                .. own.Names.Select(
                    (_, column) => own.FactsOf(column) with { IsKey = _ownKey.Columns.Contains(column) }
                ),
                .. _joined.Facts,
            ],
        };
        return new(this, headings, [], _table.Context);
    }

    public override bool Read(RowChunk chunk)
    {
        if (!Inner.Read(chunk))
        {
            Conclude();
            return false;
        }

        int row = chunk.Count - 1;
        int match = _index.Find(_ownKey, chunk, row);
        if (match == KeyIndex.None)
        {
            _unmatched++;
            chunk.ExtendLastRow(_lacking, 0, _brought);
            return true;
        }

        _matched++;
        _uses[match] = (byte)Math.Min(_uses[match] + 1, 2);
        NoteSpelling(chunk, row, match);
        _shared.Compare(chunk, row, match);
        chunk.ExtendLastRow(_joined.Rows, match, _brought);
        return true;
    }

    /// <summary>What the results must be read with.</summary>
    /// <param name="used">The columns that the job uses.</param>
    /// <param name="giving">Those that give the results or the counts.</param>
    public IEnumerable<Notice> Review(HashSet<int> used, int[] giving)
    {
        _shared.Check(used);
        bool bringsResults = Array.Exists(giving, column =>
            column >= _table.Header.Length && column < _table.Header.Length + _brought
        );
        if (!bringsResults || _table.IsUndoubted(_ownKey.Columns[0]))
        {
            yield break;
        }

        double share = (double)Unused / _uses.Length;
        if (share >= Notice.MaterialShare)
        {
            int first = Array.IndexOf(_uses, (byte)0);
            yield return Notice.Doubt(
                NoticeCode.UnmatchedRows,
                $"{Text.Percent(share)} of the rows of {Name} match no row, and are left out, such as {DescribeOther(first)}: check the keys; {NoDoubt("they are of others, or are controls")}",
                ("rows", Unused),
                ("share", share)
            );
        }

        if (_uses.AsSpan().Count((byte)2) is > 0 and var repeated)
        {
            yield return Notice.Doubt(
                NoticeCode.ResultsShared,
                $"{Wording.Counted(repeated, "row")} of {Name} went to more than one row, such as {DescribeOther(Array.IndexOf(_uses, (byte)2))}, so a result counts several times: "
                    + $"remove the repeats, or add a column to {Setting("on")}; {NoDoubt("that is meant")}",
                ("rows", repeated)
            );
        }
    }

    /// <summary>A labelled key goes by its codes, unless the other file holds the labels as text.</summary>
    private static (KeyColumns Own, KeyColumns Other) KeysOf(TableReader table, JoinedTable joined)
    {
        int[] own =
        [
            .. table.Input.JoinKeys.Select(key =>
                table.Headings.Need(Setting("on", key), JoinedTable.NamesIn(key).Own)
            ),
        ];
        int[] other = [.. Enumerable.Range(joined.Names.Length, own.Length)];
        ValueLabels?[] ownLabels = Array.ConvertAll(own, column => table.Headings.FactsOf(column).Labels);

        static bool HoldsLabels(RowChunk rows, int column, ValueLabels labels)
        {
            HashSet<string> keys = [.. labels.All.Select(label => Spelling.Key(label))];
            return Enumerable
                .Range(0, Math.Min(rows.Count, TableReader.SampleRows))
                .Any(row => keys.Contains(Spelling.Key(rows[row, column])));
        }

        bool GoesByText(int part) =>
            (ownLabels[part], joined.KeyLabels[part]) switch
            {
                ({ } labels, null) => HoldsLabels(joined.Rows, other[part], labels),
                (null, { } labels) => HoldsLabels(table.Sample, own[part], labels),
                _ => false,
            };
        ValueLabels?[] Used(ValueLabels?[] all) => [.. all.Select((labels, part) => GoesByText(part) ? null : labels)];

        return (new(own, Used(ownLabels)), new(other, Used(joined.KeyLabels)));
    }

    private Alternative NoDoubt(string condition) => _table.Headings.NoDoubt(_ownKey.Columns[0], condition);

    private string DescribeOther(int row) =>
        $"{_otherKey.Describe(_joined.Rows, row)} on line {_joined.Rows.Line(row)}";

    private void IndexRows()
    {
        RowChunk rows = _joined.Rows;
        for (int row = 0; row < rows.Count; row++)
        {
            if (_index.Add(_otherKey, rows, row, number: row) is not KeyIndex.None and var earlier)
            {
                bool areSpelledAlike = _otherKey.Describe(rows, row) == _otherKey.Describe(rows, earlier);
                Message remedy = areSpelledAlike
                    ? Message.Of($"keep one row for each key, or add a column to {Setting("on")}")
                    : $"if they differ, give {Setting("spellings", "keep")}";
                throw new UsageException(
                    $"{Name} repeats a key: {DescribeOther(earlier)}, and {DescribeOther(row)}; {remedy}"
                );
            }
        }
    }

    private void NoteSpelling(RowChunk rows, int row, int match)
    {
        for (int part = 0; part < _ownKey.Columns.Length; part++)
        {
            if (!_ownKey.Cell(rows, row, part).SequenceEqual(_otherKey.Cell(_joined.Rows, match, part)))
            {
                _matchedLoosely++;
                _looseExample ??= $"{_ownKey.Describe(rows, row)} and {_otherKey.Describe(_joined.Rows, match)}";
                return;
            }
        }
    }

    private void Conclude()
    {
        if (_matched == 0)
        {
            string Beginning(KeyColumns key, RowChunk rows) =>
                string.Join(
                    ", ",
                    Enumerable
                        .Range(0, Math.Min(rows.Count, 3))
                        .Select(row => key.Describe(rows, row))
                        .DefaultIfEmpty("with nothing")
                );

            throw new UsageException(
                $"no row matches {Name} by {Setting("on")}: the keys begin {Beginning(_ownKey, _table.Sample)} here, and {Beginning(_otherKey, _joined.Rows)} there"
            );
        }

        if (_matchedLoosely > 0)
        {
            _table.Terminal.Tell(
                NoticeCode.KeysMatched,
                $"matched {Wording.Counted(_matchedLoosely, "key")} that {Name} writes in another way, such as {_looseExample}; {Setting("spellings", "keep")} matches only the same text",
                ("rows", _matchedLoosely)
            );
        }

        _table.Context.Flow.OfPreparation.AddRange([
            new(FlowStage.ReadToJoin, _uses.Length, $"read from {_joined.Name}", _joined.Name),
            new(FlowStage.Joined, _matched, "joined", _joined.Name),
            new(
                FlowStage.Unmatched,
                _unmatched,
                $"with no match in {_joined.Name}, kept with its columns blank",
                _joined.Name
            ),
            new(FlowStage.UnmatchedInJoined, Unused, $"of {_joined.Name} with no match, not used", _joined.Name),
        ]);
    }
}
