namespace GpuPrev.Cli.Flags;

/// <summary>What every Bayesian command takes.</summary>
internal static class PosteriorFlags
{
    public static readonly Flag<CredibleInterval?> Interval = new(
        "--interval",
        "KIND",
        As.Choice<CredibleInterval>,
        "Bayes: hdi (default), the shortest interval, or eti, with equal tails."
    );

    public static readonly Flag<int?> EffectiveDraws = new(
        "--ess",
        "N",
        As.Small,
        "Bayes: the effective draws to reach."
    );
    public static readonly Flag<double?> Threshold = new(
        "--threshold",
        "P",
        As.Share,
        "Bayes: also give the probability of a prevalence above P."
    );
    public static readonly Flag<string?> Draws = new(
        "--draws",
        "FILE",
        As.Text,
        "Bayes: also write the chains, for R's posterior package or ArviZ."
    );

    public static Flag[] All(int usualDraws) =>
        [
            Interval,
            EffectiveDraws with
            {
                Description = $"{EffectiveDraws.Description} Default {usualDraws}.",
            },
            Threshold,
            Draws,
        ];
}
