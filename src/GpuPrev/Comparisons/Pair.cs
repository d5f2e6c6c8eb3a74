namespace GpuPrev.Comparisons;

/// <summary>Two simple random samples, or what stands for them, and their test.</summary>
internal sealed record Pair(
    EffectiveCounts Reference,
    EffectiveCounts Other,
    Proportion Sensitivity,
    Proportion Specificity
)
{
    /// <summary>
    /// If both are of the same persons, the share that is positive in both. Null if they are independent.
    /// </summary>
    public double? BothShare { get; init; }

    /// <summary>How many individuals each tested pool holds.</summary>
    public int PoolSize { get; init; } = 1;

    public double FalsePositive => 1 - Specificity.Value;

    public double Youden => Sensitivity.Value - FalsePositive;

    /// <summary>A group's Rogan-Gladen value.</summary>
    public double Unclipped(EffectiveCounts group) => Estimation.Rates.Unclipped(SurveyOf(group));

    public Survey SurveyOf(EffectiveCounts group) =>
        group.ToSurvey(Sensitivity, Specificity) with
        {
            PoolSize = PoolSize,
        };

    /// <summary>
    /// How many standard errors a group lies below the share at which every pool holds a case. Infinite without pools.
    /// </summary>
    public double RoomBelowFullPools(EffectiveCounts group) =>
        PoolSize == 1 ? double.PositiveInfinity
        : Unclipped(group) >= 1 ? 0
        : Estimation.Misfit.StandardErrors(SurveyOf(group), prevalence: 1);

    /// <summary>
    /// How fast a group's prevalence rises with its share of positive pools, up to a factor that both groups have.
    /// </summary>
    public double Steepness(EffectiveCounts group) => Math.Pow(1 - Clipped(group), 1 - PoolSize);

    public double Clipped(EffectiveCounts group) => Math.Clamp(Unclipped(group), 0, 1);
}

/// <summary>A pair's two results.</summary>
internal sealed record PairResult(Comparison Difference, Comparison Ratio)
{
    public Comparison By(Measure measure) => measure == Measure.Difference ? Difference : Ratio;
}
