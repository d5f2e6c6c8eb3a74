namespace GpuPrev.Inference;

/// <summary>How well some draws measure what is wanted of them.</summary>
/// <param name="FewestEffective">The effective draws of the worst quantity.</param>
/// <param name="AreMixed">Whether every quantity's R-hat is low.</param>
internal readonly record struct Mixing(double FewestEffective, bool AreMixed)
{
    /// <summary>The worst quantity's, or NaN if it is not known.</summary>
    public double HighestRHat { get; private init; } = AreMixed ? 1 : double.NaN;

    /// <summary>A quantity that is known exactly does not count.</summary>
    public static Mixing Of(IEnumerable<PosteriorSummary> quantities)
    {
        PosteriorSummary[] judged = [.. quantities.Where(each => each.StandardDeviation != 0)];
        return new(
            judged.Select(each => each.LeastEffectiveDraws).DefaultIfEmpty(double.PositiveInfinity).Min(),
            Array.TrueForAll(judged, each => each.RHat < PosteriorSummary.HighestRHat && double.IsFinite(each.Mean))
        )
        {
            HighestRHat = judged
                .Select(each => double.IsFinite(each.Mean) ? each.RHat : double.NaN)
                .Aggregate(1.0, Math.Max),
        };
    }

    /// <summary>Whether the chains agree, and every quantity has this many effective draws.</summary>
    public bool Reaches(double wantedDraws) => AreMixed && FewestEffective >= wantedDraws;
}
