namespace GpuPrev;

/// <summary>What is said of two true prevalences.</summary>
public enum Measure
{
    /// <summary>A group's, less the reference's.</summary>
    Difference,

    /// <summary>A group's, over the reference's.</summary>
    Ratio,
}

/// <summary>One group against the reference, by one measure. A number that does not apply is NaN.</summary>
public sealed record Comparison
{
    internal Comparison() { }

    /// <summary>The domain within which they are compared, or null for the whole population.</summary>
    public string? Domain { get; internal init; }

    /// <summary>The group that is set against the reference.</summary>
    public string? Group { get; internal init; }

    /// <summary>What the numbers are.</summary>
    public Measure Measure { get; internal init; }

    /// <summary>The method used.</summary>
    public ComparisonMethod Method { get; internal init; }

    /// <summary>Whether the numbers can be used.</summary>
    public Status Status => Notices.Status;

    /// <summary>The estimate. By Bayes it is a difference's mean, and a ratio's median.</summary>
    public double Value { get; internal init; } = double.NaN;

    /// <summary>The interval's lower limit.</summary>
    public double Lower { get; internal init; } = double.NaN;

    /// <summary>The interval's upper limit. A ratio's is infinite if the reference may have no cases.</summary>
    public double Upper { get; internal init; } = double.NaN;

    /// <summary>By Bayes, the probability that the group's prevalence exceeds the reference's.</summary>
    public double ProbabilityGreater { get; internal init; } = double.NaN;

    /// <summary>The reason for the status, or a caution, in words.</summary>
    public string? Note => Notices.Note;

    /// <summary>The rest of a Bayesian result. A ratio has no mean or standard deviation.</summary>
    public PosteriorSummary? Posterior { get; internal init; }

    /// <summary>The two groups' shares of positives, for a report.</summary>
    internal (double Least, double Most) Apparent { get; init; }

    internal Draws? Draws { get; init; }

    internal NoticeList Notices { get; init; } = [];

    internal Comparison With(NoticeList more) =>
        Status.IsUnscored() ? this : this with { Notices = Notices.With(more) };
}
