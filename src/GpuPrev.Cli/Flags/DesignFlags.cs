namespace GpuPrev.Cli.Flags;

/// <summary>How a sample was drawn.</summary>
internal static class DesignFlags
{
    public static readonly ListFlag<string> By = new(
        "--by",
        "COLUMN[,COLUMN]",
        UserText.Items,
        "Give results for each value of these columns. The whole design still counts."
    );

    private static readonly Flag<string?> Weight = new("--weight", "COLUMN", As.Text, "Each person's sampling weight.");
    private static readonly ListFlag<string> Strata = new(
        "--strata",
        "COLUMN[,COLUMN]",
        UserText.Items,
        "The strata in which the sample was drawn."
    );
    private static readonly Flag<string?> Cluster = new(
        "--cluster",
        "COLUMN",
        As.Text,
        "The first-stage clusters, within their strata."
    );
    private static readonly Flag<string?> FinitePopulation = new(
        "--fpc",
        "COLUMN",
        As.Text,
        "How many clusters, or else persons, the stratum holds; or the share that was drawn."
    );
    private static readonly ListFlag<string> Censuses = new(
        "--census",
        "FILE",
        As.OneItem,
        "A table of labels and their population. One post-stratifies; several are raked to."
    );
    private static readonly Switch AllowEmptyCells = new(
        "--allow-empty-cells",
        "Leave a census's cells that have no sample out of the population."
    );

    public static Flag[] All => [Weight, Strata, Cluster, FinitePopulation, Censuses, AllowEmptyCells, By];

    public static DesignSettings Read(Call call) =>
        new()
        {
            Weight = call.Get(Weight),
            Strata = call.Get(Strata),
            Cluster = call.Get(Cluster),
            FinitePopulation = call.Get(FinitePopulation),
            Censuses = call.Get(Censuses),
            AllowsEmptyCells = call.Has(AllowEmptyCells),
        };
}
