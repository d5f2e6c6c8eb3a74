using GpuPrev.Estimation;
using MathNet.Numerics.Distributions;

namespace GpuPrev.Designs;

/// <summary>The simple random sample that stands for a domain, and what a reader should know about it.</summary>
internal sealed record EffectiveSample(EffectiveCounts Counts, NoticeList Notices)
{
    /// <summary>A doubt that melded limits and comparisons have the width to bear.</summary>
    public Notice? OfShorterLimits { get; init; }

    public NoticeList NoticesFor(Method method) => method == Method.Melded ? Notices : Notices.With(OfShorterLimits);
}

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

    /// <summary>Fewer effective positives cannot show how the disease clusters.</summary>
    private const int FewPositives = 10;

    // With none, the persons of a cluster are taken to correlate this much, up to this design effect.
    private const double AssumedCorrelation = 0.05;
    private const double MostAssumedEffect = 2.5;

    /// <summary>Up to this much is left out of a variance, as it is by other survey software.</summary>
    private const double MostLostShare = 0.25;

    private readonly Dictionary<double, double> _quantiles = [];

    /// <summary>
    /// How many times more precise than expected a variance may claim to be. One from few positives can be far too
    /// small, if by chance they fell on light persons, or evenly on the clusters.
    /// </summary>
    public static double CredibleGain(double rarerCount) => 1 + (rarerCount / 4);

    public EffectiveSample Of(Domain domain)
    {
        double share = domain.Apparent;
        double lost = LostVariance(domain);
        bool restoresLost = lost > MostLostShare * domain.Variance;
        double byVariance = share * (1 - share) / (domain.Variance + domain.HiddenVariance + (restoresLost ? lost : 0));
        double byWeights = domain.All.KishSize;
        double finiteGain = 1 / (1 - domain.SampledShare);
        double ceiling = byWeights * CredibleGain(byWeights * Math.Min(share, 1 - share)) * finiteGain;

        // In one cluster, or with one result, the variance is zero or is only rounding.
        bool hasVariance = byVariance < 1e9 * domain.All.Count;
        double size = hasVariance ? Math.Min(byVariance, ceiling) : byWeights;
        double unseenEffect = UnseenClustering(domain, size);
        double shrinkage = StudentQuantile(domain.All.Count - 1) / StudentQuantile(domain.DegreesOfFreedom);
        double effective = Math.Clamp(size / unseenEffect * shrinkage * shrinkage, 1, Survey.MostTested);

        double missRate = MissRate(domain);
        static Notice? RemarkIf(bool applies, NoticeCode code, string text) =>
            applies ? Notice.Remark(code, text) : null;
        NoticeList notices = NoticeList
            .Of(Thinness(domain, effective))
            .With(domain.Gaps)
            .With(
                UnevenPools(domain, effective),
                missRate > 2 * alpha
                    ? HeavyClusters(domain, "check the weights, or report the heavy stratum apart")
                    : null,
                HeavyPerson(domain),
                RemarkIf(
                    !hasVariance,
                    NoticeCode.NoVariance,
                    "the sample shows no variance here, so the effective size comes from the weights alone"
                ),
                RemarkIf(
                    hasVariance && byVariance > 1.1 * ceiling,
                    NoticeCode.VarianceRaised,
                    "the variance is too small to believe from so few positives, so the effective size is held near that of the weights"
                ),
                RemarkIf(
                    domain.HasLonelyStratum,
                    NoticeCode.LonelyStratum,
                    "a stratum has only one unit, so its variance is a cautious guess"
                ),
                RemarkIf(
                    hasVariance && restoresLost,
                    NoticeCode.VarianceRaised,
                    "the finite-population correction cannot remove the test's errors or the sampling within "
                        + "clusters, so the effective size keeps those"
                ),
                RemarkIf(
                    unseenEffect >= 1.05,
                    NoticeCode.PatchyDisease,
                    Text.Of(
                        $"so few positives cannot show how they cluster, so the effective size is divided by {unseenEffect:0.0} in case the disease is patchy"
                    )
                )
            );
        bool needsWideLimits = !notices.Has(NoticeCode.HeavyClusters) && Undercoverage.IsMaterial(missRate, alpha);
        return new(new(effective * share, effective), notices)
        {
            OfShorterLimits = needsWideLimits ? HeavyClusters(domain, "use the method melded") : null,
        };
    }

    /// <summary>
    /// A sample can miss the few clusters that hold most of a patchy disease, and then shows both too little of it and
    /// too little variance. So a design effect is assumed, which fades as the positives become enough to measure it.
    /// </summary>
    private static double UnseenClustering(Domain domain, double size)
    {
        if (domain.Clusters == 0)
        {
            return 1;
        }

        double clusterSize = domain.All.Count / domain.Clusters;
        double assumed = Math.Min(AssumedCorrelation * (clusterSize - 1), MostAssumedEffect - 1);
        double unmeasured = Math.Max(1 - (size * Math.Min(domain.Apparent, 1 - domain.Apparent) / FewPositives), 0);
        return 1 + (assumed * unmeasured * (1 - domain.SampledShare));
    }

    private static Notice? Thinness(Domain domain, double effective)
    {
        string?[] reasons =
        [
            effective < LeastSize ? Text.Of($"its effective size is {Math.Floor(effective)}") : null,
            domain.DegreesOfFreedom < LeastDegreesOfFreedom
                ? $"it has {domain.DegreesOfFreedom} {(domain.DegreesOfFreedom == 1 ? "degree" : "degrees")} of freedom"
                : null,
        ];
        return string.Join(", and ", reasons.OfType<string>()) is [_, ..] reason
            ? Notice.Doubt(
                NoticeCode.ThinDomain,
                $"too thin to publish: {reason}; merge it with other groups, or use 'gpuprev regress'",
                ("effective_n", effective),
                ("df", domain.DegreesOfFreedom)
            )
            : null;
    }

    /// <summary>
    /// Pools of neighbours are negative more often than pools of strangers at the same mean prevalence. To second order, that
    /// lowers the share q of positive pools by its variance between places, over 2 (1 - q).
    /// </summary>
    private static Notice? UnevenPools(Domain domain, double effective)
    {
        const double MaterialErrors = 0.7;
        double share = domain.Apparent;
        double bias = domain.Heterogeneity / (2 * (1 - share));
        return domain.PoolSize > 1 && bias > MaterialErrors * Math.Sqrt(share * (1 - share) / effective)
            ? Notice.Doubt(
                NoticeCode.UnevenPools,
                "too low: the share of positive pools differs much from place to place, and one share cannot stand for them all; use 'gpuprev regress' with a term for the places"
            )
            : null;
    }

    private static Notice? HeavyPerson(Domain domain)
    {
        double share = domain.Heaviest / domain.All.Weight;
        return share > 0.1 && share * domain.All.Count > 5
            ? Notice.Remark(
                NoticeCode.ExtremeWeights,
                $"one person has {Text.Percent(share)} of the weight",
                ("share", share)
            )
            : null;
    }

    private static Notice HeavyClusters(Domain domain, string remedy) =>
        Notice.Doubt(
            NoticeCode.HeavyClusters,
            $"about {domain.EffectiveClusters:0} heavy clusters decide the variance, so the limits may be too narrow: {remedy}",
            ("clusters", domain.EffectiveClusters)
        );

    /// <summary>
    /// How often Student's limits would miss. The degrees of freedom count every cluster alike, though the variance may
    /// rest on a few.
    /// </summary>
    private double MissRate(Domain domain)
    {
        double counting = Math.Max(domain.EffectiveClusters - 1, 1);
        return counting < domain.DegreesOfFreedom
            ? 2 * StudentT.CDF(0, 1, counting, -StudentQuantile(domain.DegreesOfFreedom))
            : alpha;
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
