using GpuPrev.Posterior;
using GpuPrev.Reference;

namespace GpuPrev.Comparisons;

/// <summary>Compares by the scalar reference.</summary>
internal static class ReferenceComparisons
{
    /// <summary>The search for a ratio's limit goes this far. A limit at the end is no limit.</summary>
    private const double MostLogRatio = 30;

    public static PairResult ByScore(Pair pair, CompareOptions options)
    {
        Observed Of(EffectiveCounts group, Measure measure) =>
            new(ScoreBatch.ShareOf(pair, group, measure), group.Tested);
        double alpha = 1 - options.Level;
        if (pair.BothShare is { } both)
        {
            var paired = new PairedLimits(
                pair.Reference.Tested,
                both,
                pair.Reference.Share - both,
                pair.Other.Share - both
            );
            return ScoreBatch.ResultOf(
                pair,
                paired.Difference(alpha),
                paired.LogRatio(pair.FalsePositive, alpha, MostLogRatio)
            );
        }

        return ScoreBatch.ResultOf(
            pair,
            ScoreLimits.Difference(Of(pair.Reference, Measure.Difference), Of(pair.Other, Measure.Difference), alpha),
            ScoreLimits.LogRatio(
                Of(pair.Reference, Measure.Ratio),
                Of(pair.Other, Measure.Ratio),
                pair.FalsePositive,
                alpha,
                MostLogRatio
            )
        );
    }

    public static PairResult ByBayes(Pair pair, CompareOptions options)
    {
        static Observed Of(EffectiveCounts group) => new(group.Positive / group.Tested, group.Tested);
        List<WeightedPair> draws = PairPosterior.Draw(
            Of(pair.Reference),
            Of(pair.Other),
            pair.Sensitivity.ToReference(),
            pair.Specificity.ToReference(),
            pair.PoolSize,
            wanted: 2 * options.EffectiveDraws,
            new Random(options.Seed.GetHashCode())
        );
        if (draws.Count == 0)
        {
            var failure = new Comparison
            {
                Notices = [PosteriorResult.NotConverged("no possible draw in the reference's sampler")],
            };
            return new(failure, failure);
        }

        double weight = draws.Sum(draw => draw.Weight);
        double effective = weight * weight / draws.Sum(draw => draw.Weight * draw.Weight);
        PosteriorSummary Summarise(Func<double, double, double> raised) =>
            Distribution
                .OfDraws(draws.Select(draw => (raised(draw.Reference, draw.Other), draw.Weight)))
                .ToSummary(
                    1 - options.Level,
                    options.Interval == CredibleInterval.Hdi,
                    PairPosteriors.RaisedThreshold(options)
                ) with
            {
                EffectiveDraws = effective,
            };
        return PairPosteriors.ResultOf(
            Summarise(PairPosteriors.RaisedDifference),
            Summarise(PairPosteriors.RaisedLogRatio),
            greater: draws.Where(draw => draw.Other > draw.Reference).Sum(draw => draw.Weight) / weight,
            hasConverged: effective >= options.EffectiveDraws
        );
    }
}
