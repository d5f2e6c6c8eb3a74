namespace GpuPrev.Cli;

/// <summary>The settings of a table that each kind of command takes.</summary>
internal static class TableSettings
{
    /// <summary>Stands for the user's table, in a job that is made only to list its settings.</summary>
    public static TableInput AnyTable => new("-");

    public static SettingInfo[] OfGroups => SettingList.Of(AnyTable);

    /// <summary>The command has its own way to group the rows.</summary>
    public static SettingInfo[] OfSamples => OfGroups.Without("count-by");

    /// <summary>The rows are never put together.</summary>
    public static SettingInfo[] OfCases => OfSamples.Without("result", "subtotals", "cutoff");
}
