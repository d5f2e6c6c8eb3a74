namespace GpuPrev.Comparisons;

/// <summary>Two independent simple random samples, or what stands for them, and their test.</summary>
internal sealed record Pair(
    EffectiveCounts Reference,
    EffectiveCounts Other,
    Proportion Sensitivity,
    Proportion Specificity
)
{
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
