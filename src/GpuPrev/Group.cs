namespace GpuPrev;

/// <summary>One of several populations that were tested with the same test.</summary>
/// <param name="Positive">How many tested positive.</param>
/// <param name="Tested">How many were tested.</param>
public readonly record struct Group(long Positive, long Tested)
{
    /// <summary>Its weight in the totals, such as its population. Give every group one, or none.</summary>
    public double? Weight { get; init; }

    /// <summary>The subtotal that it belongs to.</summary>
    public string? Stratum { get; init; }
}

/// <summary>A weighted prevalence over groups.</summary>
public sealed record Total
{
    internal Total(string? stratum, int groups, double weight, Estimate estimate) => (Stratum, Groups, Weight, Estimate) = (stratum, groups, weight, estimate);

    /// <summary>The subtotal's name, or null for all groups together.</summary>
    public string? Stratum { get; }

    /// <summary>How many groups it covers.</summary>
    public int Groups { get; }

    /// <summary>The sum of their weights.</summary>
    public double Weight { get; }

    /// <summary>The size of a simple random sample that would be as precise. NaN for a hierarchy's total, which is not computed from one.</summary>
    public double EffectiveSize { get; internal init; } = double.NaN;

    /// <summary>The weighted prevalence. The test's uncertainty is shared by the groups, so it does not average away.</summary>
    public Estimate Estimate { get; }
}
