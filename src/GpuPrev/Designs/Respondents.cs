namespace GpuPrev;

/// <summary>One person in a survey, or several who share a weight and all their labels.</summary>
/// <param name="Positive">How many tested positive.</param>
/// <param name="Tested">How many have a result. With none, their cluster still counts as drawn.</param>
public sealed record Respondents(long Positive, long Tested)
{
    /// <summary>
    /// Each one's sampling weight. Zero leaves them out of the estimates. If nobody has one, they follow from
    /// <see cref="StratumSize"/>, or are equal.
    /// </summary>
    public double? Weight { get; init; }

    /// <summary>The stratum in which they were drawn.</summary>
    public string? Stratum { get; init; }

    /// <summary>Their first-stage cluster, within its stratum. Give it for all, or for none.</summary>
    public string? Cluster { get; init; }

    /// <summary>
    /// For the finite-population correction: how many clusters, or else persons, their stratum holds; or the share of
    /// them that was drawn.
    /// </summary>
    public double? StratumSize { get; init; }

    /// <summary>Their cell in each census.</summary>
    public IReadOnlyList<string> CensusCells { get; init; } = [];

    /// <summary>The part of the population that gets its own result, such as a region.</summary>
    public string? Domain { get; init; }

    /// <summary>For a comparison: their group or wave.</summary>
    public string? Group { get; init; }
}
