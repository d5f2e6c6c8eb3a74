using GpuPrev.Estimation;
using GpuPrev.Pools;

namespace GpuPrev.Posterior;

/// <summary>Turns a posterior into a result, with its status and note.</summary>
internal static class PosteriorResult
{
    private const string Mirror =
        "these numbers fit the data only by making the test worse than chance: do not use them";

    /// <summary>
    /// The model does not hold Se + Sp above 1, so counts that one exact figure rules out drive the other past chance.
    /// </summary>
    public static bool IsMirrored(in Estimate result) =>
        result.Note?.Contains(Mirror, StringComparison.Ordinal) == true;

    public static Estimate From(in Survey survey, Side side, PosteriorSummary posterior)
    {
        bool beatsChance = Screening.BeatsChance(survey.Sensitivity.Value, survey.Specificity.Value);
        double unclipped = beatsChance ? Rates.Unclipped(survey) : double.NaN;
        (Status status, string? note) = Judge(survey, posterior, unclipped);
        string? caution = posterior.Converged ? LimitNote(posterior) : null;
        if (survey.IsPooled)
        {
            caution = Text.JoinNotes(PoolReview.OfPosterior(survey, posterior), PoolReview.OfSizes(survey), caution);
        }

        posterior = side switch
        {
            Side.Upper => posterior with { Lower = 0 },
            Side.Lower => posterior with { Upper = 1 },
            _ => posterior,
        };
        return new()
        {
            Method = Method.Bayes,
            Value = posterior.Mean,
            Lower = posterior.Lower,
            Upper = posterior.Upper,
            Apparent = survey.Apparent,
            Unclipped = unclipped,
            PValue = double.NaN,
            OneSidedPValue = double.NaN,
            Posterior = posterior,
            Status = status,
            Note = caution is null ? note : Text.JoinNotes(note, caution),
        };
    }

    /// <summary>
    /// The mean's Monte Carlo error says nothing of a limit that lies in a spike at zero, or far out in a tail.
    /// </summary>
    public static string? LimitNote(PosteriorSummary posterior)
    {
        if (!posterior.HasUncertainLimit)
        {
            return null;
        }

        string size =
            posterior.LimitError < 1
                ? $"by about {Text.Percent(Math.Round(posterior.LimitError, 2))} of the interval's width"
                : "a long way";
        return $"a limit is imprecise: another seed could move it {size}, and a higher --ess would steady it";
    }

    /// <summary>The unclipped estimate is NaN for a test that is no better than chance.</summary>
    private static (Status Status, string? Note) Judge(in Survey survey, PosteriorSummary posterior, double unclipped)
    {
        if (!posterior.Converged)
        {
            string ending = Text.Of($"R-hat {posterior.RHat:0.000} and {posterior.EffectiveDraws:0} effective draws");
            return (
                Status.NotConverged,
                $"the chains did not converge, ending with {ending}: do not rely on these numbers"
            );
        }

        if (unclipped is < 0 or > 1)
        {
            bool contradicts = Misfit.ContradictsTest(survey);
            bool isMirrored = contradicts && (unclipped < 0 ? posterior.Median > 0.5 : posterior.Median < 0.5);
            return (
                Status.OutOfRange,
                Text.JoinNotes(Misfit.RangeNote(unclipped, contradicts), isMirrored ? Mirror : null)
            );
        }

        if (double.IsNaN(unclipped))
        {
            return (Status.Ok, "the test is no better than chance, so the result rests on the priors");
        }

        const string Overruled =
            "the prevalence's prior conflicts with the data, and has pulled the result far from them: "
            + "check the prior and the test's figures";
        return (Status.Ok, Misfit.ConflictsWithPrior(survey, posterior) ? Overruled : null);
    }
}
