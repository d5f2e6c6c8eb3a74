using GpuPrev.Estimation;
using GpuPrev.Intervals;

namespace GpuPrev.Pools;

/// <summary>Turns Firth's estimate and limits into a result, with its status and note.</summary>
internal static class FirthResult
{
    public static Estimate From(in Survey survey, Side side, (double Value, double Lower, double Upper) found)
    {
        double unclipped = Rates.Unclipped(survey);
        double lower = side == Side.Upper ? 0 : Math.Min(found.Lower, found.Value);
        double upper = side == Side.Lower ? 1 : Math.Max(found.Upper, found.Value);
        bool isContradicted = upper == 0 || lower == 1;
        bool isInRange = unclipped is >= 0 and <= 1 && !isContradicted;
        return new()
        {
            Method = Method.Firth,
            Value = found.Value,
            Lower = lower,
            Upper = upper,
            Apparent = survey.Apparent,
            Unclipped = unclipped,
            PValue = PValues.None.TwoSided,
            OneSidedPValue = PValues.None.OneSided,
            Notices = NoticeList.Of(
                isInRange ? null : Misfit.OutsideRange(isContradicted ? upper - 0.5 : unclipped, isContradicted),
                PoolReview.OfLimits(survey, found.Upper),
                PoolReview.OfSizes(survey)
            ),
        };
    }
}
