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
