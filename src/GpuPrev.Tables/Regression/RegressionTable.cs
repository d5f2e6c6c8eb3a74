using GpuPrev.Regression;

namespace GpuPrev.Tables;

/// <summary>A regression's table, read once and collapsed into cells. Memory grows with the cells only.</summary>
internal sealed class RegressionTable
{
    private readonly RegressJob _job;

    private readonly ModelColumn[] _columns;
    private readonly GroupIndex _cells;

    /// <summary>By the number of a cell's labels, and the size of its pools.</summary>
    private readonly OrderedDictionary<(int Labels, int PoolSize), Tally> _tallies = [];
    private readonly RowSizes _sizes;
    private readonly SharedTest _test;
    private readonly TableContext _context;
    private readonly CensusTable? _census;

    /// <summary>A column of years that the model does not use.</summary>
    private readonly LabelColumn? _years;
    private readonly ModelColumn[] _walks;
    private NoticeList _ofRows = [];
    private long _unlabelled;
    private long _unweighted;

    public RegressionTable(RegressJob job, InputFile file)
    {
        _job = job;
        FormulaTerm[] terms = job.Options.ReadTerms();
        string[] names = [.. terms.SelectMany(term => term.Columns).Union(job.Options.By)];
        WantedColumns wanted = WantedColumns.OfTest(job, [.. names, job.Weight]).WithPools(job.PoolSize) with
        {
            AddsUpCounts = true,
            HasModel = true,
            HasClusters = job.Options.Clusters.Count > 0,
            HasWeights = job.Weight is not null,
            IsPostStratified = job.Census is not null,
        };
        TableReader table = CountTable.Open(file, wanted);
        PoolColumns.Check(table, isSizeStated: job.PoolSize is not null);
        _sizes = new(job, table);

        // A column that only splits the rows may be the census's alone.
        bool IsLeftToCensus(string name) =>
            job.Census is not null
            && !Array.Exists(terms, term => term.Columns.Contains(name))
            && table.Headings.Matching(name) is [];
        _columns =
        [
            .. names
                .Where(name => !IsLeftToCensus(name))
                .Select(name => new ModelColumn(
                    table,
                    name,
                    Array.FindAll(terms, term => term.Columns.Contains(name))
                )),
        ];
        _cells = new(Array.ConvertAll(_columns, column => column.Labels));
        _test = new(job, table);
        _context = table.Context;
        _walks = Array.FindAll(_columns, column => Array.Exists(terms, term => term.Time == column.Name));
        Areas = Array.Find(_columns, column =>
            Array.Exists(terms, term => term.Syntax == SpatialTerm.Syntax && term.Name == column.Name)
        );
        int years = Array.FindIndex(table.Header, heading =>
            ColumnNames.Key(heading) is "year" or "jahr" or "annee" or "ano" or "isoyear" or "epiyear"
        );
        _years =
            years < 0 || Array.Exists(_columns, column => column.IsInModel && column.Labels.Column == years)
                ? null
                : new(table, years);
        OnlyInCensus = Array.FindAll(names, IsLeftToCensus);
        _census = job.Census is null ? null : new(Setting("census", job.Census), table, OnlyInCensus);

        var sums = new Summation(Array.ConvertAll(_columns, column => column.Labels.Column), Apart: [])
        {
            Threads = job.Options.Threads,
            Figures = _sizes.Figures,
            Labels = table.ColumnOf(Role.PoolSize) is >= 0 and var sizes ? [sizes] : [],
        };
        using TableReader rows = SubtotalRows.WithoutTotals(table, sums);
        ReadRows(rows);
        long used = _tallies.Values.Sum(each => each.Tested);
        _ofRows = _ofRows
            .With(WrappingWalks)
            .With(job.Census is null ? SampledGroups.Notices(terms, _columns, job.Options, table) : [])
            .With(Omissions.Of(_unlabelled, used, "who lack a value that the model needs", table.Terminal))
            .With(Omissions.Of(_unweighted, used, "with no weight", table.Terminal));
    }

    /// <summary>The column of a spatial term.</summary>
    public ModelColumn? Areas { get; }

