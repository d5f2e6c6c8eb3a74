namespace GpuPrev.Regression;

/// <summary>Some persons' counts, with the sums of their weights: Σw, Σwy and Σw².</summary>
internal readonly record struct Tally(
    long Positive,
    long Tested,
    double Weight,
    double PositiveWeight,
    double SquaredWeight
)
{
    public bool IsWeighted => Weight != Tested || SquaredWeight != Tested;

    /// <summary>The weighted share of Kish's effective size, (Σw)² / Σw².</summary>
    public EffectiveCounts Effective =>
        IsWeighted
            ? new(Weight * PositiveWeight / SquaredWeight, Weight * Weight / SquaredWeight)
            : new(Positive, Tested);

    public static Tally operator +(Tally left, Tally right) =>
        new(
            left.Positive + right.Positive,
            left.Tested + right.Tested,
            left.Weight + right.Weight,
            left.PositiveWeight + right.PositiveWeight,
            left.SquaredWeight + right.SquaredWeight
        );

    /// <summary>For persons who all have one weight.</summary>
    public static Tally Of(long positive, long tested, double weight) =>
        new(positive, tested, tested * weight, positive * weight, tested * weight * weight);

    public static Tally Of(IEnumerable<RegressionCell> cells) =>
        cells.Aggregate(default(Tally), (sum, cell) => sum + cell.Tally);
}
