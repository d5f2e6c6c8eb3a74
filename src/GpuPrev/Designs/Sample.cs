using System.Runtime.InteropServices;

namespace GpuPrev.Designs;

/// <summary>Where some persons belong. Each kind of thing is numbered from 0, in the order of its first appearance.</summary>
/// <param name="Unit">Their cluster, or if there are no clusters their stratum.</param>
/// <param name="Domain">The part of the population for which they give a prevalence.</param>
/// <param name="Category">Their combination of the censuses' cells.</param>
internal readonly record struct Placement(int Unit, int Domain, int Category);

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

    /// <summary>How many it holds; or, if this is below 1, the share that was drawn. Infinite if it is not known.</summary>
    public double Size { get; init; } = double.PositiveInfinity;

    public double SampledShare => Size < 1 ? Size : Drawn / Size;

    /// <summary>With one unit drawn from several, nothing shows how they vary.</summary>
    public bool IsLonely => Drawn == 1 && SampledShare < 1;
}

/// <summary>A sample with its design, summed as it is read. Memory grows with the cells, and not with the persons.</summary>
internal sealed class Sample(bool isClustered)
{
    private readonly Dictionary<Placement, int> _numbers = [];
    private readonly List<SampleCell> _cells = [];
    private readonly List<int> _stratumOfUnit = [];

    public bool IsClustered => isClustered;

    public List<Stratum> Strata { get; } = [];

    /// <summary>For each category, its cell in each census.</summary>
    public List<string[]> Categories { get; } = [];

    public int Domains { get; private set; }

    public int Units => _stratumOfUnit.Count;

    /// <summary>Only persons with a result and some weight are in them.</summary>
    public IReadOnlyList<SampleCell> Cells => _cells;

    public int StratumOf(int unit) => _stratumOfUnit[unit];

    /// <summary>Counts persons as drawn, whether or not they have a result.</summary>
    public void Draw(int stratum, int unit, int domain, long persons)
    {
        bool isNewUnit = unit == Units;
        if (isNewUnit)
        {
            _stratumOfUnit.Add(stratum);
        }

        Strata[stratum].Drawn += isClustered ? Convert.ToInt32(isNewUnit) : persons;
        Domains = Math.Max(Domains, domain + 1);
    }

    /// <summary>Adds the results of persons who were drawn, and who each have the same weight, above zero.</summary>
    public void Add(Placement place, long positive, long tested, double weight)
    {
        ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(_numbers, place, out bool isKnown);
        if (!isKnown)
        {
            number = _cells.Count;
            _cells.Add(new() { Place = place });
        }

        ref SampleCell cell = ref CollectionsMarshal.AsSpan(_cells)[number];
        cell.Positives = cell.Positives.Plus(positive, weight);
        cell.Negatives = cell.Negatives.Plus(tested - positive, weight);
        cell.Heaviest = Math.Max(cell.Heaviest, weight);
    }
}
