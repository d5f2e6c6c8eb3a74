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

/// <summary>Whether a result can be used.</summary>
public enum Status
{
    /// <summary>It can.</summary>
    Ok,

    /// <summary>
    /// Estimated, but the data do not fit the test's figures: the unclipped Rogan-Gladen value lies outside [0, 1], or
    /// a hierarchy overrules them.
    /// </summary>
    OutOfRange,

    /// <summary>None were tested.</summary>
    NoData,

    /// <summary>The input is impossible, or the method cannot use it.</summary>
    Invalid,

    /// <summary>The chains reached their cap first, so the numbers are doubtful.</summary>
    NotConverged,
}

/// <summary>One survey's result by one method. A number that does not apply is NaN.</summary>
public readonly record struct Estimate
{
    /// <summary>The method used.</summary>
    public Method Method { get; internal init; }

    /// <summary>Whether the numbers can be used.</summary>
    public Status Status { get; internal init; }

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
    public string? Note { get; internal init; }

    /// <summary>The rest of a Bayesian result.</summary>
    public PosteriorSummary? Posterior { get; internal init; }

    internal static Estimate Unscored(Method method, Status status, string? note, double apparent = double.NaN) =>
        new()
        {
            Method = method,
            Status = status,
            Note = note,
            Apparent = apparent,
            Value = double.NaN,
            Lower = double.NaN,
            Upper = double.NaN,
            Unclipped = double.NaN,
            PValue = double.NaN,
            OneSidedPValue = double.NaN,
        };
}
