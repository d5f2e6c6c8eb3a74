using GpuPrev.Designs;

namespace GpuPrev.Tables;

/// <summary>A job's table, read once and summed into a sample with its design.</summary>
internal sealed class SampleTable
{
    private readonly DesignSettings _settings;
    private readonly TableContext _context;
    private readonly SampleReader _reader;

    /// <param name="job">The job.</param>
    /// <param name="file">Its file.</param>
    /// <param name="between">A column that splits the domains further, if any.</param>
    /// <param name="options">For the number of threads.</param>
    public SampleTable(DesignJob job, InputFile file, string? between, RunOptions options)
    {
        _settings = job.Design;
        TableReader table = Open(job, file, between);
        _context = table.Context;
        int[] keys = [.. table.Columns("by", job.By), .. table.Columns("between", between)];
        Require.That(
            keys.Distinct().Count() == keys.Length,
            $"{Setting("by")} and {Setting("between")} name one column twice"
        );

        _reader = new(job, table, keys);
        if (_reader.Standard.Columns.Intersect(keys).ToArray() is [var shared, ..])
        {
            throw new UsageException(
                $"{Setting("standard")} is by {table.Headings.Describe(shared)}, so the results cannot also be for each of its labels; leave out one or the other"
            );
        }

        var sums = new Summation(keys, Apart: _settings.IsSimple ? keys : [])
        {
            IsPlainSum = _settings.IsSimple,
            Labels = _reader.Labels,
            Figures = _reader.Figures,
            Threads = options.Threads,
        };
        using TableReader rows = SubtotalRows.WithoutTotals(table, sums);
        _reader.Read(rows);
        if (_settings is { Weight: null, FinitePopulation: not null })
        {
            Sample.WeighByStrata();
            _context.Terminal.Tell(
                NoticeCode.WeightsAssumed,
                $"with no {Setting("weight")}, the weights follow from {Setting("fpc")}"
            );
        }

        Description = DesignWords.Describe(Sample, Censuses, _reader.Standard.Tables.FirstOrDefault());
        _context.Terminal.Tell(NoticeCode.DataSummary, Description);
        Design = Calibrate();
        _context.Add([
            .. WaveReview.Check(this, _reader.DesignLabels, comparesLast: between is not null, table.IsUndoubted),
        ]);
        _context.Add(WaveReview.OfExcluded(this, table));
    }

    public Sample Sample => _reader.Sample;

    public Design Design { get; }

    /// <summary>The design as it was understood.</summary>
    public string Description { get; }

    /// <summary>The labels of the sample's domains.</summary>
    public GroupIndex Domains => _reader.Domains;

    public CensusTable[] Censuses => _reader.Censuses.Tables;

    public Proportion Sensitivity => _reader.Test.Sensitivity!;

    public Proportion Specificity => _reader.Test.Specificity!;

    /// <summary>What the reading of the table has found that touches every domain.</summary>
    public NoticeList Notices => _context.Notices;

    public NoticeList NoticesOf(int domain) => Notices.With(_reader.NoticesOf(domain));

    private static TableReader Open(DesignJob job, InputFile file, string? between)
    {
        WantedColumns wanted = WantedColumns
            .OfTest(job, [.. job.Design.Columns, .. job.By, between])
            .WithPools(job.PoolSize) with
        {
            AddsUpCounts = true,
            TakesDesign = true,
            KeepsExcluded = !job.Design.IsSimple,
            HasWeights = job.Design.Weight is not null,
            HasClusters = job.Design.Cluster is not null || job.Design.Replicates.Count > 0,
        };
        TableReader table = CountTable.Open(file, wanted);
        PoolColumns.Check(table, isSizeStated: job.PoolSize is not null);
        return table;
    }

    private Design Calibrate()
    {
        Census[] censuses = Array.ConvertAll(_reader.Censuses.ToCensuses(), census =>
            census with
            {
                MayLackCells = _settings.AllowsEmptyCells,
            }
        );
        Standard? standard = _reader.Standard.ToCensuses() is [var population]
            ? new(population, _reader.Standard.Combinations.ConvertAll(cells => cells[0]))
            : null;
        Sample.Categories.AddRange(_reader.Censuses.Combinations);
        try
        {
            return new(Sample, censuses, _context.Terminal.Tell, standard);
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
