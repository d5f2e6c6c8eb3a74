namespace GpuPrev.Designs;

/// <summary>A sample's replicate weights, summed as they are read. The variance is scale · Σ (θᵣ - θ)².</summary>
/// <param name="type">Their kind.</param>
/// <param name="count">How many each person has.</param>
/// <param name="fay">Fay's coefficient, for that kind.</param>
internal sealed class Replication(ReplicateType type, int count, double fay)
{
    private readonly Dictionary<Placement, double[]> _sums = [];

    // Over all persons: Σ w, Σ w Σᵣ fᵣ and Σ w Σᵣ (fᵣ - 1)², where fᵣ is a replicate weight over w.
    private double _weight;
    private double _factors;
    private double _squaredChanges;

    public ReplicateType Type => type;

    public int Count => count;

    public double? StatedScale { get; init; }

    public int? StatedDegreesOfFreedom { get; init; }

    public double Scale => StatedScale ?? ScaleOf(type);

    /// <summary>The mean replicate weight, over the mean weight. It is near 1 for every kind.</summary>
    public double MeanFactor => _factors / (count * _weight);

    /// <summary>The scale at which a unit's own total would have its square as its variance, as it must.</summary>
    public double ImpliedScale => _weight / _squaredChanges;

    public double ScaleOf(ReplicateType kind) =>
        kind switch
        {
            ReplicateType.Jk1 => (count - 1.0) / count,
            ReplicateType.Jk2 => 1,
            ReplicateType.Brr => 1.0 / count,
            ReplicateType.Fay => 1 / (count * (1 - fay) * (1 - fay)),
            ReplicateType.Bootstrap => 1.0 / (count - 1),
            _ => 4.0 / count,
        };

    /// <summary>Adds persons who each have this weight and these replicate weights.</summary>
    public void Add(Placement place, long positive, long tested, double weight, ReadOnlySpan<double> replicates)
    {
        if (!_sums.TryGetValue(place, out double[]? sums))
        {
            _sums[place] = sums = new double[2 * count];
        }

        double total = 0;
        double squaredChanges = 0;
        for (int replicate = 0; replicate < count; replicate++)
        {
            double own = replicates[replicate];
            sums[replicate] += tested * own;
            sums[count + replicate] += positive * own;
            total += own;
            squaredChanges += (own - weight) * (own - weight);
        }

        _weight += tested * weight;
        _factors += tested * total;
        _squaredChanges += tested * squaredChanges / weight;
    }

    /// <summary>A place's weight in each replicate.</summary>
    public ReadOnlySpan<double> WeightsAt(Placement place) => _sums[place].AsSpan(0, count);

    public ReadOnlySpan<double> PositivesAt(Placement place) => _sums[place].AsSpan(count);
}
