namespace GpuPrev.Intervals;

/// <summary>An exact test of a stated prevalence. A value that was not asked for is NaN.</summary>
internal readonly record struct PValues(double TwoSided, double OneSided)
{
    public static PValues None => new(double.NaN, double.NaN);

    /// <summary>
    /// A lower limit excludes the prevalences at which the positives are too many, and an upper limit those at which
    /// they are too few.
    /// </summary>
    /// <param name="twoSided">The method's own p-value.</param>
    /// <param name="side">The limit that was asked for.</param>
    /// <param name="atLeast">P(X ≥ x).</param>
    /// <param name="atMost">P(X ≤ x).</param>
    public static PValues For(double twoSided, Side side, double atLeast, double atMost) =>
        side switch
        {
            Side.Lower => new(twoSided, Math.Min(atLeast, 1)),
            Side.Upper => new(twoSided, Math.Min(atMost, 1)),
            _ => new(twoSided, double.NaN),
        };
}
