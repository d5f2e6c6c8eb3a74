using GpuPrev.Designs;

namespace GpuPrev.Tables;

/// <summary>Gives each row of a survey its place in the design.</summary>
internal sealed class SampleReader
{
    private readonly TableReader _table;
    private readonly DesignColumns _design;
    private readonly ReplicateColumns? _replicates;
    private readonly EqualPools _pools;
    private readonly CellReader _cells;
    private readonly bool _leavesOutBlanks;
    private readonly Dictionary<int, NoticeList> _ofDomains = [];
    private readonly UnweightedStrata _unweighted = new();
    private long _weightless;
    private long _withBlankWeight;
    private long _unlabelled;

    /// <param name="job">The job.</param>
    /// <param name="table">Its table.</param>
    /// <param name="keys">The columns of the domains.</param>
    public SampleReader(DesignJob job, TableReader table, int[] keys)
    {
        _table = table;
        _design = new(table, job.Design);
        _replicates = ReplicateColumns.Of(table, job.Design);
        _pools = new(table, job.PoolSize);
        _leavesOutBlanks = job.Input.LeavesOutBlanks;
        Censuses = new(table, job.Design.Censuses.Select(path => Setting("census", path)));
        Standard = new(table, job.Design.Standard is { } standard ? [Setting("standard", standard)] : []);
        Domains = new(table, keys);
        Test = new(job, table);
        Sample = new(isClustered: job.Design.Cluster is not null) { Replication = _replicates?.Replication };
        _cells = new(table, Figures);
        _cells.ExpectMeasures(Figures);
    }

    public Sample Sample { get; }

    public GroupIndex Domains { get; }

    public CensusCells Censuses { get; }

    public CensusCells Standard { get; }

    public SharedTest Test { get; }

    /// <summary>The columns of the strata and the clusters.</summary>
    public int[] DesignLabels => _design.Labels;

    public int[] Labels => [.. _design.Labels, .. Censuses.Columns.Union(Standard.Columns)];

    public int[] Figures => [.. _design.Figures, .. _replicates?.Columns ?? []];

    private RowFlow Flow => _table.Context.Flow;

    public NoticeList NoticesOf(int domain) => _ofDomains.GetValueOrDefault(domain, []);

    /// <param name="table">The table again, without its totals.</param>
    public void Read(TableReader table)
    {
        ICountSource counts = CountTable.CountsOf(table);
        foreach ((RowChunk rows, int row) in table.Rows())
        {
            if (Where.Excludes(rows, row))
            {
                AddExcluded(counts, rows, row);
                continue;
            }

            (Counts found, NoticeList notices) = GroupCounter.ReadForSample(table, counts, rows, row);
            int? domain = found.Tested == 0 ? AddWithoutResult(rows, row) : Add(found, rows, row);
            if (domain is not null && !notices.IsEmpty)
            {
                _ofDomains[domain.Value] = NoticesOf(domain.Value).WithNewKinds(notices);
            }
        }

        counts.Conclude();
        Conclude();
    }

    private void Conclude()
    {
        Terminal terminal = _table.Terminal;
        Domains.Conclude();
        _design.Conclude();
        _unweighted.AddTo(Sample);
        Sample.PoolSize = _pools.Size;
        if (_weightless > 0)
        {
            terminal.Tell(
                NoticeCode.RowsLeftOut,
                $"left out {Wording.Counted(_weightless, "person")} with a weight of zero",
                ("persons", _weightless)
            );
        }

        double used = Sample.Cells.Where(cell => cell.Place.IsInside).Sum(cell => cell.All.Count);
        _table.Context.Add(
            Omissions.Of(_withBlankWeight, used, "with no weight", terminal),
            Omissions.Of(_unlabelled, used, "with a blank label for the census", terminal)
        );
        _table.Context.Conclude();
        if (used == 0)
        {
            throw new UsageException("the table has nobody with a result and a weight");
        }
    }

    /// <returns>The row's domain.</returns>
    private int Add(Counts counts, RowChunk rows, int row)
    {
        (int stratum, int unit) = _design.Place(Sample, _cells, rows, row);
        int domain = Domains.Read(rows, row);
        Sample.Draw(stratum, unit, domain, counts.Tested);
        Test.Read(_cells, rows, row);
        _pools.Read(rows, row);
        switch (_design.Weight(_cells, rows, row))
        {
            case null:
                _withBlankWeight += counts.Tested;
                Flow.LeaveOut("for lack of a weight");
                Sample.AddUnanswered(stratum, domain, counts.Tested, weight: 0);
                break;
            case 0:
                _weightless += counts.Tested;
                Flow.LeaveOut("for a weight of zero");
                break;
            case { } when _leavesOutBlanks && (Censuses.LacksLabel(rows, row) || Standard.LacksLabel(rows, row)):
                _unlabelled += counts.Tested;
                Flow.LeaveOut("for lack of a label that the census needs");
                break;
            case { } weight:
                AddResults(
                    new(unit, domain, Censuses.Need(rows, row), Standard.Need(rows, row)),
                    counts,
                    weight,
                    rows,
                    row
                );
                break;
        }

        return domain;
    }

    /// <returns>The row's domain, or null if it has no place in the design.</returns>
    private int? AddWithoutResult(RowChunk rows, int row)
    {
        if (_design.IsUnplaced(rows, row))
        {
            return null;
        }

        long persons = PersonsWithoutResult(rows, row);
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

    /// <summary>
    /// A row that a condition excludes was still drawn, and is calibrated with the rest if the censuses cover it. Whatever it
    /// lacks stops nothing.
    /// </summary>
    private void AddExcluded(ICountSource source, RowChunk rows, int row)
    {
        if (_design.IsUnplaced(rows, row) || _design.WeightIfAny(_cells, rows, row) is not { } weight)
        {
            return;
        }

        RowProblem? problem = null;
        Counts counts = source.Read(rows, row, ref problem);
        bool hasResult = problem?.Spoils != true && Estimation.Screening.AreUsable(counts.Positive, counts.Tested);
        (int stratum, int unit) = _design.Place(Sample, _cells, rows, row);
        Sample.Draw(stratum, unit, Placement.Outside, hasResult ? counts.Tested : PersonsWithoutResult(rows, row));
        if (hasResult && weight > 0 && Censuses.Find(rows, row) is { } category)
        {
            AddResults(new(unit, Placement.Outside, category), counts, weight, rows, row);
        }
    }

    private void AddResults(Placement place, Counts counts, double weight, RowChunk rows, int row)
    {
        Sample.Add(place, counts.Positive, counts.Tested, weight);
        _replicates?.Replication.Add(
            place,
            counts.Positive,
            counts.Tested,
            weight,
            _replicates.Read(_cells, rows, row)
        );
    }

    /// <summary>A row of counts that has none does not say how many were drawn.</summary>
    private long PersonsWithoutResult(RowChunk rows, int row) =>
        CountTable.HoldsPersons(_table) ? PersonResults.PersonsIn(_table, _cells, rows, row) : 0;
}
