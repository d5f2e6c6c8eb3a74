using GpuPrev.Estimation;
using GpuPrev.Pools;

namespace GpuPrev.Posterior;

/// <summary>Turns a posterior into a result, with its notices.</summary>
internal static class PosteriorResult
{
    /// <summary>
    /// The model does not hold Se + Sp above 1, so counts that one exact figure rules out drive the other past chance.
    /// </summary>
    public static readonly Notice Mirrored = new(
        NoticeCode.Mirrored,
        Status.OutOfRange,
        "these numbers fit the data only by making the test worse than chance: do not use them"
    );

    public static readonly Notice OverruledByPrior = Notice.Doubt(
        NoticeCode.PriorConflict,
        "the prevalence's prior conflicts with the data, and has pulled the result far from them: "
            + "check the prior and the test's figures"
    );

    private static readonly Notice UselessTest = Notice.Doubt(
        NoticeCode.WeakTest,
        $"the test is no better than chance, so the result rests on the priors: check {Setting("se")} and {Setting("sp")}"
    );

    public static Estimate From(in Survey survey, Side side, PosteriorSummary posterior)
    {
        bool beatsChance = Screening.BeatsChance(survey.Sensitivity.Value, survey.Specificity.Value);
        double unclipped = beatsChance ? Rates.Unclipped(survey) : double.NaN;
        NoticeList notices = Judge(survey, posterior, unclipped)
            .With(
                PoolReview.OfPosterior(survey, posterior),
                PoolReview.OfSizes(survey),
                posterior.Converged ? ImpreciseLimit(posterior) : null
            );
        posterior = side switch
        {
            Side.Upper => posterior with { Lower = 0 },
            Side.Lower => posterior with { Upper = 1 },
            _ => posterior,
        };
        return Estimate.OfPosterior(posterior, notices, survey.Apparent) with { Unclipped = unclipped };
    }

    /// <summary>
    /// The mean's Monte Carlo error says nothing of a limit that lies in a spike at zero, or far out in a tail.
    /// </summary>
    public static Notice? ImpreciseLimit(PosteriorSummary posterior)
    {
        const double MostPublishableError = 0.2;
        if (!posterior.HasUncertainLimit)
        {
            return null;
        }

        string size =
            posterior.LimitError < 1
                ? $"by about {Text.Percent(Math.Round(posterior.LimitError, 2))} of the interval's width"
                : "a long way";
        return Notice.DoubtIf(
            posterior.LimitError > MostPublishableError,
            NoticeCode.ImpreciseLimit,
            $"a limit is imprecise: another seed could move it {size}, and a higher {Setting("ess")} would steady it",
            ("share_of_width", posterior.LimitError)
        );
    }

    /// <param name="ending">How the chains ended, to follow "ending with"; or null.</param>
    public static Notice NotConverged(string? ending = null) =>
        new(
            NoticeCode.NotConverged,
            Status.NotConverged,
            $"the chains did not converge{(ending is null ? "" : $", ending with {ending}")}: do not rely on these numbers"
        );

    /// <summary>The unclipped estimate is NaN for a test that is no better than chance.</summary>
    private static NoticeList Judge(in Survey survey, PosteriorSummary posterior, double unclipped)
    {
        if (!posterior.Converged)
        {
            return
            [
                NotConverged(Text.Of($"R-hat {posterior.RHat:0.000} and {posterior.EffectiveDraws:0} effective draws")),
            ];
        }

        if (unclipped is < 0 or > 1)
        {
            bool contradicts = Misfit.ContradictsTest(survey);
            bool isMirrored = contradicts && (unclipped < 0 ? posterior.Median > 0.5 : posterior.Median < 0.5);
            return NoticeList.Of(Misfit.OutsideRange(unclipped, contradicts), isMirrored ? Mirrored : null);
        }

        if (double.IsNaN(unclipped))
        {
            return [UselessTest];
        }

        return Misfit.ConflictsWithPrior(survey, posterior) ? [OverruledByPrior] : [];
    }
}
