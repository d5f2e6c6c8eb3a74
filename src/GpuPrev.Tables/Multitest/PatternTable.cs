using GpuPrev.Multitest;

namespace GpuPrev.Tables;

/// <summary>A table with a column of results for each test, read once and counted by population and pattern.</summary>
internal sealed class PatternTable
{
    private readonly MultitestJob _job;

    private readonly int[] _testColumns;
    private readonly ResultColumn[] _results;
    private readonly int _countColumn;
    private readonly GroupIndex _populations;
    private readonly OrderedDictionary<(int Population, Pattern Pattern), long> _counts = [];

    public PatternTable(MultitestJob job, InputFile file)
    {
        _job = job;
        TableReader table = Open(file);
        _testColumns = [.. job.Tests.Select((_, test) => table.Roles[RoleOf(test)])];
        _results = Array.ConvertAll(_testColumns, column => new ResultColumn(table, column));
        _countColumn = table.ColumnOf(Role.Count);
        int[] keys = table.Columns("by", job.By);
        if (
            table.Roles.Values.Concat(keys).CountBy(column => column).FirstOrDefault(each => each.Value > 1) is
            { Value: > 1 } twice
        )
        {
            throw new UsageException(
                $"column {table.Headings.Describe(twice.Key)} is named twice in {Setting("tests")}, {Setting("count")} and {Setting("by")}; keep one"
            );
        }

        _populations = new(table, keys);
        using TableReader rows = _countColumn < 0 ? table : WithoutTotals(table, keys);
        ReadRows(rows);
        table.Context.Conclude();
        Notices = table.Context.Notices;
    }

    /// <summary>Every row informs the whole fit, so these touch every result.</summary>
    public NoticeList Notices { get; }

    public IEnumerable<ResultPattern> Patterns =>
        _counts.Select(each => new ResultPattern(each.Key.Pattern.ToResults(_testColumns.Length), each.Value)
        {
            Population = NameOf(each.Key.Population),
        });

    /// <summary>The populations are numbered in the order in which they came.</summary>
    public string[] LabelsOf(int population) => _populations.LabelsOf(population);

    private static string RoleOf(int test) => Text.Of($"{Role.TestPrefix}{test + 1}");

    /// <summary>A comma within a label is doubled, so that no two populations share a name.</summary>
    private string NameOf(int population) =>
        LabelsOf(population) is [var only]
            ? only
            : string.Join(
                ", ",
                LabelsOf(population).Select(label => label.Replace(",", ",,", StringComparison.Ordinal))
            );

    private static void CheckRow(TableReader table, RowChunk rows, int row)
    {
        table.CheckFit(rows, row);

        if (rows.RemarkOf(row) is { Spoils: true } remark)
        {
            throw new UsageException(
                $"line {rows.Line(row)}: {remark.Note}; give the count, since a fit without it would be biased"
            );
        }

        if (rows.RemarkOf(row) is { } doubt)
        {
            table.Context.Add(
                table.Context.Notices.Has(NoticeCode.PossibleTotal) ? [] : [.. doubt.OnLine(rows.Line(row)).Notices]
            );
        }
    }

    private TableReader Open(InputFile file)
    {
        UsageException.ThrowIfGiven(
            $"is not for several tests: name the columns with {Setting("tests")}, {Setting("count")} and {Setting("by")}",
            ("column", _job.Input.Columns),
            ("count-by", _job.Input.CountBy)
        );
        (string Role, string Name)[] chosen = [.. _job.Tests.Select((test, number) => (RoleOf(number), test.Name))];
        chosen = _job.Count is null ? chosen : [.. chosen, (Role.Count, _job.Count)];
        var request = new ColumnRequest(
            chosen.Select(each => $"{each.Role}={each.Name}"),
            [],
            [.. chosen.Select(each => each.Role)]
        )
        {
            Needed = [.. chosen.Select(each => (string[])[each.Role])],
            Reserved = _job.By,
            SettingOf = (role, name) => Setting(role == Role.Count ? "count" : "tests", name),
        };
        var raw = new RawTable(file, request);
        ColumnChoice choice = raw.Search.Find(request) ?? raw.Search.Nearest(request);
        TableReader table = raw.Open(choice);
        var wanted = new WantedColumns { ChoosingFrequencies = name => Setting("count", name), HasClusters = true };
        var first = new Lazy<FirstRows>(() => new(table, new FirstTest(new(table, table.Roles[RoleOf(0)]))));
        table.Context.Add([
            .. new UnusedColumns(choice, wanted, first).Find(_job.Count is null ? UnnamedCount(choice) : null),
        ]);
        return table;
    }

