using GpuPrev.Estimation;

namespace GpuPrev;

/// <summary>The kind of credible interval.</summary>
public enum CredibleInterval
{
    /// <summary>The shortest single interval.</summary>
    Hdi,

    /// <summary>The interval with equal tails.</summary>
    Eti,
}

/// <summary>How one population's posterior is computed.</summary>
public enum Solver
{
    /// <summary>By chains, to a number of effective draws.</summary>
    Mcmc,

    /// <summary>
    /// By integration, with no Monte Carlo error. A row that it cannot resolve goes to the chains, with a note.
    /// </summary>
    Quadrature,
}

/// <summary>Which limits an interval has.</summary>
public enum Side
{
    /// <summary>Both.</summary>
    Both,

    /// <summary>A lower limit only; the upper one is 1.</summary>
    Lower,

    /// <summary>An upper limit only; the lower one is 0.</summary>
    Upper,
}

/// <summary>How to estimate.</summary>
public sealed record EstimateOptions : RunOptions, ISamplingOptions
{
    /// <summary>
    /// The methods to apply to each survey. By default: Blaker where Se and Sp are exact, or Firth for
    /// <see cref="Survey.FromPools"/>, and Bayes elsewhere.
    /// </summary>
    [Setting(
        "method",
        SettingType.Methods,
        "Method",
        "wald, wilson, clopper-pearson, sterne, blaker, lang-reiczigel, bayes, all of those, melded or firth. "
            + "Default: blaker if Se and Sp are exact, or firth for pools of several sizes; else bayes."
    )]
    public IReadOnlyList<Method>? Methods { get; init; }

    /// <summary>The confidence or credibility of the interval.</summary>
    [Common.Level]
    public double Level { get; init; } = 0.95;

    /// <summary>
    /// Which limits to give. Sterne's and Blaker's methods are two-sided only, so the default becomes Clopper-Pearson.
    /// </summary>
    [Setting("side", SettingType.Choice, "Side", "both, or lower or upper for a one-sided limit.")]
    public Side Side { get; init; }

    /// <summary>A true prevalence for the exact methods to test against.</summary>
    [Setting(
        "null",
        SettingType.Share,
        "Prevalence to test against",
        "Add the exact methods' p-values against this true prevalence: two-sided, and for one side also one-sided."
    )]
    public double? NullPrevalence { get; init; }

    /// <summary>The prior of the prevalence.</summary>
    [Setting("prior", SettingType.Prior, "Prior of the prevalence", "Bayes: the prior of the prevalence.")]
    public Proportion Prior { get; init; } = Proportion.Flat;

    /// <summary>
    /// The prior probability that the prevalence is above zero. For a single population only its mean matters.
    /// </summary>
    [Setting(
        "infected",
        SettingType.Prior,
        "Probability of any disease",
        "Bayes: the prior probability that the prevalence is above zero."
    )]
    public Proportion Infected { get; init; } = Proportion.One;

    /// <summary>The kind of credible interval.</summary>
    [Common.Interval]
    public CredibleInterval Interval { get; init; }

    /// <summary>How <see cref="Method.Bayes"/> is computed.</summary>
    [Common.Solver]
    public Solver Solver { get; init; }

    /// <summary>The effective sample size to reach, up to 1e7.</summary>
    [Common.EffectiveDraws(Most = 1e7)]
    public int EffectiveDraws { get; init; } = 10_000;

    /// <summary>A prevalence, for <see cref="PosteriorSummary.ProbabilityAbove"/>.</summary>
    [Common.Threshold]
    public double? Threshold { get; init; }

    /// <summary>Replaces the cap on a row's draws.</summary>
    internal double? MostDraws { get; init; }

    internal int ResultsPerSurvey => Methods?.Count ?? 1;

    internal bool WantsOneSidedPValue => NullPrevalence is not null && Side != Side.Both;

    internal bool WantsShortest => Interval == CredibleInterval.Hdi && Side == Side.Both;

    internal bool MayUseBayes => Methods?.Contains(Method.Bayes) ?? true;

    /// <summary>
    /// The mass outside a two-sided interval. A one-sided limit is an end of the equal-tailed interval with twice the
    /// mass.
    /// </summary>
    internal double Alpha(double level) => (1 - level) * (Side == Side.Both ? 1 : 2);

    /// <exception cref="ArgumentException">A setting is impossible.</exception>
    internal void Validate()
    {
        Require.That(
            Methods is null || (Methods.Count > 0 && Methods.All(Enum.IsDefined)),
            "name at least one method, and only those that exist"
        );
        SettingList.CheckLimits(this);
        Require.That(
            !Prior.IsExact,
            "the prevalence's prior cannot be a single value: write a distribution, such as beta(2,8)"
        );
        Require.That(Side == Side.Both || Level > 0.5, "a one-sided limit needs a level above 0.5");
        Require.That(
            Side == Side.Both || Methods is null || !Methods.Any(method => method.IsTwoSidedOnly()),
            "Sterne's and Blaker's intervals do not split their error evenly between the tails, "
                + "so they have no one-sided limit: use clopper-pearson"
        );
        Require.That(
            NullPrevalence is null || Methods is null || Methods.Any(method => method.IsExact()),
            "p-values come from the exact methods: add clopper-pearson, sterne or blaker"
        );
    }
}
