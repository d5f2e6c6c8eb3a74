namespace GpuPrev.Tables;

/// <summary>A job on a table of counts, or of persons.</summary>
public abstract class SurveyJob : Job
{
    private protected SurveyJob(TableInput input) => Input = input ?? throw new ArgumentNullException(nameof(input));

    /// <summary>The table.</summary>
    public TableInput Input { get; }

    /// <summary>The test's sensitivity. By default it is read from the table.</summary>
    public Proportion? Sensitivity { get; init; }

    /// <summary>The test's specificity. By default it is read from the table.</summary>
    public Proportion? Specificity { get; init; }

    /// <summary>The weighted totals to give as well.</summary>
    public TotalSettings? Totals { get; init; }

    /// <summary>A file for the chains' draws.</summary>
    public string? DrawsOutput { get; init; }

    /// <summary>A report to write as well.</summary>
    public Report? Report { get; init; }

    private protected override Report? ItsReport => Report;

    private protected void CheckDraws(RunOptions options)
    {
        if (options.Backend == Backend.Reference)
        {
            UsageException.ThrowIfGiven("needs chains, and the reference runs none", ("--draws", DrawsOutput));
        }
    }
}
