using GpuPrev.Designs;

namespace GpuPrev.Tables;

/// <summary>A job's table, read once and summed into a sample with its design.</summary>
internal sealed class SampleTable
{
    private readonly DesignJob _job;
    private readonly Terminal _terminal;
    private readonly TableReader _table;
    private readonly DesignColumns _design;
    private readonly GroupIndex _categories;
    private readonly SharedTest _test;
    private readonly CellReader _cells;

    private readonly bool _leavesOutBlanks;
    private readonly Dictionary<int, NoticeList> _ofDomains = [];
    private readonly UnweightedStrata _unweighted = new();
    private long _weightless;
    private long _withBlankWeight;
    private long _unlabelled;

    /// <param name="job">The job.</param>
    /// <param name="file">Its file.</param>
    /// <param name="between">A column that splits the domains further, if any.</param>
    /// <param name="options">For the number of threads.</param>
    public SampleTable(DesignJob job, InputFile file, string? between, RunOptions options)
    {
        _job = job;
        _terminal = file.Terminal;
        string[] groups = between is null ? [] : [between];
        WantedColumns wanted = WantedColumns.OfTest(job, [.. job.Design.Columns, .. job.By, .. groups]) with
        {
            AddsUpCounts = true,
            TakesDesign = true,
            HasWeights = job.Design.Weight is not null,
            HasClusters = job.Design.Cluster is not null,
        };
        TableReader table = CountTable.Open(file, wanted);
        int[] keys = [.. table.Columns("by", job.By), .. table.Columns("between", between)];
        Require.That(
            keys.Distinct().Count() == keys.Length,
            $"{Setting("by")} and {Setting("between")} name one column twice"
        );
        _design = new(table, job.Design);
        Censuses = [.. job.Design.Censuses.Select(path => new CensusTable(path, table))];
        int[] censusColumns = [.. Censuses.SelectMany(census => census.SampleColumns).Distinct()];
        Domains = new(table, keys);
        _categories = new(table, censusColumns);
        _test = new(job, table);
        _cells = new(table, _design.Figures);

        _leavesOutBlanks = job.Input.LeavesOutBlanks;
        _cells.ExpectMeasures(_design.Figures);

        var sums = new Summation(keys, Apart: job.Design.IsSimple ? keys : [])
        {
            IsPlainSum = job.Design.IsSimple,
            Labels = [.. _design.Labels, .. censusColumns],
            Figures = _design.Figures,
            Threads = options.Threads,
        };
        using TableReader rows = SubtotalRows.WithoutTotals(table, sums);
        _table = rows;
        Sample = new(isClustered: job.Design.Cluster is not null);
        ReadRows();
        if (job.Design is { Weight: null, FinitePopulation: not null })
        {
            Sample.WeighByStrata();
            _terminal.Tell(
                NoticeCode.WeightsAssumed,
                $"with no {Setting("weight")}, the weights follow from {Setting("fpc")}"
            );
        }

        Design = Calibrate();
        table.Context.Add([
            .. WaveReview.Check(this, _design.Labels, comparesLast: between is not null, table.IsUndoubted),
        ]);
    }

    public Sample Sample { get; }

    public Design Design { get; }

    /// <summary>The labels of the sample's domains.</summary>
    public GroupIndex Domains { get; }

    public CensusTable[] Censuses { get; }

    public Proportion Sensitivity => _test.Sensitivity!;

    public Proportion Specificity => _test.Specificity!;

    /// <summary>What the reading of the table has found that touches a domain.</summary>
    public NoticeList NoticesOf(int domain) => _table.Context.Notices.With(_ofDomains.GetValueOrDefault(domain, []));

