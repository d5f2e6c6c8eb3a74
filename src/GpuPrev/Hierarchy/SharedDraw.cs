namespace GpuPrev.Hierarchy;

/// <summary>
/// One draw of the shared parameters. Where the whole region is free, mu, psi and the share infected have no meaning
/// and the data say nothing of them, so they are always those of a region that is not free.
/// </summary>
internal readonly record struct SharedDraw(SharedPoint Point, bool IsRegionFree)
{
    /// <summary>
    /// The quantities that <see cref="ValueOf"/> gives. A new group's prevalence is drawn as the groups' are.
    /// </summary>
    public static IReadOnlyList<Quantity> Quantities { get; } =
    [.. Enum.GetValues<Quantity>().Where(quantity => quantity != Quantity.NewGroup)];

    /// <summary>The parameters under which the groups are drawn.</summary>
    public SharedPoint ForGroups => IsRegionFree ? Point with { Infected = new(0, 1) } : Point;

    public double ValueOf(Quantity quantity) =>
        quantity switch
        {
            Quantity.Mu => Point.Mu.Value,
            Quantity.Psi => Point.Psi,
            Quantity.Sensitivity => Point.Sensitivity.Value,
            Quantity.Specificity => Point.Specificity.Value,
            Quantity.Infected => Point.Infected.Value,
            Quantity.Region => ForGroups.Prevalence.Value,
            Quantity.InfectedOverall => ForGroups.Infected.Value,
            _ => throw new ArgumentOutOfRangeException(nameof(quantity)),
        };
}
