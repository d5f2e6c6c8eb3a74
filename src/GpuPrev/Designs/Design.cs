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
    private readonly Calibration? _calibration;
    private readonly Linearisation _linearisation;
    private readonly ILookup<int, Placement> _placesOfDomain;

    /// <exception cref="ArgumentException">The design is impossible, or the censuses do not fit it.</exception>
    public Design(Sample sample, IReadOnlyList<Census> censuses, Action<Notice> tell)
    {
        _sample = sample;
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
    }

    /// <summary>Names the strata that have one unit. Only their own domains are touched.</summary>
    public Notice? OfStrata { get; private set; }

    public int Domains => _sample.Domains;

    /// <summary>What must be said beside every result.</summary>
    public NoticeList Notices { get; private set; } = [];

    public Domain Describe(int number)
    {
        Persons positives = default;
        Persons negatives = default;
        double heaviest = 0;
        double sampledSquares = 0;
        double subsampledSquares = 0;
        Dictionary<int, double> units = [];
        foreach (SampleCell cell in CellsOf(number))
        {
            double factor = _calibration?.Factors[cell.Place.Category] ?? 1;
            positives += cell.Positives.Times(factor);
            negatives += cell.Negatives.Times(factor);
            heaviest = Math.Max(heaviest, cell.Heaviest * factor);
            double sampled = cell.All.Times(factor).Squares * StratumOf(cell.Place.Unit).SampledShare;
            sampledSquares += sampled;
            subsampledSquares += sampled * (1 - ShareOfCluster(cell));
            units[cell.Place.Unit] = units.GetValueOrDefault(cell.Place.Unit) + (cell.All.Weight * factor);
        }

        var domain = new Domain(positives, negatives);
        HashSet<Stratum> strata = [.. units.Keys.Select(StratumOf)];
        return units.Count == 0
            ? domain
            : domain with
            {
                Variance = _linearisation.Variance(InfluenceOf(number, domain, coefficient: 1)),
                DegreesOfFreedom = (_sample.IsClustered ? units.Count : (long)domain.All.Count) - strata.Count,
                Heaviest = heaviest,
                Clusters = _sample.IsClustered ? units.Count : 0,
                LostStrata = DesignReview.OfLostStrata(_sample, number),
                EffectiveClusters = _sample.IsClustered
                    ? DesignReview.EffectiveClusters(units.Values)
                    : double.PositiveInfinity,
                SampledShare = sampledSquares / domain.All.Squares,
                SubsampledShare = subsampledSquares / domain.All.Squares,
                HasLonelyStratum = strata.Any(stratum => stratum.IsLonely),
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
        return new(Correlation(first, second), areSamePersons, persons);
    }

    private double Correlation((int Number, Domain Domain) first, (int Number, Domain Domain) second)
    {
        if (!(first.Domain.Variance > 0 && second.Domain.Variance > 0))
        {
            return 0;
        }

        // The sum of two standardised figures has the variance 2 + 2 ρ.
        Influence Standardised((int Number, Domain Domain) each) =>
            InfluenceOf(each.Number, each.Domain, 1 / Math.Sqrt(each.Domain.Variance));
        return (_linearisation.Variance(Standardised(first), Standardised(second)) / 2) - 1;
    }

    /// <summary>
    /// How much of its cluster was drawn, as its weights show once the first stage is taken out. Weights that were
    /// scaled down show nothing, and the clusters are then taken to be large.
    /// </summary>
    private double ShareOfCluster(SampleCell cell)
    {
        const double Rounding = 1.05;
        double share = _sample.IsClustered
            ? cell.All.Count / (cell.All.Weight * StratumOf(cell.Place.Unit).DrawnShare)
            : 1;
        return share <= Rounding ? Math.Min(share, 1) : 0;
    }

    private Stratum StratumOf(int unit) => _sample.Strata[_sample.StratumOf(unit)];

    private IEnumerable<SampleCell> CellsOf(int domain) => _placesOfDomain[domain].Select(_sample.CellAt);

    /// <summary>The derivative of Σ w y / Σ w by one weight is (y - p) / Σ w.</summary>
    private Influence InfluenceOf(int number, Domain domain, double coefficient)
    {
        double scale = coefficient / domain.All.Weight;
        return new(CellsOf(number), OfPositive: scale * (1 - domain.Apparent), OfNegative: -scale * domain.Apparent);
    }
}
