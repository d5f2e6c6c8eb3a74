namespace GpuPrev.Hierarchy;

/// <summary>The quantities that a fit reports besides its groups.</summary>
internal enum Quantity
{
    Mu,
    Psi,
    Sensitivity,
    Specificity,
    Infected,
    Region,
    NewGroup,
    InfectedOverall,
}

internal static class QuantityNames
{
    /// <summary>As summaries and files of draws spell it.</summary>
    public static string Name(this Quantity quantity) =>
        quantity switch
        {
            Quantity.Sensitivity => "se",
            Quantity.Specificity => "sp",
            _ => Text.Name(quantity).Replace('-', '_'),
        };
}
