namespace GpuPrev;

/// <summary>A way to compare two groups' true prevalences.</summary>
public enum ComparisonMethod
{
    /// <summary>Their joint posterior, with flat priors and one uncertain test for both.</summary>
    Bayes,

    /// <summary>Miettinen and Nurminen's score limits, with Se and Sp taken as known.</summary>
    Score,
}

/// <summary>How to compare.</summary>
public sealed record CompareOptions : RunOptions, ISamplingOptions
{
    /// <summary>By default: score limits where Se and Sp are exact, and Bayes elsewhere.</summary>
    [Setting(
        "method",
        SettingType.Choice,
        "Method",
        "bayes or score. Default: score if Se and Sp are exact and the rows are not pools, else bayes."
    )]
    public ComparisonMethod? Method { get; init; }

    /// <summary>The confidence or credibility of the interval.</summary>
    [Common.Level]
    public double Level { get; init; } = 0.95;

    /// <summary>The kind of credible interval. A ratio's shortest one is that of its logarithm.</summary>
    [Common.Interval]
    public CredibleInterval Interval { get; init; }

    /// <summary>The effective sample size to reach, up to 1e6.</summary>
    [Common.EffectiveDraws(Most = 1e6)]
    public int EffectiveDraws { get; init; } = 10_000;

    /// <summary>A difference, for <see cref="PosteriorSummary.ProbabilityAbove"/>.</summary>
    [Common.Threshold(Help = "Bayes: also give the probability of a difference above this.")]
    public double? Threshold { get; init; }

    /// <summary>Whether each result carries its chains.</summary>
    internal bool KeepsDraws { get; init; }

    internal ComparisonMethod MethodFor(Proportion sensitivity, Proportion specificity, int? poolSize = null)
    {
        bool arePools = poolSize > 1;
        Require.That(
            !(arePools && Method == ComparisonMethod.Score),
            $"score limits are not for pools; give {Setting("method", "bayes")}"
        );
        return Method
            ?? (
                sensitivity.IsExact && specificity.IsExact && !arePools
                    ? ComparisonMethod.Score
                    : ComparisonMethod.Bayes
            );
    }

    /// <exception cref="ArgumentException">A setting is impossible.</exception>
    internal void Validate() => SettingList.CheckLimits(this);
}
