using MathNet.Numerics.Distributions;

namespace GpuPrev.Designs;

/// <summary>The simple random sample that stands for a domain, and what a reader should know about it.</summary>
internal sealed record EffectiveSample(EffectiveCounts Counts, string? Note);

/// <summary>
/// Korn and Graubard's (1998) effective size: p (1 - p) / variance, shrunk for the design's degrees of freedom.
/// </summary>
/// <param name="alpha">The mass outside the interval.</param>
/// <param name="sensitivity">The test's.</param>
/// <param name="specificity">The test's.</param>
internal sealed class EffectiveSizes(double alpha, double sensitivity, double specificity)
{
    // Below these, statistical agencies commonly withhold a figure, or review it.
    private const int LeastSize = 30;
    private const int LeastDegreesOfFreedom = 8;

    private const int FewPositives = 10;

    /// <summary>Up to this much is left out of a variance, as it is by other survey software.</summary>
    private const double MostLostShare = 0.25;

    private const string Thin = "too thin to publish";

    private readonly Dictionary<double, double> _quantiles = [];

    /// <summary>
    /// How many times more precise than expected a variance may claim to be. One from few positives can be far too
    /// small, if by chance they fell on light persons, or evenly on the clusters.
    /// </summary>
    public static double CredibleGain(double rarerCount) => 1 + (rarerCount / 4);

    public static bool SaysThin(string? note) => note?.Contains(Thin, StringComparison.Ordinal) == true;

    public EffectiveSample Of(Domain domain)
    {
        double share = domain.Apparent;
        double lost = LostVariance(domain);
        bool restoresLost = lost > MostLostShare * domain.Variance;
        double byVariance = share * (1 - share) / (domain.Variance + (restoresLost ? lost : 0));
        double byWeights = domain.All.KishSize;
        double finiteGain = 1 / (1 - domain.SampledShare);
        double ceiling = byWeights * CredibleGain(byWeights * Math.Min(share, 1 - share)) * finiteGain;

        // In one cluster, or with one result, the variance is zero or is only rounding.
        bool hasVariance = byVariance < 1e9 * domain.All.Count;
        double size = hasVariance ? Math.Min(byVariance, ceiling) : byWeights;
        double shrinkage = StudentQuantile(domain.All.Count - 1) / StudentQuantile(domain.DegreesOfFreedom);
        double effective = Math.Clamp(size * shrinkage * shrinkage, 1, Survey.MostTested);
        string? note = Text.JoinNotes(
            ThinnessNote(domain, effective),
            hasVariance
                ? null
                : "the sample shows no variance here, so the effective size comes from the weights alone",
            hasVariance && byVariance > 1.1 * ceiling
                ? "the variance is too small to believe from so few positives, "
                    + "so the effective size is held near that of the weights"
                : null,
            domain.HasLonelyStratum ? "a stratum has only one unit, so its variance is a guess" : null,
            HeavinessNote(domain),
            DesignReview.Dominance(domain.EffectiveClusters, domain.DegreesOfFreedom, fewest: 5),
            hasVariance && restoresLost
                ? "the finite-population correction cannot remove the test's errors or the sampling within "
                    + "clusters, so the effective size keeps those"
                : null,
            hasVariance && domain.IsClustered && effective * Math.Min(share, 1 - share) < FewPositives
                ? "so few positives cannot show how they cluster: if the disease is patchy, the limits are too narrow"
                : null
        );
        return new(new(effective * share, effective), note);
    }

    private static string? ThinnessNote(Domain domain, double effective)
    {
        string? reasons = Text.JoinNotes(
            effective < LeastSize ? Text.Of($"its effective size is {Math.Floor(effective)}") : null,
            domain.DegreesOfFreedom < LeastDegreesOfFreedom
                ? $"it has {domain.DegreesOfFreedom} degrees of freedom"
                : null
        );
        return reasons is null ? null : $"{Thin}: {reasons.Replace("; ", ", and ", StringComparison.Ordinal)}";
    }

    private static string? HeavinessNote(Domain domain)
    {
        double share = domain.Heaviest / domain.All.Weight;
        return share > 0.1 && share * domain.All.Count > 5
            ? $"one person has {Text.Percent(share)} of the weight"
            : null;
    }

    /// <summary>
    /// What the finite-population correction takes from the variance, and should not. Even if every cluster is drawn,
    /// the test errs at random, and the persons drawn are a sample of their cluster's.
    /// </summary>
    private double LostVariance(Domain domain)
    {
        double prevalence = Math.Clamp(
            Kernels.Intervals.RoganGladen.Correct(domain.Apparent, sensitivity, specificity),
            0,
            1
        );
        double ofResult = domain.Apparent * (1 - domain.Apparent);
        double ofTest = Math.Min(
            (prevalence * sensitivity * (1 - sensitivity)) + ((1 - prevalence) * specificity * (1 - specificity)),
            ofResult
        );
        return ((domain.SampledShare * ofTest) + (domain.SubsampledShare * (ofResult - ofTest))) / domain.All.KishSize;
    }

    /// <summary>No degrees of freedom are taken as one, which already leaves next to nothing.</summary>
    private double StudentQuantile(double degreesOfFreedom)
    {
        double degrees = Math.Clamp(degreesOfFreedom, 1, 1e7);
        if (!_quantiles.TryGetValue(degrees, out double quantile))
        {
            quantile = -StudentT.InvCDF(0, 1, degrees, alpha / 2);
            _quantiles[degrees] = quantile;
        }

        return quantile;
    }
}
