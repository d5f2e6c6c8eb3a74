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

    public static readonly Flag<Proportion?> Prior = new(
        "--prior",
        "PRIOR",
        Proportion.Parse,
        "Bayes: the prevalence's prior. Default beta(1,1)."
    );
    public static readonly Flag<int?> EffectiveDraws = new(
        "--ess",
        "N",
        As.Small,
        "Bayes: the effective draws to reach."
    );
    public static readonly Flag<Solver?> Solver = new(
        "--solver",
        "KIND",
        As.Choice<Solver>,
        "Bayes: mcmc (default), or quadrature, which is faster and has no Monte Carlo error."
    );
    public static readonly Flag<double?> Threshold = new("--threshold", "P", As.Share, "");
    public static readonly Flag<string?> Draws = new(
        "--draws",
        "FILE",
        As.Text,
        "Bayes: also write the chains, for R's posterior package or ArviZ."
    );

    public static Flag[] All(int usualDraws, string thresholdOf = "prevalence") =>
        [
            Interval,
            EffectiveDraws with
            {
                Description = $"{EffectiveDraws.Description} Default {usualDraws}.",
            },
            Threshold with
            {
                Description = $"Bayes: also give the probability of a {thresholdOf} above P.",
            },
            Draws,
        ];
}