    /// <summary>A few rows of counts, taken for a few subjects, would give little more than the priors.</summary>
    private static int? UnnamedCount(ColumnChoice choice)
    {
        int[] used = [.. Enumerable.Range(0, choice.Headings.Names.Length).Except(choice.Free)];
        IEnumerable<string> keys = choice
            .Values[used[0]]
            .Texts.Select((_, row) => string.Join('\0', used.Select(column => choice.Values[column].Texts[row])));
        bool areAllDifferent = keys.CountBy(key => key).All(each => each.Value == 1);
        int? possible = null;
        foreach (int column in choice.Free.Where(column => FrequencyColumn.MayHoldFrequencies(choice, column)))
        {
            string name = choice.Headings.Names[column];
            Mention asCount = Setting("count", choice.Headings.NameToChoose(column));
            bool isNamedSo = ColumnNames.IsFrequency(name) || ColumnNames.NamesThingsCounted(name);
            if (isNamedSo && areAllDifferent)
            {
                throw new UsageException(
                    $"each pattern has one row, so '{name}' seems to say how many subjects had it: give {asCount}"
                )
                {
                    Remedy = [asCount],
                };
            }

            possible ??= isNamedSo || (areAllDifferent && !ColumnNames.IsLabel(name)) ? column : null;
        }

        return possible;
    }

    /// <summary>To the search for totals the results are labels, across which nothing is added.</summary>
    private TableReader WithoutTotals(TableReader table, int[] keys)
    {
        var counts = new SubjectCounts(new(table, [_countColumn]), _countColumn);
        var labelled = new TableReader(table, table.Headings, new() { [Role.Count] = _countColumn }, table.Context);
        var sums = new Summation([.. keys, .. _testColumns], Apart: _testColumns)
        {
            Outcomes = _testColumns,
            Threads = _job.Options.Threads,
        };
        return SubtotalRows.WithoutTotals(AppendedCounts.To(labelled, counts, [Role.Positive, Role.Tested]), sums);
    }

    private void ReadRows(TableReader table)
    {
        var cells = new CellReader(table, _countColumn < 0 ? [] : [_countColumn]);
        long untested = 0;
        foreach ((RowChunk rows, int row) in table.Rows())
        {
            CheckRow(table, rows, row);

            if (!IsTotal(rows, row))
            {
                RowProblem? problem = null;
                long count = _countColumn < 0 ? 1 : cells.Count(rows, row, _countColumn, ref problem);
                (int, Pattern Pattern) key = (_populations.Read(rows, row), PatternOf(rows, row));
                _counts[key] = _counts.GetValueOrDefault(key) + count;
                untested += key.Pattern.Done == 0 ? count : 0;
                table.Context.Flow.WithoutResult += key.Pattern.Done == 0 ? 1 : 0;
            }
        }

        Conclude(table, untested);
    }

    /// <summary>A margin of a cross table.</summary>
    private bool IsTotal(RowChunk rows, int row) =>
        _countColumn >= 0 && Array.Exists(_results, column => column.SaysTotal(rows, row));

    private Pattern PatternOf(RowChunk rows, int row)
    {
        Pattern pattern = default;
        for (int test = 0; test < _testColumns.Length; test++)
        {
            Meaning meaning = _results[test].Read(rows, row);
            pattern = pattern.With(test, meaning == Meaning.Ignore ? null : meaning == Meaning.Positive);
        }

        return pattern;
    }

    private void Conclude(TableReader table, long untested)
    {
        foreach ((int test, ResultColumn results) in _results.Index())
        {
            results.Conclude();
            table.Context.Add(results.MayLeaveNegativesBlank ? results.BlanksDoubt() : null);
            long lacking = _counts
                .Where(each => each.Key.Pattern.Done != 0 && each.Key.Pattern[test] is null)
                .Sum(each => each.Value);
            if (lacking > 0)
            {
                table.Terminal.Tell(
                    NoticeCode.WithoutResult,
                    $"column '{results.Heading}' has no result{results.IgnoredNote} for "
                        + $"{Wording.Counted(lacking, "subject")}, whose other results are used",
                    ("column", results.Heading),
                    ("persons", lacking)
                );
            }
        }

        _populations.Conclude();
        if (untested > 0)
        {
            table.Terminal.Tell(
                NoticeCode.WithoutResult,
                $"left out {Wording.Counted(untested, "subject")} with no result at all",
                ("persons", untested)
            );
        }
    }

    /// <summary>The first test's results stand for a row's, where a message says what a reading would give.</summary>
    private sealed class FirstTest(ResultColumn results) : ICountSource
    {
        public Counts Read(RowChunk rows, int row, ref RowProblem? problem) =>
            results.Read(rows, row) is var meaning and not Meaning.Ignore
                ? new(meaning == Meaning.Positive ? 1 : 0, 1)
                : default;
    }

    private sealed class SubjectCounts(CellReader cells, int column) : ICountSource
    {
        public Counts Read(RowChunk rows, int row, ref RowProblem? problem) =>
            new(0, cells.Count(rows, row, column, ref problem));
    }
}
