using GpuPrev.Intervals;
using MathNet.Numerics;

namespace GpuPrev.Estimation;

/// <summary>Says when an interval holds the truth so much less often than its level that it is doubtful.</summary>
internal static class Undercoverage
{
    /// <summary>A 95% interval may miss in 7% of surveys, and other levels likewise.</summary>
    private const double MostMissesPerAlpha = 1.4;

    public static bool IsMaterial(double missRate, double alpha) => missRate > MostMissesPerAlpha * alpha;

    /// <summary>For normal limits that allow for one variance, and leave another out.</summary>
    public static bool Follows(double allowedFor, double leftOut, double alpha)
    {
        double reach = IntervalBatch.TwoSidedQuantile(alpha) * Math.Sqrt(allowedFor / (allowedFor + leftOut));
        return IsMaterial(SpecialFunctions.Erfc(reach / Math.Sqrt(2)), alpha);
    }

    /// <summary>For a method that takes Se and Sp as known. Null if they are, or as good as.</summary>
    public static Notice? OfKnownTest(in Survey survey, Method method, double alpha)
    {
        if (!survey.HasUncertainTest || !method.IgnoresTestUncertainty())
        {
            return null;
        }

        double withCases = Math.Clamp(Rates.ToPools(Rates.Unclipped(survey), survey), 0, 1);
        double ofTest =
            (withCases * withCases * DoubtAbout(survey.Sensitivity))
            + ((1 - withCases) * (1 - withCases) * DoubtAbout(survey.Specificity));
        double finiteShare = survey.TestedCount / survey.Population ?? 0;
        double ofSample = SamplingVariance(survey.PositiveCount, survey.TestedCount) * (1 - finiteShare);
        string remedy = survey.HasUnequalPools ? "bayes allows" : "bayes, melded and lang-reiczigel allow";
        return Follows(ofSample, ofTest, alpha)
            ? Notice.Doubt(
                NoticeCode.TestUncertaintyIgnored,
                $"too narrow: this method ignores the stated uncertainty of Se and Sp; the methods {remedy} for it"
            )
            : null;
    }

    /// <summary>
    /// A study with no errors has no sampling variance, and yet leaves a doubt, so the prior's is taken.
    /// </summary>
    public static double DoubtAbout(Proportion accuracy) => accuracy.PriorVariance;

    /// <summary>Of a share, with Agresti and Coull's two more of each result, so that it is never zero.</summary>
    public static double SamplingVariance(double positive, double tested)
    {
        double share = (positive + 2) / (tested + 4);
        return share * (1 - share) / (tested + 4);
    }
}
