using GpuPrev.Estimation;
using GpuPrev.Intervals;
using GpuPrev.Posterior;

namespace GpuPrev.Comparisons;

/// <summary>Gives a comparison its notices.</summary>
internal static class ComparisonReview
{
    public static Comparison Judge(Comparison result, Contrast contrast, Pair pair, CompareOptions options)
    {
        if (result.Status == Status.NotConverged)
        {
            return result;
        }

        if (result.Posterior is { Converged: false })
        {
            return result.With([PosteriorResult.NotConverged()]);
        }

        NoticeList ofMethod = result.Posterior is { } posterior
            ? OfPosterior(posterior, contrast.Measure, pair)
            : OfScore(result, contrast.Measure, pair, 1 - options.Level);
        return result.With(
            contrast
                .Notices.With(
                    OutsideRange(pair, pair.Other)?.Prefixed("in this group, "),
                    OutsideRange(pair, pair.Reference)?.Prefixed("in the reference, ")
                )
                .With(ofMethod)
        );
    }

    private static Notice? OutsideRange(Pair pair, EffectiveCounts group)
    {
        Survey survey = pair.SurveyOf(group);
        double unclipped = pair.Unclipped(group);
        return unclipped is >= 0 and <= 1 ? null : Misfit.OutsideRange(unclipped, Misfit.ContradictsTest(survey));
    }

    private static NoticeList OfScore(Comparison result, Measure measure, Pair pair, double alpha) =>
        NoticeList.Of(
            NeglectsTest(result, measure, pair, alpha)
                ? Notice.Doubt(
                    NoticeCode.TestUncertaintyIgnored,
                    "too narrow: score limits leave out the test's uncertainty; the method bayes allows for it"
                )
                : null,
            double.IsInfinity(result.Upper)
                ? Notice.Remark(
                    NoticeCode.NoUpperLimit,
                    "the reference may have no cases, so the ratio has no upper limit"
                )
                : null
        );

    /// <summary>By the delta method. A difference goes as 1 / J, and a ratio moves only with 1 - Sp.</summary>
    private static bool NeglectsTest(Comparison result, Measure measure, Pair pair, double alpha)
    {
        double ofSensitivity = Undercoverage.DoubtAbout(pair.Sensitivity);
        double ofSpecificity = Undercoverage.DoubtAbout(pair.Specificity);
        double InverseExcess(EffectiveCounts group) => 1 / (group.Share - pair.FalsePositive);
        (double width, double leftOut) =
            measure == Measure.Difference
                ? (
                    result.Upper - result.Lower,
                    Math.Pow(result.Value / pair.Youden, 2) * (ofSensitivity + ofSpecificity)
                )
                : (
                    Math.Log(result.Upper / result.Lower),
                    Math.Pow(InverseExcess(pair.Reference) - InverseExcess(pair.Other), 2) * ofSpecificity
                );
        double allowedFor = Math.Pow(width / (2 * IntervalBatch.TwoSidedQuantile(alpha)), 2);
        return double.IsFinite(allowedFor) && Undercoverage.Follows(allowedFor, leftOut, alpha);
    }

    /// <summary>Where a prevalence may be zero, the data set the ratio no bound on that side.</summary>
    private static NoticeList OfPosterior(PosteriorSummary posterior, Measure measure, Pair pair)
    {
        Notice? IfMayBeZero(EffectiveCounts group, string whose, string limit)
        {
            Survey survey = pair.SurveyOf(group);
            bool mayBeZero = pair.Unclipped(group) <= 0 || Misfit.StandardErrors(survey, prevalence: 0) < 2;
            return measure == Measure.Ratio && mayBeZero
                ? Notice.Remark(
                    NoticeCode.RestsOnPrior,
                    $"{whose} may have no cases, so the {limit} limit rests on the prior"
                )
                : null;
        }

        return NoticeList.Of(
            IfMayBeZero(pair.Other, "this group", "lower"),
            IfMayBeZero(pair.Reference, "the reference", "upper"),
            OfFullPools(pair, pair.Other)?.Prefixed("in this group, "),
            OfFullPools(pair, pair.Reference)?.Prefixed("in the reference, "),
            PosteriorResult.ImpreciseLimit(posterior)
        );
    }

    /// <summary>If every pool may hold a case, the counts cannot tell a high prevalence from a very high one.</summary>
    private static Notice? OfFullPools(Pair pair, EffectiveCounts group) =>
        pair.RoomBelowFullPools(group) < 4
            ? Notice.Doubt(
                NoticeCode.NoUpperLimit,
                "so many pools are positive that the prevalence could be far higher than this allows for: test smaller pools"
            )
            : null;
}
