namespace GpuPrev.Priors;

/// <summary>Tells when data have moved a test's accuracy to where its prior had ruled it out.</summary>
internal static class PriorConflict
{
    /// <summary>A posterior mean this far into a tail of its prior is a conflict.</summary>
    private const double Tail = 0.005;

    public static Notice? Of(string name, Proportion prior, PosteriorSummary posterior)
    {
        // A flat prior has no tails: its ends are as likely as its middle.
        if (prior.IsExact || (prior.A <= 1 && prior.B <= 1))
        {
            return null;
        }

        double below = BetaFit.RoughlyBelow(prior.A, prior.B, (posterior.Mean - prior.Low) / (prior.High - prior.Low));
        bool conflicts = (prior.A > 1 && below < Tail) || (prior.B > 1 && below > 1 - Tail);
        return conflicts
            ? new(
                NoticeCode.TestConflict,
                Status.OutOfRange,
                $"the data put the {name} at {Text.Percent(posterior.Mean)}, which conflicts with its prior, "
                    + $"{prior}: check the test's figures and the model",
                ("parameter", name),
                ("mean", posterior.Mean)
            )
            : null;
    }
}
