namespace GpuPrev.Designs;

/// <summary>How two domains go together.</summary>
/// <param name="Correlation">Of their apparent prevalences. Zero if either has no variance.</param>
/// <param name="AreSamePersons">Whether each cluster is one person, and most of the smaller domain is in both.</param>
/// <param name="Persons">The harmonic mean of their Kish sizes.</param>
internal sealed record Overlap(double Correlation, bool AreSamePersons, double Persons);

/// <summary>A whole sample, calibrated, from which any domain can be described. One thread uses it at a time.</summary>
internal sealed class Design
{
    private readonly Sample _sample;
    private readonly Standard? _standard;
    private readonly Calibration? _calibration;
    private readonly Linearisation _linearisation;
    private readonly ReplicateEstimates? _replicates;
    private readonly ILookup<int, Placement> _placesOfDomain;

    /// <exception cref="ArgumentException">The design is impossible, or the censuses do not fit it.</exception>
    public Design(Sample sample, IReadOnlyList<Census> censuses, Action<Notice> tell, Standard? standard = null)
    {
        _sample = sample;
        _standard = standard;
        void Tell(Notice notice)
        {
            Notices = Notices.With(notice);
            tell(notice);
        }

        DesignReview.CheckStrata(sample, notice => tell(OfStrata = notice));
        _calibration = censuses.Count == 0 || sample.Cells.Count == 0 ? null : new(sample, censuses, Tell);
        DesignReview.CheckWeights(sample, _calibration, Tell);
        _linearisation = new(sample, _calibration);
        _placesOfDomain = sample.Cells.ToLookup(cell => cell.Place.Domain, cell => cell.Place);
        if (sample.Replication is { } replication)
        {
            DesignReview.CheckReplicates(replication, Tell);
            _replicates = new(sample, replication, _calibration);
        }
    }

    /// <summary>Names the strata that have one unit. Only their own domains are touched.</summary>
    public Notice? OfStrata { get; private set; }

    public int Domains => _sample.Domains;

    public int? PoolSize => _sample.PoolSize;

    /// <summary>What must be said beside every result.</summary>
    public NoticeList Notices { get; private set; } = [];

    public Domain Describe(int number)
    {
        DomainPart[] parts = PartsOf(number);
        if (parts.Length == 0)
        {
            return new(default, default);
        }

        Domain domain = Summed(parts);
        ReplicatedDomain? replicated = _replicates?.Of(parts, domain.Apparent);
        double variance = replicated?.Covariance(replicated)
            ?? _linearisation.Variance(InfluenceOf(domain, coefficient: 1));
        return domain with
        {
            Variance = variance,
            HiddenVariance = HiddenVariance(domain),
            Replicated = replicated,
            DegreesOfFreedom = replicated?.DegreesOfFreedom ?? domain.DegreesOfFreedom,
            Gaps = NoticeList.Of(
                DesignReview.OfLostStrata(_sample, number),
                _standard?.OfLacking(parts.Select(part => part.Cells[0].Place.StandardCell)),
                DesignReview.OfLackingReplicates(replicated)
            ),
        };
    }

    public Overlap OverlapOf((int Number, Domain Domain) first, (int Number, Domain Domain) second)
    {
        IEnumerable<int> UnitsOf(int domain) => _placesOfDomain[domain].Select(place => place.Unit);
        static bool IsOfSingles(Domain domain) => domain.Clusters == domain.All.Count;

        bool areSamePersons =
            IsOfSingles(first.Domain)
            && IsOfSingles(second.Domain)
            && 2 * UnitsOf(first.Number).Intersect(UnitsOf(second.Number)).Count()
                > Math.Min(first.Domain.Clusters, second.Domain.Clusters);
        double persons = 2 / ((1 / first.Domain.All.KishSize) + (1 / second.Domain.All.KishSize));
        return new(Correlation(first.Domain, second.Domain), areSamePersons, persons);
    }

    private static Influence[] InfluenceOf(Domain domain, double coefficient) =>
        Array.ConvertAll(domain.Parts, part => part.InfluenceOn(coefficient));

    /// <summary>A part of n persons shows only (n - 1) / n of its variance about its own mean.</summary>
    private static double HiddenVariance(Domain domain) =>
        domain.Parts.Length == 1
            ? 0
            : domain
                .Parts.Where(part => part.All.Count < Margin.FewUnits)
                .Sum(part =>
                    part.Share
                    * part.Share
                    * domain.Apparent
                    * (1 - domain.Apparent)
                    / (part.All.KishSize * part.All.KishSize)
                );

