namespace GpuPrev.Designs;

/// <summary>
/// A domain's persons in one cell of a standard population, or with no standard all of them. The domain's apparent
/// prevalence is Σ share · apparent over its parts.
/// </summary>
/// <param name="Cells">The persons, with their weights before calibration.</param>
/// <param name="Share">The part's share of the standard.</param>
/// <param name="Positives">Its positives, after calibration.</param>
/// <param name="All">All its persons, after calibration.</param>
internal sealed record DomainPart(SampleCell[] Cells, double Share, Persons Positives, Persons All)
{
    public double Apparent => Positives.Weight / All.Weight;

    /// <summary>The derivative of Σ w y / Σ w by one weight is (y - p) / Σ w.</summary>
    /// <param name="coefficient">What the domain's apparent prevalence is multiplied by.</param>
    public Influence InfluenceOn(double coefficient)
    {
        double scale = coefficient * Share / All.Weight;
        return new(Cells, OfPositive: scale * (1 - Apparent), OfNegative: -scale * Apparent);
    }
}
