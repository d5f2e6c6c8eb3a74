using GpuPrev.Pools;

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

    /// <summary>The pools by size, if the survey was made from them.</summary>
    internal PoolMix? Pools { get; private init; }

    internal bool HasUnequalPools => Pools?.Sizes.Length > 1;

    internal bool IsPooled => PoolSize > 1 || HasUnequalPools;

    internal int SmallestPool => HasUnequalPools ? Pools!.Sizes[0].Size : PoolSize ?? 1;

    internal double Individuals => HasUnequalPools ? Pools!.Individuals : TestedCount * SmallestPool;

    /// <summary>Counts that need not be whole, in place of <see cref="Positive"/> and <see cref="Tested"/>.</summary>
    internal EffectiveCounts? Effective { get; init; }

    /// <summary>The positives as the methods take them.</summary>
    internal double PositiveCount => Effective?.Positive ?? Positive;

    /// <summary>The number tested as the methods take it.</summary>
    internal double TestedCount => Effective?.Tested ?? Tested;

    /// <summary>The positives or the negatives, whichever are fewer.</summary>
    internal double RarerCount => Math.Min(PositiveCount, TestedCount - PositiveCount);

    internal bool HasUncertainTest => Sensitivity is { IsExact: false } || Specificity is { IsExact: false };

    internal double Apparent => PositiveCount / TestedCount;

    /// <summary>
    /// A survey of pools whose sizes may differ, for <see cref="Method.Bayes"/> and <see cref="Method.Firth"/>, which
    /// is its default for an exact test. Its counts are of pools, and its result is for individuals.
    /// </summary>
    /// <param name="pools">In any order. A size may come more than once.</param>
    /// <param name="sensitivity">The test's sensitivity on a pool that holds a case, whatever its size.</param>
    /// <param name="specificity">Its specificity on a pool that holds none.</param>
    /// <exception cref="ArgumentException">A size or a count is impossible.</exception>
    public static Survey FromPools(IEnumerable<PoolCounts> pools, Proportion sensitivity, Proportion specificity)
    {
        ArgumentNullException.ThrowIfNull(pools);
        return new Survey(0, 0, sensitivity, specificity).WithPools(new(pools));
    }

    internal Survey WithPools(PoolMix pools) =>
        this with
        {
            Positive = pools.Positive,
            Tested = pools.Tested,
            Pools = pools,
            PoolSize = pools.Sizes is [var only] ? only.Size : null,
        };
}

/// <summary>The counts of a simple random sample that would be as precise as a weighted one.</summary>
internal sealed record EffectiveCounts(double Positive, double Tested)
{
    public double Share => Positive / Tested;

    /// <summary>That of the share.</summary>
    public double Variance => Share * (1 - Share) / Tested;

    public double Rarer => Math.Min(Positive, Tested - Positive);

    /// <summary>The whole counts are rounded up, and serve only to screen the survey and to sort it by cost.</summary>
    public Survey ToSurvey(Proportion sensitivity, Proportion specificity) =>
        new((long)Math.Ceiling(Positive), (long)Math.Ceiling(Tested), sensitivity, specificity) { Effective = this };
}
