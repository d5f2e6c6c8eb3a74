namespace GpuPrev.Hierarchy.Checks;

/// <summary>
/// Finds a group that is unlike the others, from the counts alone. Each is set against the rest's mean and spread
/// (DerSimonian and Laird, 1986), on Anscombe's arcsine scale, where a share's variance depends only on its size.
/// </summary>
internal sealed class Outliers
{
    // In standard deviations. Together they single out under 2% of alike groups, and look hardest for a hot spot.
    private const double FarAbove = 2.1;
    private const double FarBelow = -3.3;

    private readonly Sums _all;

    public Outliers(Counts[] distinct) =>
        _all = distinct.Aggregate(default(Sums), (sums, group) => sums.With(group, group.Copies));

    public bool Include(long positive, long tested)
    {
        var group = new Counts(positive, tested, Copies: 1);
        Sums rest = _all.With(group, times: -1);
        if (rest.Groups < 2)
        {
            return false;
        }

        double mean = rest.Angles / rest.Weights;
        double heterogeneity = rest.SquaredAngles - (rest.Angles * mean);
        double excess = Math.Max(heterogeneity - (rest.Groups - 1), 0);
        double between = excess / (rest.Weights - (rest.SquaredWeights / rest.Weights));
        double ofMean = (1 / rest.Weights) + (between / rest.Groups);
        double variance = (1 / WeightOf(group)) + between + ofMean;
        return (AngleOf(group) - mean) / Math.Sqrt(variance) is > FarAbove or < FarBelow;
    }

    private static double AngleOf(Counts group) =>
        Math.Asin(Math.Sqrt((group.Positive + 0.375) / (group.Tested + 0.75)));

    /// <summary>The inverse of the angle's variance.</summary>
    private static double WeightOf(Counts group) => (4.0 * group.Tested) + 2;

    /// <summary>Over some groups. The angles and their squares are weighted.</summary>
    private readonly record struct Sums(
        double Groups,
        double Weights,
        double SquaredWeights,
        double Angles,
        double SquaredAngles
    )
    {
        public Sums With(Counts group, double times)
        {
            double weight = WeightOf(group);
            double angle = AngleOf(group);
            return new(
                Groups + times,
                Weights + (times * weight),
                SquaredWeights + (times * weight * weight),
                Angles + (times * weight * angle),
                SquaredAngles + (times * weight * angle * angle)
            );
        }
    }
}
