using GpuPrev.Estimation;
using GpuPrev.Pools;

namespace GpuPrev.Intervals;

/// <summary>Turns a frequentist method's limits into a result, with its status and note.</summary>
internal static class IntervalResult
{
    /// <summary>With fewer of either result, Wald's 95% limits hold the truth in under 91% of surveys.</summary>
    private const int FewestForWald = 5;

    private static readonly Notice NoWidth = Notice.Doubt(
        NoticeCode.NoWidth,
        "the approximation breaks down at these counts and gives an interval of no width: use an exact method or bayes"
    );

    private static readonly Notice FewEvents = Notice.Doubt(
        NoticeCode.FewEvents,
        "Wald's limits are too narrow with so few of one result: use an exact method, lang-reiczigel or bayes"
    );

    private static readonly Notice WeakTest = Notice.Doubt(
        NoticeCode.WeakTest,
        "the test's figures hardly show that it is better than chance, so the limits are rough: use bayes, "
            + "or a larger validation study"
    );

    /// <summary>From limits that are not yet clipped.</summary>
    public static Estimate From(in Survey survey, Method method, Side side, double lower, double upper, PValues pValues)
    {
        if (!double.IsFinite(lower + upper))
        {
            return Screening.Refuse(
                method,
                "with one right and one wrong result added to each validation study, the test is no better than chance",
                survey.Apparent
            );
        }

        double unclipped = Rates.Unclipped(survey);
        lower = side == Side.Upper ? 0 : Rates.FromPools(Clip(lower), survey.PoolSize);
        upper = side == Side.Lower ? 1 : Rates.FromPools(Clip(upper), survey.PoolSize);
        bool isInRange = unclipped is >= 0 and <= 1;
        Notice? verdict = isInRange
            ? DoubtOfMethod(survey, method, hasWidth: lower < upper)
            : Misfit.OutsideRange(unclipped, contradicts: upper == 0 || lower == 1);
        return new()
        {
            Method = method,
            Value = Clip(unclipped),
            Lower = lower,
            Upper = upper,
            Apparent = survey.Apparent,
            Unclipped = unclipped,
            PValue = pValues.TwoSided,
            OneSidedPValue = pValues.OneSided,
            Notices = NoticeList.Of(verdict, side == Side.Lower ? null : PoolReview.OfLimits(survey, upper)),
        };
    }

    private static Notice? DoubtOfMethod(in Survey survey, Method method, bool hasWidth) =>
        method switch
        {
            _ when !hasWidth && survey.Population is null => NoWidth,
            Method.Wald when survey.RarerCount < FewestForWald => FewEvents,
            Method.Melded when MayNotBeatChance(survey) => WeakTest,
            _ => null,
        };

    /// <summary>Melding supposes that Se exceeds 1 - Sp in all but a negligible share of their distributions.</summary>
    private static bool MayNotBeatChance(in Survey survey) =>
        survey.Sensitivity.Value + survey.Specificity.Value - 1
        < 3 * Math.Sqrt(survey.Sensitivity.Variance + survey.Specificity.Variance);

    /// <summary>Unlike Math.Clamp, it gives no negative zero.</summary>
    private static double Clip(double value) => value > 0 ? Math.Min(value, 1) : 0;
}
