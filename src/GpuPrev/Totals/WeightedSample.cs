using GpuPrev.Designs;

namespace GpuPrev.Totals;

/// <summary>
/// Sums over samples whose persons carry unequal weights, and the simple random sample that would be as precise (Korn
/// and Graubard, 1998). Each person in a row stands for an equal part of the row's weight.
/// </summary>
internal struct WeightedSample
{
    private Persons _positives;
    private Persons _negatives;
    private double _heaviest;

    public readonly double Weight => _positives.Weight + _negatives.Weight;

    /// <summary>Whether every person weighs the same, so that the rows together are one simple random sample.</summary>
    public readonly bool IsSelfWeighting => Weight >= _heaviest * Tested * (1 - 1e-12);

    public readonly double Positive => _positives.Count;

    public readonly double Tested => _positives.Count + _negatives.Count;

    public void Add(long positive, long tested, double weight)
    {
        double each = weight / tested;
        _positives = _positives.Plus(positive, each);
        _negatives = _negatives.Plus(tested - positive, each);
        _heaviest = Math.Max(_heaviest, each);
    }

    /// <summary>The weighted share of positives, at the effective size. Neither count is rounded.</summary>
    /// <param name="normalQuantile">The z of the interval that is wanted.</param>
    public readonly EffectiveCounts Effective(double normalQuantile)
    {
        double kishSize = (_positives + _negatives).KishSize;
        double size = Math.Min(Math.Min(kishSize, SizeByVariance(normalQuantile)), Survey.MostTested);
        size = Math.Max(size, 1);
        return new(size * (_positives.Weight / Weight), size);
    }

    /// <summary>
    /// The size n at which p (1 - p) / n is the linearised variance of the weighted share p. It is below Kish's where
    /// the rarer result falls on heavy persons. That may not have happened yet by chance, so for this purpose z² / 2 of
    /// the heaviest persons, and at least two, are added to each result. With them, one more positive can never move a
    /// limit down.
    /// </summary>
    private readonly double SizeByVariance(double normalQuantile)
    {
        double added = Math.Max(normalQuantile * normalQuantile / 2, 2);
        Persons positives = _positives.Plus(added, _heaviest);
        Persons negatives = _negatives.Plus(added, _heaviest);
        double share = positives.Weight / (positives.Weight + negatives.Weight);
        double typicalWeight = ((1 - share) * positives.TypicalWeight) + (share * negatives.TypicalWeight);
        return Weight / typicalWeight;
    }
}
