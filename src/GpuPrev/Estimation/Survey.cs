namespace GpuPrev;

/// <summary>One sample, and the test that was used on it.</summary>
/// <param name="Positive">How many tested positive.</param>
/// <param name="Tested">How many were tested, at most 1e9.</param>
/// <param name="Sensitivity">The test's sensitivity.</param>
/// <param name="Specificity">The test's specificity.</param>
public readonly record struct Survey(long Positive, long Tested, Proportion Sensitivity, Proportion Specificity)
{
    internal const long MostTested = 1_000_000_000;

    /// <summary>This survey's own level, in place of <see cref="EstimateOptions.Level"/>.</summary>
    public double? Level { get; init; }

    /// <summary>This survey's own prior, in place of <see cref="EstimateOptions.Prior"/>.</summary>
    public Proportion? Prior { get; init; }

    /// <summary>This survey's own value, in place of <see cref="EstimateOptions.Infected"/>.</summary>
    public Proportion? Infected { get; init; }

    /// <summary>
    /// The size of the population, when it was sampled without replacement. For the exact methods only.
    /// </summary>
    public long? Population { get; init; }

    /// <summary>
    /// How many individuals each tested pool holds. The counts are then of pools, and Se and Sp are the test's on a
    /// pool.
    /// </summary>
    public int? PoolSize { get; init; }

    /// <summary>Counts that need not be whole, in place of <see cref="Positive"/> and <see cref="Tested"/>.</summary>
    internal EffectiveCounts? Effective { get; init; }

    /// <summary>The positives as the methods take them.</summary>
    internal double PositiveCount => Effective?.Positive ?? Positive;

    /// <summary>The number tested as the methods take it.</summary>
    internal double TestedCount => Effective?.Tested ?? Tested;

    internal bool HasUncertainTest => Sensitivity is { IsExact: false } || Specificity is { IsExact: false };

    internal double Apparent => PositiveCount / TestedCount;
}

/// <summary>The counts of a simple random sample that would be as precise as a weighted one.</summary>
internal sealed record EffectiveCounts(double Positive, double Tested)
{
    /// <summary>The whole counts are rounded up, and serve only to screen the survey and to sort it by cost.</summary>
    public Survey ToSurvey(Proportion sensitivity, Proportion specificity) =>
        new((long)Math.Ceiling(Positive), (long)Math.Ceiling(Tested), sensitivity, specificity) { Effective = this };
}
