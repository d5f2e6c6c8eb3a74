namespace GpuPrev.Cli;

/// <summary>A report, whose rows may be areas on a map.</summary>
internal sealed class ReportSettings
{
    [Setting(
        "report",
        SettingType.OutputFile,
        "Report",
        "Also write a report that works offline.",
        Placeholder = "FILE.html"
    )]
    public string? Path { get; init; }

    [Setting(
        "map",
        SettingType.InputFile,
        "Map",
        "Add a map of these areas to the report.",
        Topic = Topic.Output,
        Placeholder = "FILE.geojson",
        Needs = "report"
    )]
    public string? Map { get; init; }

    [Setting(
        "map-key",
        SettingType.Text,
        "The map names each area in",
        "The areas' property that holds the names or codes in one of the table's columns.",
        Topic = Topic.Output,
        Placeholder = "PROPERTY",
        Needs = "map"
    )]
    public string? MapKey { get; init; }
}
