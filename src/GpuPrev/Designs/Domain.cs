namespace GpuPrev.Designs;

/// <summary>What a design says of one domain, before the test comes in. The weights are the final ones.</summary>
internal sealed record Domain(Persons Positives, Persons Negatives)
{
    public Persons All => Positives + Negatives;

    public double Apparent => Positives.Weight / All.Weight;

    /// <summary>Of the apparent prevalence.</summary>
    public double Variance { get; init; } = double.NaN;

    /// <summary>What a standard's small cells hide of the variance, since each is fitted by its own mean.</summary>
    public double HiddenVariance { get; init; }

    public DomainPart[] Parts { get; init; } = [];

    public ReplicatedDomain? Replicated { get; init; }

    /// <summary>
    /// The variance of the apparent prevalence from one cluster, stratum or cell to another, beyond that of chance.
    /// </summary>
    public double Heterogeneity { get; init; }

    public int? PoolSize { get; init; }

    /// <summary>Its clusters, or else its persons, less its strata.</summary>
    public long DegreesOfFreedom { get; init; }

    /// <summary>
    /// How many equal clusters would share the variance as evenly as its own do, judged by their weights.
    /// </summary>
    public double EffectiveClusters { get; init; } = double.PositiveInfinity;

    public double Heaviest { get; init; }

    /// <summary>The share of its strata that was drawn, averaged as the variance would weigh them.</summary>
    public double SampledShare { get; init; }

    /// <summary>That share again, counting only the part of each cluster that was not drawn.</summary>
    public double SubsampledShare { get; init; }

    /// <summary>Zero if the sample has none.</summary>
    public int Clusters { get; init; }

    /// <summary>About parts of its population that it lacks, or replicates that lack it.</summary>
    public NoticeList Gaps { get; init; } = [];

    public bool HasLonelyStratum { get; init; }

    /// <summary>The variance, over that of a simple random sample of as many persons.</summary>
    public double DesignEffect => Variance * All.Count / (Apparent * (1 - Apparent));
}