    /// <summary>With each label as the model takes it.</summary>
    public string[] References =>
        [
            .. _job.Options.References.Select(text =>
                text.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var label]
                && Array.Find(_columns, column => column.Name == name) is { } column
                    ? $"{name}={column.ValueOf(label)}"
                    : text
            ),
        ];

    public Proportion Sensitivity => _test.Sensitivity!;

    public Proportion Specificity => _test.Specificity!;

    /// <summary>Every row informs the whole fit, so these touch every result.</summary>
    public NoticeList Notices => _context.Notices.With(_ofRows);

    /// <summary>Weeks or months of several years would be taken for those of one.</summary>
    private NoticeList WrappingWalks =>
        [
            .. _walks
                .Where(walk => _years?.Labels.Count > 1 && walk.Labels.Labels.All(label => Term.NumberIn(label) <= 53))
                .Select(walk => Timeline.NewYearDoubt(walk.Name)),
        ];

    private string[] OnlyInCensus { get; }

    public IEnumerable<RegressionCell> Sample()
    {
        Dictionary<string, string>[] values = Array.ConvertAll(_columns, column =>
            column.Labels.Labels.ToDictionary(label => label, column.ValueOf)
        );
        Dictionary<string, string> ValuesOf(string[] labels) =>
            _columns.Index().ToDictionary(each => each.Item.Name, each => values[each.Index][labels[each.Index]]);
        return _tallies.Select(cell => new RegressionCell(
            cell.Value.Positive,
            cell.Value.Tested,
            ValuesOf(_cells.LabelsOf(cell.Key.Labels))
        )
        {
            PoolSize = cell.Key.PoolSize,
            Summed = cell.Value,
        });
    }

    public CensusCell[]? Census()
    {
        if (_census is null)
        {
            return null;
        }

        (ModelColumn Column, int Place)[] shared =
        [
            .. _columns
                .Select(column => (column, Array.IndexOf(_census.SampleColumns, column.Labels.Column)))
                .Where(each => each.Item2 >= 0),
        ];
        bool IsSampled(string[] labels) =>
            labels
                .Index()
                .All(label =>
                    TotalWords.KindOf(label.Item) == LabelKind.Ordinary
                    || Array.Exists(shared, each =>
                        each.Place == label.Index && each.Column.Labels.Find(label.Item) >= 0
                    )
                );
        CensusCell CellOf(CensusTable.Cell cell)
        {
            Dictionary<string, string> values = shared.ToDictionary(
                each => each.Column.Name,
                each => each.Column.ValueOf(cell.Labels[each.Place])
            );
            foreach ((string name, string label) in OnlyInCensus.Zip(cell.Labels[_census.SampleColumns.Length..]))
            {
                values[name] = label;
            }

            return
                Array.Find(shared, each => each.Column.IsInModel && values[each.Column.Name] is "" or "NA").Column
                    is { } blank
                ? throw new UsageException(
                    $"{Setting("census", _job.Census)}: line {cell.Line}, column '{blank.Name}' is blank"
                )
                : new(cell.Population, values);
        }

        return Array.ConvertAll(_census.Cells(IsSampled), CellOf);
    }

    private void ReadRows(TableReader table)
    {
        ICountSource source = CountTable.CountsOf(table);
        var reader = new CellReader(table, []);
        foreach ((RowChunk rows, int row) in table.Rows())
        {
            (Counts counts, NoticeList notices) = GroupCounter.ReadForSample(table, source, rows, row);
            _ofRows = _ofRows.WithNewKinds(notices);
            if (counts.Tested > 0 && HasValues(rows, row, counts) && WeightOf(rows, row, counts) is { } weight)
            {
                _test.Read(reader, rows, row);
                _years?.Read(rows, row);
                Add(
                    (_cells.Read(rows, row), _sizes.PoolSize(rows, row)),
                    Tally.Of(counts.Positive, counts.Tested, weight)
                );
            }
        }

        source.Conclude();
        _cells.Conclude();
        table.Context.Conclude();

        if (_tallies.Count == 0)
        {
            throw new UsageException("the table has nobody with a result and the model's columns");
        }
    }

    private void Add((int, int) cell, Tally tally)
    {
        _tallies[cell] = _tallies.GetValueOrDefault(cell) + tally;
        Require.That(_tallies.Count <= RegressionProblem.MostCells, RegressionProblem.TooManyCells);
    }

    /// <summary>Null if the row is left out.</summary>
    private double? WeightOf(RowChunk rows, int row, Counts counts)
    {
        double? weight = _sizes.Weight(rows, row);
        if (weight is null or 0)
        {
            _unweighted += weight is null ? counts.Tested : 0;
            _context.Flow.LeaveOut(weight is null ? "for lack of a weight" : "for a weight of zero");
        }

        return weight > 0 ? weight : null;
    }

    /// <exception cref="UsageException">A value is blank, and the user has not said what that means.</exception>
    private bool HasValues(RowChunk rows, int row, Counts counts)
    {
        foreach (ModelColumn column in _columns)
        {
            bool isBlank = column.IsBlank(rows, row);
            if (column.HasMissingCode(rows, row) || (isBlank && _job.Input.LeavesOutBlanks))
            {
                _unlabelled += counts.Tested;
                _context.Flow.LeaveOut("for lack of a value that the model needs");
                return false;
            }

            if (isBlank)
            {
                throw column.Labels.AskOfBlanks(
                    $"line {rows.Line(row)}: column '{column.Labels.Heading}' has no value, and the model needs one",
                    ifUnknown: "such rows are left out"
                );
            }
        }

        return true;
    }
}