    private void ReadRows()
    {
        ICountSource counts = CountTable.CountsOf(_table);
        foreach ((RowChunk rows, int row) in _table.Rows())
        {
            (Counts found, NoticeList notices) = GroupCounter.ReadForSample(_table, counts, rows, row);
            if (Add(found, rows, row) is { } domain && !notices.IsEmpty)
            {
                _ofDomains[domain] = _ofDomains.GetValueOrDefault(domain, []).WithNewKinds(notices);
            }
        }

        counts.Conclude();
        Domains.Conclude();
        _design.Conclude();
        _unweighted.AddTo(Sample);
        if (_weightless > 0)
        {
            _terminal.Tell(
                NoticeCode.RowsLeftOut,
                $"left out {Wording.Counted(_weightless, "person")} with a weight of zero",
                ("persons", _weightless)
            );
        }

        double used = Sample.Cells.Sum(cell => cell.All.Count);
        _table.Context.Add(
            Omissions.Of(_withBlankWeight, used, "with no weight", _terminal),
            Omissions.Of(_unlabelled, used, "with a blank label for the census", _terminal)
        );
        if (Sample.Cells.Count == 0)
        {
            throw new UsageException("the table has nobody with a result and a weight");
        }
    }

    /// <returns>The row's domain, or null if it has no place in the design.</returns>
    private int? Add(Counts counts, RowChunk rows, int row)
    {
        if (counts.Tested == 0)
        {
            return AddWithoutResult(rows, row);
        }

        (int stratum, int unit) = _design.Place(Sample, _cells, rows, row);
        int domain = Domains.Read(rows, row);
        Sample.Draw(stratum, unit, domain, counts.Tested);
        _test.Read(_cells, rows, row);
        switch (_design.Weight(_cells, rows, row))
        {
            case null:
                _withBlankWeight += counts.Tested;
                Sample.AddUnanswered(stratum, domain, counts.Tested, weight: 0);
                break;
            case 0:
                _weightless += counts.Tested;
                break;
            case { } when _leavesOutBlanks && LacksCensusLabel(rows, row):
                _unlabelled += counts.Tested;
                break;
            case { } weight:
                Sample.Add(new(unit, domain, CategoryOf(rows, row)), counts.Positive, counts.Tested, weight);
                break;
        }

        return domain;
    }

    private int? AddWithoutResult(RowChunk rows, int row)
    {
        if (_design.IsUnplaced(rows, row))
        {
            return null;
        }

        // A row of counts that has none does not say how many were drawn.
        long persons = CountTable.HoldsPersons(_table) ? PersonResults.PersonsIn(_table, _cells, rows, row) : 0;
        int domain = Domains.Read(rows, row);
        if (_design.WeightIfAny(_cells, rows, row) is not { } weight)
        {
            _unweighted.Add(_design.StratumName(rows, row), domain, Math.Max(persons, 1));
            return domain;
        }

        (int stratum, int unit) = _design.Place(Sample, _cells, rows, row);
        Sample.Draw(stratum, unit, domain, persons);
        Sample.AddUnanswered(stratum, domain, Math.Max(persons, 1), weight);
        return domain;
    }

    private bool LacksCensusLabel(RowChunk rows, int row) =>
        Array.Exists(_categories.Columns, column => UnknownLabels.IsBlank(rows[row, column.Column]));

    private int CategoryOf(RowChunk rows, int row)
    {
        int category = _categories.Read(rows, row);
        if (category == Sample.Categories.Count)
        {
            Sample.Categories.Add(CellsOf(rows, row));
        }

        return category;
    }

    private string[] CellsOf(RowChunk rows, int row) =>
        Array.ConvertAll(Censuses, census =>
            census.CellOf(
                Array.ConvertAll(census.SampleColumns, column => rows[row, column].Trim().ToString()),
                rows.Line(row)
            )
        );

    private Design Calibrate()
    {
        Census Complete(CensusTable census, int number) =>
            census.ToCensus([.. Sample.Categories.Select(cells => cells[number])]) with
            {
                MayLackCells = _job.Design.AllowsEmptyCells,
            };
        Census[] censuses = [.. Censuses.Select(Complete)];
        _terminal.Tell(NoticeCode.DataSummary, DesignWords.Describe(Sample, Censuses));
        try
        {
            return new(Sample, censuses, _terminal.Tell);
        }
        catch (EmptyCellsException error)
        {
            throw new UsageException(
                $"{error.Message}; or {Setting("allow-empty-cells")} estimates for the rest",
                error
            )
            {
                Remedy = [Setting("allow-empty-cells")],
            };
        }
    }
}
