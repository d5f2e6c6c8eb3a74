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
    private readonly bool _holdsCounts;
    private readonly bool _leavesOutBlanks;
    private long _weightless;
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
        TableReader table = CountTable.Open(
            file,
            job.Input,
            WantedColumns.OfTest(job, [.. job.Design.Columns, .. job.By, .. groups]),
            terminal
        );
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
        _holdsCounts = table.Roles.ContainsKey(Role.Positive);
        _leavesOutBlanks = job.Input.Missing.Contains(MissingCodes.Blank);
        SayUnusedWeights(table);

        var sums = new Summation(keys, Apart: job.Design.IsSimple ? keys : [])
        {
            IsPlainSum = job.Design.IsSimple,
            Labels = [.. _design.Labels, .. censusColumns],
            Figures = _design.Figures,
            Threads = options.Threads,
        };
        using TableReader rows = _holdsCounts ? SubtotalRows.Find(table, sums, job.Input, terminal) : table;
        _table = rows;
        Sample = new(isClustered: job.Design.Cluster is not null);
        ReadRows(file);
        if (job.Design is { Weight: null, FinitePopulation: not null })
        {
            Sample.WeighByStrata();
            terminal.Say("with no --weight, the weights follow from --fpc");
        }

        Design = Calibrate();
        WaveReview.Check(this, _design.Labels, comparesLast: between is not null, terminal);
    }

    public Sample Sample { get; }

    public Design Design { get; }

    /// <summary>The labels of the sample's domains.</summary>
    public GroupIndex Domains { get; }

    public CensusTable[] Censuses { get; }

    public Proportion Sensitivity => _test.Sensitivity!;

    public Proportion Specificity => _test.Specificity!;

    /// <summary>Forgetting the weights gives a wrong answer that looks right.</summary>
    private void SayUnusedWeights(TableReader table)
    {
        static bool NamesWeights(string heading) =>
            ColumnNames.Split(heading).Exists(word => word is "weight" or "weights" or "wt" or "wgt" or "gewicht");
        if (_job.Design.Weight is null && Array.Find(table.Header, NamesWeights) is { } heading)
        {
            _terminal.Say(
                $"the column '{heading}' is not used; if it holds sampling weights, "
                    + $"give --weight {UserText.QuoteForShell(heading)}"
            );
        }
    }

    private void ReadRows(InputFile file)
    {
        ICountSource counts = CountTable.CountsOf(_table, _job.Input, _terminal);
        long done = 0;
        foreach (RowChunk rows in _table.Chunks())
        {
            _terminal.Cancellation.ThrowIfCancellationRequested();
            for (int row = 0; row < rows.Count; row++)
            {
                Add(GroupCounter.ReadForSample(_table, counts, rows, row, _terminal), rows, row);
            }

            done += rows.Count;
            _terminal.Progress(done, "rows", _table.Share ?? file.Share);
        }

        counts.Conclude();
        Domains.Conclude(_terminal);
        _design.Conclude(_terminal);
        SayLeftOut(_weightless, "no weight");
        SayLeftOut(_unlabelled, "a blank label for the census");
        if (Sample.Cells.Count == 0)
        {
            throw new UsageException("the table has nobody with a result and a weight");
        }
    }

    private void SayLeftOut(long persons, string reason)
    {
        if (persons > 0)
        {
            _terminal.Say($"left out {Wording.Counted(persons, "person")} with {reason}");
        }
    }

    private void Add(Counts counts, RowChunk rows, int row)
    {
        bool hasResult = counts.Tested > 0;
        if (!hasResult && _design.IsOutsideDesign(rows, row))
        {
            return;
        }

        (int stratum, int unit) = _design.Place(Sample, _cells, rows, row);
        int domain = Domains.Read(rows, row);
        Sample.Draw(stratum, unit, domain, persons: _holdsCounts ? counts.Tested : 1);
        if (!hasResult)
        {
            return;
        }

        _test.Read(_cells, rows, row);
        double weight = _design.Weight(_cells, rows, row);
        if (weight == 0)
        {
            _weightless += counts.Tested;
        }
        else if (_leavesOutBlanks && LacksCensusLabel(rows, row))
        {
            _unlabelled += counts.Tested;
        }
        else
        {
            Sample.Add(new(unit, domain, CategoryOf(rows, row)), counts.Positive, counts.Tested, weight);
        }
    }

    private bool LacksCensusLabel(RowChunk rows, int row) =>
        Array.Exists(_categories.Columns, column => rows[row, column.Column].Trim() is "" or "NA");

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
