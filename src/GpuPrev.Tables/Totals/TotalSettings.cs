namespace GpuPrev.Tables;

/// <summary>Weighted totals of a table's rows.</summary>
/// <param name="weight">The column of weights, such as the population.</param>
public sealed class TotalSettings(string weight)
{
    /// <summary>The column of weights.</summary>
    [Setting(
        "weight",
        SettingType.Column,
        "Weight",
        "Also give the prevalence weighted by this column, such as the population.",
        HidesDefault = true
    )]
    public string Weight { get; private init; } = weight;

    /// <summary>A column for each of whose values there is a subtotal.</summary>
    [Setting(
        "total-by",
        SettingType.Column,
        "Total by",
        "Give that total for each value of this column too.",
        Needs = "weight"
    )]
    public string? By { get; init; }

    /// <summary>Their file. By default NAME.totals.EXT beside the job's output, or else the terminal.</summary>
    [Setting(
        "totals",
        SettingType.OutputTable,
        "File of totals",
        "Where the totals go. Default: NAME.totals.EXT beside the results, or else standard error.",
        Needs = "weight"
    )]
    public string? Output { get; init; }

    /// <summary>Null if the words ask for no totals.</summary>
    internal static TotalSettings? From(CommandWords words) =>
        words.Has("weight") ? words.Fill(new TotalSettings("")) : null;
}
