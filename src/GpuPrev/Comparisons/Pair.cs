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

    public double FalsePositive => 1 - Specificity.Value;

    public double Youden => Sensitivity.Value - FalsePositive;

    /// <summary>A group's Rogan-Gladen value.</summary>
    public double Unclipped(EffectiveCounts group) =>
        Estimation.Rates.Unclipped(group.ToSurvey(Sensitivity, Specificity));

    public double Clipped(EffectiveCounts group) => Math.Clamp(Unclipped(group), 0, 1);
}

/// <summary>A pair's two results.</summary>
internal sealed record PairResult(Comparison Difference, Comparison Ratio)
{
    public Comparison By(Measure measure) => measure == Measure.Difference ? Difference : Ratio;
}
