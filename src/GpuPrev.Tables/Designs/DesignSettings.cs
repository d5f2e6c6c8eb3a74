namespace GpuPrev.Tables;

/// <summary>How a table's sample was drawn, and the censuses that it is weighted to. Every part is optional.</summary>
public sealed record DesignSettings
{
    /// <summary>The column of sampling weights. In a row of counts, each person has that weight.</summary>
    [Setting("weight", SettingType.Column, "Sampling weight", "Each person's sampling weight.")]
    public string? Weight { get; init; }

    /// <summary>The columns whose labels together name a stratum.</summary>
    [Setting("strata", SettingType.Column, "Strata", "The strata in which the sample was drawn.")]
    public IReadOnlyList<string> Strata { get; init; } = [];

    /// <summary>The column of first-stage clusters, which are nested in the strata.</summary>
    [Setting("cluster", SettingType.Column, "Clusters", "The first-stage clusters, within their strata.")]
    public string? Cluster { get; init; }

    /// <summary>
    /// The column for the finite-population correction: how many clusters, or else persons, the stratum holds; or the
    /// share of them that was drawn.
    /// </summary>
    [Setting(
        "fpc",
        SettingType.Column,
        "Finite population",
        "How many clusters, or else persons, the stratum holds; or the share that was drawn."
    )]
    public string? FinitePopulation { get; init; }

    /// <summary>
    /// Files of populations, by labels that the table has too. One post-stratifies, and several are
    /// raked to.
    /// </summary>
    [Setting(
        "census",
        SettingType.InputFile,
        "Census",
        "A table of labels and their population. One post-stratifies; several are raked to."
    )]
    public IReadOnlyList<string> Censuses { get; init; } = [];

    /// <summary>Whether a census's cells with no sample are left out of the population, rather than refused.</summary>
    [Setting(
        "allow-empty-cells",
        SettingType.Switch,
        "Allow empty cells",
        "Leave a census's cells that have no sample out of the population."
    )]
    public bool AllowsEmptyCells { get; init; }

    /// <summary>A file like a census, to whose shares each domain is standardised directly.</summary>
    [Setting(
        "standard",
        SettingType.InputFile,
        "Standard population",
        "Standardise each domain directly to this population, a table like a census."
    )]
    public string? Standard { get; init; }

    /// <summary>
    /// The columns of replicate weights, by name or by a pattern with * and ?. They take the place of strata and clusters.
    /// </summary>
    [Setting(
        "replicates",
        SettingType.Column,
        "Replicate weights",
        "The columns of replicate weights, as a list or a pattern such as 'jk*', in place of strata and clusters.",
        Needs = "replicate-type"
    )]
    public IReadOnlyList<string> Replicates { get; init; } = [];

    /// <summary>How the replicate weights were made.</summary>
    [Setting(
        "replicate-type",
        SettingType.Choice,
        "Kind of replicates",
        "How the replicate weights were made, as the survey's guide says.",
        Needs = "replicates"
    )]
    public ReplicateType? ReplicateType { get; init; }

    /// <summary>Fay's coefficient: the share of its weight that the half which is left out keeps.</summary>
    [Setting(
        "fay",
        SettingType.Share,
        "Fay's coefficient",
        "For Fay's replicates: the coefficient, such as 0.3 or 0.5.",
        Needs = "replicates"
    )]
    public double? FayCoefficient { get; init; }

    /// <summary>
    /// What the sum of the replicates' squared deviations is multiplied by, in place of their kind's own figure.
    /// </summary>
    [Setting(
        "replicate-scale",
        SettingType.Number,
        "Scale of the replicates",
        "Multiply the sum of squared deviations by this, in place of the kind's own figure.",
        Needs = "replicates"
    )]
    public double? ReplicateScale { get; init; }

    /// <summary>The replicates' degrees of freedom, in place of one less than their number.</summary>
    [Setting(
        "df",
        SettingType.Whole,
        "Degrees of freedom",
        "The replicates' degrees of freedom. Default: one less than their number.",
        Needs = "replicates",
        Least = 1
    )]
    public int? DegreesOfFreedom { get; init; }

    internal bool IsSimple =>
        this
            is {
                Weight: null,
                Strata: [],
                Cluster: null,
                FinitePopulation: null,
                Censuses: [],
                Standard: null,
                Replicates: []
            };

    internal string[] Columns =>
        [.. new[] { Weight, Cluster, FinitePopulation }.OfType<string>(), .. Strata, .. Replicates];
}
