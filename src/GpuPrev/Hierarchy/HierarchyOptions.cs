namespace GpuPrev;

/// <summary>
/// The model for many populations: each infected group's prevalence is Beta(mu psi, (1 - mu) psi), and one test serves
/// all.
/// </summary>
public sealed record HierarchyOptions : RunOptions, ISamplingOptions
{
    /// <summary>
    /// The test's sensitivity. With 1 for it and the specificity, the model is of apparent prevalence.
    /// </summary>
    public required Proportion Sensitivity { get; init; }

    /// <summary>The test's specificity. The model holds Se + Sp above 1, which rules out its mirror image.</summary>
    public required Proportion Specificity { get; init; }

    /// <summary>The prior of the infected groups' mean prevalence. Flat by default.</summary>
    [Common.Mu]
    public Proportion Mu { get; init; } = Proportion.Flat;

    /// <summary>
    /// The prior of the groups' similarity. The default, which prints as <c>auto</c>, is no Gamma: it takes its scale
    /// from the groups' sampling error, so that it suits anything from identical groups to all-or-nothing ones, at any
    /// size.
    /// </summary>
    [Common.Psi]
    public GammaPrior Psi { get; init; } = GammaPrior.Automatic;

    /// <summary>The share of groups that are infected, known or uncertain.</summary>
    [Setting(
        "infected",
        SettingType.Prior,
        "Share of groups infected",
        "The share of groups that are infected: a number or a prior."
    )]
    public Proportion Infected { get; init; } = Proportion.One;

    /// <summary>The prior probability that the whole region is free.</summary>
    [Setting(
        "region-free",
        SettingType.Share,
        "Probability that all are free",
        "The prior probability that the whole region is free."
    )]
    public double RegionFree { get; init; }

    /// <summary>The intervals' credibility.</summary>
    [Common.Level]
    public double Level { get; init; } = 0.95;

    /// <summary>The kind of credible interval.</summary>
    [Common.Interval]
    public CredibleInterval Interval { get; init; }

    /// <summary>The effective sample size to reach for the worst quantity, up to 1e6.</summary>
    [Common.EffectiveDraws(Most = 1e6)]
    public int EffectiveDraws { get; init; } = 2000;

    /// <summary>A prevalence, for <see cref="PosteriorSummary.ProbabilityAbove"/>.</summary>
    [Common.Threshold]
    public double? Threshold { get; init; }

    /// <summary>How many individuals each tested pool holds. The prevalences are still those of individuals.</summary>
    internal int PoolSize { get; init; } = 1;

    /// <summary>Replaces the cap on proposals.</summary>
    internal int? MostProposals { get; init; }

    /// <summary>
    /// The name of a box that the chains' proposal leaves out, to test that the diagnostics notice.
    /// </summary>
    internal string? OverlookedBox { get; init; }

    /// <summary>
    /// The draws of the shared parameters, and of this many groups from the first, are kept in the fit.
    /// </summary>
    internal int? KeptGroups { get; init; }

    internal void Validate()
    {
        Require.That(
            Sensitivity is not null && Specificity is not null,
            "the test's sensitivity and specificity are needed"
        );
        Require.That(
            Estimation.Screening.BeatsChance(Sensitivity.High, Specificity.High),
            Estimation.Screening.NoBetterThanChance
        );
        Require.That(Mu.High > 0 && Mu.Low < 1, "mu must lie between 0 and 1");
        Require.That(Infected.High > 0, "the share infected must be above 0");
        Require.That(RegionFree is >= 0 and < 1, "the probability that the region is free must be from 0 to below 1");
        SettingList.CheckLimits(this);
    }
}
