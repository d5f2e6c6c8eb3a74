namespace GpuPrev;

/// <summary>The prevalence in one domain of a survey with a design, by one method.</summary>
public sealed record DomainEstimate
{
    internal DomainEstimate() { }

    /// <summary>The domain's label, or null for the whole population.</summary>
    public string? Domain { get; internal init; }

    /// <summary>How many tested positive, unweighted.</summary>
    public long Positive { get; internal init; }

    /// <summary>How many have a result and some weight.</summary>
    public long Tested { get; internal init; }

    /// <summary>The true prevalence. Its apparent prevalence is the weighted one.</summary>
    public Estimate Estimate { get; internal init; }

    /// <summary>The design's standard error of the apparent prevalence.</summary>
    public double ApparentError { get; internal init; }

    /// <summary>The size of the simple random sample that was scored in the domain's place.</summary>
    public double EffectiveSize { get; internal init; }

    /// <summary>The domain's clusters, or else its persons, less its strata.</summary>
    public long DegreesOfFreedom { get; internal init; }

    /// <summary>The variance, over that of a simple random sample of as many persons.</summary>
    public double DesignEffect { get; internal init; }

    /// <summary>That simple sample.</summary>
    internal Survey Scored { get; init; }
}
