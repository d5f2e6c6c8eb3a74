using GpuPrev.Estimation;

namespace GpuPrev.Intervals;

/// <summary>Turns a frequentist method's limits into a result, with its status and note.</summary>
internal static class IntervalResult
{
    private const string NoWidth =
        "the approximation breaks down at these counts and gives an interval of no width: use an exact method or bayes";

    private const string WeakTest =
        "the test's figures hardly show that it is better than chance, so the limits are rough";

    /// <summary>From limits that are not yet clipped.</summary>
    public static Estimate From(in Survey survey, Method method, Side side, double lower, double upper, PValues pValues)
    {
        if (!double.IsFinite(lower + upper))
        {
            return Estimate.Unscored(
                method,
                Status.Invalid,
                "with one hit and one miss added to each validation study, the test is no better than chance",
                survey.Apparent
            );
        }

        double unclipped = Rates.Unclipped(survey);
        lower = side == Side.Upper ? 0 : Rates.FromPools(Clip(lower), survey.PoolSize);
        upper = side == Side.Lower ? 1 : Rates.FromPools(Clip(upper), survey.PoolSize);
        bool isInRange = unclipped is >= 0 and <= 1;
        string? caution = lower == upper && survey.Population is null ? NoWidth : null;
        caution ??= method == Method.Melded && MayNotBeatChance(survey) ? WeakTest : null;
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
            Status = isInRange ? Status.Ok : Status.OutOfRange,
            Note = isInRange ? caution : Misfit.RangeNote(unclipped, contradicts: upper == 0 || lower == 1),
        };
    }

    /// <summary>Melding supposes that Se exceeds 1 - Sp in all but a negligible share of their distributions.</summary>
    private static bool MayNotBeatChance(in Survey survey) =>
        survey.Sensitivity.Value + survey.Specificity.Value - 1
        < 3 * Math.Sqrt(survey.Sensitivity.Variance + survey.Specificity.Variance);

    /// <summary>Unlike Math.Clamp, it gives no negative zero.</summary>
    private static double Clip(double value) => value > 0 ? Math.Min(value, 1) : 0;
}
