namespace GpuPrev.Tables;

/// <summary>A job on a table of counts, or of persons.</summary>
public abstract class SurveyJob : Job
{
    private protected SurveyJob(TableInput input) => Input = input ?? throw new ArgumentNullException(nameof(input));

    /// <summary>The table.</summary>
    public TableInput Input { get; }

    /// <summary>The test's sensitivity. By default it is read from the table.</summary>
    [Setting(
        "se",
        SettingType.Accuracy,
        "Sensitivity",
        "Sensitivity: 0.9, 90%, 74/100, beta(25.6,1.4), uniform(0.7,0.9) or '84.4% (70.5-93.5)'."
    )]
    public Proportion? Sensitivity { get; init; }

    /// <summary>The test's specificity. By default it is read from the table.</summary>
    [Setting("sp", SettingType.Accuracy, "Specificity", "Specificity, in the same notation.")]
    public Proportion? Specificity { get; init; }

    /// <summary>The weighted totals to give as well.</summary>
    public TotalSettings? Totals { get; init; }

    /// <summary>A file for the chains' draws.</summary>
    [Common.Draws]
    public string? DrawsOutput { get; init; }

    /// <summary>A report to write as well.</summary>
    public Report? Report { get; init; }

    private protected override Report? ItsReport => Report;

    private protected override TableInput ItsInput => Input;

    private protected override IEnumerable<object?> OtherSettings => [Totals];

    private protected void CheckDraws(RunOptions options)
    {
        if (options.Backend == Backend.Reference)
        {
            UsageException.ThrowIfGiven("needs chains, and the reference runs none", ("draws", DrawsOutput));
        }
    }
}
