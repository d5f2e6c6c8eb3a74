namespace GpuPrev.Cli.Flags;

/// <summary>Weighted totals.</summary>
internal static class TotalFlags
{
    public static readonly Flag<string?> Output = new(
        "--totals",
        "FILE",
        As.Text,
        "Where the totals go. Default: NAME.totals.EXT beside -o, or else standard error."
    );

    private static readonly Flag<string?> Weight = new(
        "--weight",
        "COLUMN",
        As.Text,
        "Also give the prevalence weighted by this column, such as the population."
    );
    private static readonly Flag<string?> By = new(
        "--total-by",
        "COLUMN",
        As.Text,
        "Give that total for each value of this column too."
    );

    public static Flag[] All => [Weight, By, Output];

    /// <summary>Null if no totals are asked for.</summary>
    public static TotalSettings? Read(Call call)
    {
        if (call.Get(Weight) is { } weight)
        {
            return new(weight) { By = call.Get(By), Output = call.Get(Output) };
        }

        call.Forbid("needs --weight COLUMN", By, Output);
        return null;
    }
}