    private DomainPart[] PartsOf(int domain)
    {
        IGrouping<int, SampleCell>[] groups =
        [
            .. _placesOfDomain[domain].GroupBy(place => place.StandardCell, _sample.CellAt),
        ];
        double SizeOf(IGrouping<int, SampleCell> group) => _standard?.SizeOf(group.Key) ?? 1;
        Persons Calibrated(IEnumerable<SampleCell> cells, Func<SampleCell, Persons> kind) =>
            cells.Aggregate(default(Persons), (sum, cell) => sum + kind(cell).Times(FactorOf(cell)));

        double whole = groups.Sum(SizeOf);
        return Array.ConvertAll(groups, group => new DomainPart(
            [.. group],
            SizeOf(group) / whole,
            Calibrated(group, cell => cell.Positives),
            Calibrated(group, cell => cell.All)
        ));
    }

    /// <summary>Everything that follows from the final weights alone.</summary>
    private Domain Summed(DomainPart[] parts)
    {
        double weight = parts.Sum(part => part.All.Weight);
        Persons positives = default;
        Persons negatives = default;
        double heaviest = 0;
        double sampledSquares = 0;
        double subsampledSquares = 0;
        Dictionary<int, double> units = [];
        foreach (
            (DomainPart part, SampleCell cell) in parts.SelectMany(part => part.Cells, (part, cell) => (part, cell))
        )
        {
            double factor = FactorOf(cell) * (part.Share * weight / part.All.Weight);
            positives += cell.Positives.Times(factor);
            negatives += cell.Negatives.Times(factor);
            heaviest = Math.Max(heaviest, cell.Heaviest * factor);
            double sampled = cell.All.Times(factor).Squares * StratumOf(cell.Place.Unit).SampledShare;
            sampledSquares += sampled;
            subsampledSquares += sampled * (1 - ShareOfCluster(cell));
            units[cell.Place.Unit] = units.GetValueOrDefault(cell.Place.Unit) + (cell.All.Weight * factor);
        }

        Persons all = positives + negatives;
        HashSet<Stratum> strata = [.. units.Keys.Select(StratumOf)];
        return new(positives, negatives)
        {
            Parts = parts,
            DegreesOfFreedom = (_sample.IsClustered ? units.Count : (long)all.Count) - strata.Count,
            Heaviest = heaviest,
            Clusters = _sample.IsClustered ? units.Count : 0,
            EffectiveClusters = _sample.IsClustered
                ? DesignReview.EffectiveClusters(units.Values)
                : double.PositiveInfinity,
            SampledShare = sampledSquares / all.Squares,
            SubsampledShare = subsampledSquares / all.Squares,
            HasLonelyStratum = strata.Any(stratum => stratum.IsLonely),
            PoolSize = PoolSize,
            Heterogeneity = PoolSize > 1 ? DesignReview.Heterogeneity(parts.SelectMany(part => part.Cells)) : 0,
        };
    }

    private double Correlation(Domain first, Domain second)
    {
        if (!(first.Variance > 0 && second.Variance > 0))
        {
            return 0;
        }

        if (first.Replicated is { } replicated)
        {
            return replicated.Covariance(second.Replicated!) / Math.Sqrt(first.Variance * second.Variance);
        }

        // The sum of two figures that each have the variance 1 has the variance 2 + 2 ρ.
        static Influence[] Scaled(Domain domain) => InfluenceOf(domain, 1 / Math.Sqrt(domain.Variance));
        return (_linearisation.Variance([.. Scaled(first), .. Scaled(second)]) / 2) - 1;
    }

    /// <summary>
    /// How much of its cluster was drawn, as its weights show once the first stage is taken out. Weights that were scaled
    /// down show nothing, and the clusters are then taken to be large.
    /// </summary>
    private double ShareOfCluster(SampleCell cell)
    {
        const double Rounding = 1.05;
        double share = _sample.IsClustered
            ? cell.All.Count / (cell.All.Weight * StratumOf(cell.Place.Unit).DrawnShare)
            : 1;
        return share <= Rounding ? Math.Min(share, 1) : 0;
    }

    private double FactorOf(SampleCell cell) => _calibration?.Factors[cell.Place.Category] ?? 1;

    private Stratum StratumOf(int unit) => _sample.Strata[_sample.StratumOf(unit)];
}
