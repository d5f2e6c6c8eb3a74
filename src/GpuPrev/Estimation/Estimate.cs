namespace GpuPrev;

/// <summary>
/// A way to estimate true prevalence. All but <see cref="Bayes"/> and <see cref="Firth"/> give the Rogan-Gladen
/// estimate.
/// </summary>
public enum Method
{
    /// <summary>Normal limits that allow for uncertain Se and Sp. Poor near 0 and 1.</summary>
    Wald,

    /// <summary>Score limits, with Se and Sp taken as known.</summary>
    Wilson,

    /// <summary>Exact, equal-tailed limits, with Se and Sp taken as known.</summary>
    ClopperPearson,

    /// <summary>Exact limits from ranking outcomes by probability, with Se and Sp taken as known.</summary>
    Sterne,

    /// <summary>Exact limits inside Clopper-Pearson's, with Se and Sp taken as known.</summary>
    Blaker,

    /// <summary>Adjusted normal limits that allow for uncertain Se and Sp.</summary>
    LangReiczigel,

    /// <summary>The posterior mean and a credible interval, with uncertain Se and Sp.</summary>
    Bayes,

    /// <summary>
    /// Clopper and Pearson's limits, melded with those of Se and Sp so as to allow for their uncertainty.
    /// </summary>
    Melded,

    /// <summary>
    /// For pools of any sizes: Firth's bias-reduced estimate and skewness-corrected score limits, with Se and Sp taken
    /// as known.
    /// </summary>
    Firth,
}

/// <summary>One survey's result by one method. A number that does not apply is NaN.</summary>
public readonly record struct Estimate
{
    /// <summary>The method used.</summary>
    public Method Method { get; internal init; }

    /// <summary>Whether the numbers can be used.</summary>
    public Status Status => Notices.Status;

    /// <summary>The true prevalence: the clipped Rogan-Gladen estimate, or the posterior mean.</summary>
    public double Value { get; internal init; }

    /// <summary>The interval's lower limit.</summary>
    public double Lower { get; internal init; }

    /// <summary>The interval's upper limit.</summary>
    public double Upper { get; internal init; }

    /// <summary>The share that tested positive.</summary>
    public double Apparent { get; internal init; }

    /// <summary>The Rogan-Gladen value before it is clipped to [0, 1].</summary>
    public double Unclipped { get; internal init; }

    /// <summary>An exact method's two-sided p-value against <see cref="EstimateOptions.NullPrevalence"/>.</summary>
    public double PValue { get; internal init; }

    /// <summary>
    /// The p-value that goes with a one-sided limit: it is below one less the level just when the limit excludes the
    /// stated prevalence.
    /// </summary>
    public double OneSidedPValue { get; internal init; }

    /// <summary>The reason for the status, or a caution, in words.</summary>
    public string? Note => Notices.Note;

    /// <summary>The rest of a Bayesian result.</summary>
    public PosteriorSummary? Posterior { get; internal init; }

    internal NoticeList Notices
    {
        get => field ?? [];
        init => field = value.IsEmpty ? null : value;
    }

    /// <summary>A result of a model that has no single test to correct by.</summary>
    internal static Estimate OfPosterior(
        PosteriorSummary posterior,
        NoticeList notices,
        double apparent = double.NaN
    ) =>
        Unscored(Method.Bayes, notices, apparent) with
        {
            Value = posterior.Mean,
            Lower = posterior.Lower,
            Upper = posterior.Upper,
            Posterior = posterior with { Converged = notices.Status != Status.NotConverged },
        };

    internal static Estimate Unscored(Method method, NoticeList notices, double apparent = double.NaN) =>
        new()
        {
            Method = method,
            Notices = notices,
            Apparent = apparent,
            Value = double.NaN,
            Lower = double.NaN,
            Upper = double.NaN,
            Unclipped = double.NaN,
            PValue = double.NaN,
            OneSidedPValue = double.NaN,
        };

    /// <summary>A result that has no numbers keeps only the reason for that.</summary>
    internal Estimate With(NoticeList more) => Status.IsUnscored() ? this : this with { Notices = Notices.With(more) };

    internal Estimate With(params ReadOnlySpan<Notice?> more) => With(NoticeList.Of(more));
}
