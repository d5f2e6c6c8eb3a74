namespace GpuPrev;

/// <summary>A weighted prevalence over groups.</summary>
public sealed record Total
{
    internal Total(string? stratum, int groups, double weight, Estimate estimate)
    {
        Stratum = stratum;
        Groups = groups;
        Weight = weight;
        Estimate = estimate;
    }

    /// <summary>The subtotal's name, or null for all groups together.</summary>
    public string? Stratum { get; }

    /// <summary>How many groups it covers.</summary>
    public int Groups { get; }

    /// <summary>The sum of their weights.</summary>
    public double Weight { get; }

    /// <summary>
    /// The size of a simple random sample that would be as precise. NaN for a hierarchy's total, which is not computed
    /// from one.
    /// </summary>
    public double EffectiveSize { get; internal init; } = double.NaN;

    /// <summary>
    /// The weighted prevalence. The test's uncertainty is shared by the groups, so it does not average away.
    /// </summary>
    public Estimate Estimate { get; internal init; }
}
