namespace GpuPrev.Tables;

/// <summary>The counts of one survey, in place of a file.</summary>
internal sealed record SingleSurvey
{
    [Setting("positive", SettingType.Whole, "Positives", "The positives of a single survey, in place of a file.")]
    public long? Positive { get; init; }

    [Setting("tested", SettingType.Whole, "Number tested", "How many it tested.")]
    public long? Tested { get; init; }
}
