using GpuPrev.Reports;

namespace GpuPrev.Cli.Flags;

/// <summary>A report whose rows may be areas on a map.</summary>
internal static class ReportFlags
{
    private static readonly Flag<string?> Map = new(
        "--map",
        "FILE.geojson",
        As.Text,
        "Add a map of these areas to the report."
    );

    private static readonly Flag<string?> MapKey = new(
        "--map-key",
        "PROPERTY",
        As.Text,
        "The areas' property that holds the names or codes in one of the table's columns."
    );

    public static Flag[] All => [SharedFlags.Report, Map, MapKey];

    public static Report? Read(Call call)
    {
        if (call.Get(SharedFlags.Report) is not { } report)
        {
            call.Forbid("needs --report", Map, MapKey);
            return null;
        }

        if (call.Get(Map) is not { } map)
        {
            call.Forbid("needs --map", MapKey);
            return report;
        }

        return new HtmlReport(report.Path) { Map = new(map, call.Get(MapKey) ?? "") };
    }
}
