namespace GpuPrev;

/// <summary>
/// One of several tests, and what is known of it before the study. By default that is only that it beats chance.
/// </summary>
/// <param name="Name">What to call it.</param>
public sealed record DiagnosticTest(string Name)
{
    /// <summary>The prior of its sensitivity, or an exact value.</summary>
    public Proportion Sensitivity { get; init; } = Proportion.Flat;

    /// <summary>That of its specificity.</summary>
    public Proportion Specificity { get; init; } = Proportion.Flat;
}

/// <summary>Some subjects of one population who had the same results.</summary>
/// <param name="Results">For each test: whether it was positive, or null if it has no result.</param>
/// <param name="Count">How many subjects.</param>
public sealed record ResultPattern(IReadOnlyList<bool?> Results, long Count)
{
    /// <summary>The name of their population.</summary>
    public string Population { get; init; } = "";
}

/// <summary>Prevalences that are all drawn from Beta(mu psi, (1 - mu) psi), as in a hierarchy.</summary>
public sealed record SharedPrior
{
    /// <summary>The prior of their mean. Flat by default.</summary>
    [Common.Mu(Help = "For the prior 'shared': the prior of the mean prevalence.")]
    public Proportion Mu { get; init; } = Proportion.Flat;

    /// <summary>The prior of their similarity. The default is that of <see cref="HierarchyOptions.Psi"/>.</summary>
    [Common.Psi]
    public GammaPrior Psi { get; init; } = GammaPrior.Automatic;
}

/// <summary>How to fit several tests without a gold standard.</summary>
public sealed record MultitestOptions : RunOptions, ISamplingOptions
{
    /// <summary>Pairs of tests, by name, that tend to err on the same subjects. A test may be in one pair.</summary>
    public IReadOnlyList<(string First, string Second)> Dependent { get; init; } = [];

    /// <summary>The prior of each population's prevalence.</summary>
    public Proportion Prior { get; init; } = Proportion.Flat;

    /// <summary>If it is set, it takes the place of <see cref="Prior"/>. It suits many small populations.</summary>
    public SharedPrior? Shared { get; init; }

    /// <summary>The credibility of the intervals.</summary>
    [Common.Level]
    public double Level { get; init; } = 0.95;

    /// <summary>The kind of credible interval.</summary>
    [Common.Interval]
    public CredibleInterval Interval { get; init; }

    /// <summary>The effective sample size that every parameter must reach, up to a million.</summary>
    [Common.EffectiveDraws(Most = 1e6)]
    public int EffectiveDraws { get; init; } = 4000;

    /// <summary>A prevalence, for <see cref="PosteriorSummary.ProbabilityAbove"/>.</summary>
    [Common.Threshold]
    public double? Threshold { get; init; }

    /// <summary>Those that arose in reading the table.</summary>
    internal NoticeList InputNotices { get; init; } = [];

    /// <exception cref="ArgumentException">A setting is impossible.</exception>
    internal void Validate()
    {
        Require.That(Shared is null or { Mu: { High: > 0, Low: < 1 } }, "mu must lie between 0 and 1");
        SettingList.CheckLimits(this);
        Require.That(
            !Prior.IsExact,
            "the prevalence's prior cannot be a single value: write a distribution, such as beta(2,8)"
        );
    }
}
