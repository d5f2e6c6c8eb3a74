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
    /// <param name="between">A column that parts the domains further, if any.</param>
    /// <param name="options">For the number of threads.</param>
    /// <param name="terminal">For messages.</param>
    public SampleTable(DesignJob job, InputFile file, string? between, RunOptions options, Terminal terminal)
    {
        _job = job;
        _terminal = terminal;
        string[] groups = between is null ? [] : [between];
        WantedColumns wanted = WantedColumns.OfTest(job, [.. job.Design.Columns, .. job.By, .. groups]) with
        {
            AddsUpCounts = true,
            TakesDesign = true,
            HasWeights = job.Design.Weight is not null,
            HasClusters = job.Design.Cluster is not null,
        };
        TableReader table = CountTable.Open(file, job.Input, wanted, terminal);
        int[] keys =
        [
            .. job.By.Select(name => table.Column("--by", name)),
            .. groups.Select(name => table.Column("--between", name)),
        ];
        Require.That(keys.Distinct().Count() == keys.Length, "--by and --between name one column twice");
        _design = new(table, job.Design, job.Input);
        Censuses = [.. job.Design.Censuses.Select(path => new CensusTable(path, table, job.Input, terminal))];
        int[] censusColumns = [.. Censuses.SelectMany(census => census.SampleColumns).Distinct()];
        Domains = new(table, keys, job.Input);
        _categories = new(table, censusColumns, job.Input);
        _test = new(job, table);
        _cells = new(table, job.Input, _design.Figures, terminal);

        _leavesOutBlanks = job.Input.LeavesOutBlanks;
        _cells.ExpectMeasures(_design.Figures);

        var sums = new Summation(keys, Apart: job.Design.IsSimple ? keys : [])
        {
            IsPlainSum = job.Design.IsSimple,
            Labels = [.. _design.Labels, .. censusColumns],
            Figures = _design.Figures,
            Threads = options.Threads,
        };
        using TableReader rows = table.Roles.ContainsKey(Role.Positive)
            ? SubtotalRows.Find(table, sums, job.Input, terminal)
            : table;
        _table = rows;
        Sample = new(isClustered: job.Design.Cluster is not null);
        ReadRows(file);
        if (job.Design is { Weight: null, FinitePopulation: not null })
        {
            Sample.WeighByStrata();
            terminal.Say("with no --weight, the weights follow from --fpc");
        }

        Design = Calibrate();
        table.Notices.Add([.. WaveReview.Check(this, _design.Labels, comparesLast: between is not null, IsUndoubted)]);

        bool IsUndoubted(int column) => table.Headings.IsUndoubted(column, job.Input);
    }

    public Sample Sample { get; }

    public Design Design { get; }

    /// <summary>The labels of the sample's domains.</summary>
    public GroupIndex Domains { get; }

    public CensusTable[] Censuses { get; }

    public Proportion Sensitivity => _test.Sensitivity!;

    public Proportion Specificity => _test.Specificity!;

    /// <summary>What the reading of the table has found that touches a domain.</summary>
    public NoticeList NoticesOf(int domain) => _table.Notices.All.With(_ofDomains.GetValueOrDefault(domain, []));

    private void ReadRows(InputFile file)
    {
        ICountSource counts = CountTable.CountsOf(_table, _job.Input, _terminal);
        long done = 0;
        foreach (RowChunk rows in _table.Chunks())
        {
            _terminal.Cancellation.ThrowIfCancellationRequested();
            for (int row = 0; row < rows.Count; row++)
            {
                (Counts found, NoticeList notices) = GroupCounter.ReadForSample(
                    _table,
                    counts,
                    rows,
                    row,
                    _leavesOutBlanks
                );
                if (Add(found, rows, row) is { } domain && !notices.IsEmpty)
                {
                    _ofDomains[domain] = _ofDomains.GetValueOrDefault(domain, []).WithNewKinds(notices);
                }
            }

            done += rows.Count;
            _terminal.Progress(done, "rows", _table.Share ?? file.Share);
        }

        counts.Conclude();
        Domains.Conclude(_terminal);
        _design.Conclude(_terminal);
        _unweighted.AddTo(Sample);
        if (_weightless > 0)
        {
            _terminal.Say($"left out {Wording.Counted(_weightless, "person")} with a weight of zero");
        }

        double used = Sample.Cells.Sum(cell => cell.All.Count);
        _table.Notices.Add(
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
            census.ToCensus([.. Sample.Categories.Select(cells => cells[number])], _terminal) with
            {
                MayLackCells = _job.Design.AllowsEmptyCells,
            };
        Census[] censuses = [.. Censuses.Select(Complete)];
        _terminal.Say(DesignWords.Describe(Sample, Censuses));
        try
        {
            return new(Sample, censuses, warning => _terminal.Say($"warning: {warning}"));
        }
        catch (EmptyCellsException error)
        {
            throw new UsageException($"{error.Message}; or --allow-empty-cells estimates for the rest", error)
            {
                Remedy = ["--allow-empty-cells"],
            };
        }
    }
}
