using System.Runtime.InteropServices;

namespace GpuPrev.Designs;

/// <summary>
/// Where some persons belong. Each kind of thing is numbered from 0, in the order of its first appearance.
/// </summary>
/// <param name="Unit">Their cluster, or if there are no clusters their stratum.</param>
/// <param name="Domain">The part of the population for which they give a prevalence.</param>
/// <param name="Category">Their combination of the censuses' cells.</param>
/// <param name="StandardCell">Their cell in the standard population, if there is one.</param>
internal readonly record struct Placement(int Unit, int Domain, int Category, int StandardCell = 0)
{
    /// <summary>The domain of persons who belong to the design, and to no result.</summary>
    public const int Outside = -1;

    public bool IsInside => Domain != Outside;
}

/// <summary>All the persons who belong in one place.</summary>
internal record struct SampleCell(Placement Place, Persons Positives, Persons Negatives, double Heaviest)
{
    public readonly Persons All => Positives + Negatives;
}

/// <summary>A part of the population that was sampled on its own.</summary>
internal sealed class Stratum(string name)
{
    public string Name => name;

    /// <summary>How many clusters, or else persons, were drawn. Those without a result count too.</summary>
    public long Drawn { get; set; }

    /// <summary>
    /// How many it holds; or, if this is at most 1, the share that was drawn. Infinite if it is not known.
    /// </summary>
    public double Size { get; init; } = double.PositiveInfinity;

    /// <summary>How many of those have a result and some weight.</summary>
    public long Observed { get; set; }

    public double DrawnShare => Size <= 1 ? Size : Drawn / Size;

    /// <summary>Only what was observed can lessen a variance.</summary>
    public double SampledShare => Drawn == 0 ? 0 : DrawnShare * Observed / Drawn;

    /// <summary>
    /// By domain, the persons who were drawn and have no result. A weight that is not known counts as zero.
    /// </summary>
    public Dictionary<int, Persons> Unanswered { get; } = [];

    /// <summary>Whether it was sampled, and gave no result at all.</summary>
    public bool IsLost => Observed == 0 && Unanswered.Count > 0;

    /// <summary>With one unit drawn from several, nothing shows how they vary.</summary>
    public bool IsLonely => Drawn == 1 && SampledShare < 1;
}

/// <summary>
/// A sample with its design, summed as it is read. Memory grows with the cells, and not with the persons.
/// </summary>
internal sealed class Sample(bool isClustered)
{
    private readonly Dictionary<Placement, SampleCell> _cells = [];
    private readonly List<int> _stratumOfUnit = [];
    private readonly List<bool> _isObserved = [];

    public bool IsClustered => isClustered;

    public Replication? Replication { get; init; }

    /// <summary>How many individuals each tested pool holds. Whatever is said of persons is then said of pools.</summary>
    public int? PoolSize { get; set; }

    public List<Stratum> Strata { get; } = [];

    /// <summary>For each category, its cell in each census.</summary>
    public List<string[]> Categories { get; } = [];

    public int Domains { get; private set; }

    public int Units => _stratumOfUnit.Count;

    /// <summary>Only persons with a result and some weight are in them.</summary>
    public IReadOnlyCollection<SampleCell> Cells => _cells.Values;

    public SampleCell CellAt(Placement place) => _cells[place];

    public int StratumOf(int unit) => _stratumOfUnit[unit];

    /// <summary>Counts persons as drawn, whether or not they have a result.</summary>
    public void Draw(int stratum, int unit, int domain, long persons)
    {
        bool isNewUnit = unit == Units;
        if (isNewUnit)
        {
            _stratumOfUnit.Add(stratum);
            _isObserved.Add(false);
        }

        Strata[stratum].Drawn += isClustered ? Convert.ToInt32(isNewUnit) : persons;
        Domains = Math.Max(Domains, domain + 1);
    }

    /// <summary>Notes persons who were drawn, and have no result.</summary>
    public void AddUnanswered(int stratum, int domain, long persons, double weight)
    {
        Dictionary<int, Persons> unanswered = Strata[stratum].Unanswered;
        unanswered[domain] = unanswered.GetValueOrDefault(domain).Plus(persons, weight);
        Domains = Math.Max(Domains, domain + 1);
    }

    /// <summary>Adds the results of persons who were drawn, and who each have the same weight, above zero.</summary>
    public void Add(Placement place, long positive, long tested, double weight)
    {
        ref SampleCell cell = ref CollectionsMarshal.GetValueRefOrAddDefault(_cells, place, out _);
        cell.Place = place;
        cell.Positives = cell.Positives.Plus(positive, weight);
        cell.Negatives = cell.Negatives.Plus(tested - positive, weight);
        cell.Heaviest = Math.Max(cell.Heaviest, weight);
        Strata[StratumOf(place.Unit)].Observed += isClustered ? Convert.ToInt32(!_isObserved[place.Unit]) : tested;
        _isObserved[place.Unit] = true;
    }

    /// <summary>
    /// For a sample whose strata have sizes, but whose persons have no weights: those follow from the sizes.
    /// </summary>
    public void WeighByStrata()
    {
        foreach (SampleCell cell in Cells.ToArray())
        {
            double weight = 1 / Strata[StratumOf(cell.Place.Unit)].DrawnShare;
            _cells[cell.Place] = new(cell.Place, cell.Positives.Times(weight), cell.Negatives.Times(weight), weight);
        }
    }
}
