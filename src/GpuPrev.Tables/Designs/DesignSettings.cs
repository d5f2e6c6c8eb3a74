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
    /// Files with a column <c>population</c>, and labels that the table has too. One post-stratifies, and several are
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

    internal bool IsSimple => this is { Weight: null, Strata: [], Cluster: null, FinitePopulation: null, Censuses: [] };

    internal string[] Columns => [.. new[] { Weight, Cluster, FinitePopulation }.OfType<string>(), .. Strata];
}
