using GpuPrev.Priors;

namespace GpuPrev.Hierarchy.Checks;

/// <summary>
/// Notices a fitted Se or Sp that its prior all but rules out. Every prevalence is scaled or shifted by it, so all are
/// then in doubt.
/// </summary>
internal static class TestConflict
{
    /// <summary>A sound model goes this far into one tail of a prior in at most one fit in a hundred.</summary>
    private const double ConflictTail = 0.01;

    /// <summary>A move that only the assumed shape of the prevalences calls for is doubted sooner.</summary>
    private const double ShapeTail = 0.05;

    /// <summary>The probability of "all false positives" at which the disease counts as erased.</summary>
    private const double ErasureProbability = 0.9;

    private const string OtherCauses =
        "the validation study does not describe these populations, "
        + "their prevalences do not follow one Beta distribution (as with a few outliers), "
        + "or a prior for mu or psi is too tight";

    /// <summary>A message for each of the two that conflicts.</summary>
    public static IEnumerable<Message> Find(
        HierarchyOptions options,
        SharedDraw[] draws,
        Explanations explanations,
        bool restsOnShape
    )
    {
        double leastTail = restsOnShape ? ShapeTail : ConflictTail;
        var sensitivity = Shift.Of(
            "sensitivity",
            options.Sensitivity,
            [.. draws.Select(draw => draw.Point.Sensitivity.Value)]
        );
        if (sensitivity.Tail < (sensitivity.IsDown ? leastTail : ConflictTail))
        {
            bool mayHideFreeGroups = sensitivity.IsDown && options.Infected is { IsExact: true, Low: 1 };
            yield return sensitivity.Describe(
                mayHideFreeGroups
                    ? Message.Of(
                        $"The likely cause is that some groups are free of the disease, "
                            + $"which the model was not told: give the share infected a prior, "
                            + $"as with {Setting("infected", "beta(1,1)")}"
                    )
                    : $"Either {OtherCauses}"
            );
        }

        var specificity = Shift.Of(
            "specificity",
            options.Specificity,
            [.. draws.Select(draw => draw.Point.Specificity.Value)]
        );
        if (specificity.Tail >= (specificity.IsDown ? leastTail : ConflictTail))
        {
            yield break;
        }

        yield return specificity.Describe(
            (specificity.IsDown, IsErased: explanations.AllFalsePositives > ErasureProbability) switch
            {
                (true, true) => "That makes nearly every positive a false one. " + CauseOfErasure(options),
                (true, false) => $"Either {OtherCauses}",
                _ => "The likely cause is that some groups have fewer positives than the stated specificity "
                    + "allows, so the test does better there than in its validation, or differs between groups",
            }
        );
    }

    private static Message CauseOfErasure(HierarchyOptions options) =>
        options.Psi.IsAutomatic
            ? "The groups are so alike that the model prefers a worse test to a disease that is spread evenly: "
                + "check the priors for mu, the share infected and a free region"
            : Message.Of(
                $"The likely cause is that the groups are more alike than the prior for psi allows: leave out {Setting("psi")}"
            );

    /// <summary>Where a posterior lies in its prior.</summary>
    /// <param name="Name">The parameter, in words.</param>
    /// <param name="Prior">Its prior.</param>
    /// <param name="Mean">Its posterior mean.</param>
    /// <param name="Below">The probability that a draw from the prior lies below a draw from the posterior.</param>
    private readonly record struct Shift(string Name, Proportion Prior, double Mean, double Below)
    {
        public bool IsDown => Below < 0.5;

        /// <summary>
        /// The prior's mass beyond the posterior. A prior that is highest at 1, as 200/200 is, has no tail on that
        /// side.
        /// </summary>
        public double Tail
        {
            get
            {
                bool peaksAtThatEnd = IsDown ? Prior is { Low: 0, A: <= 1 } : Prior is { High: 1, B: <= 1 };
                return peaksAtThatEnd ? 1 : Math.Min(Below, 1 - Below);
            }
        }

        public static Shift Of(string name, Proportion prior, double[] draws)
        {
            double PriorBelow(double value) =>
                BetaFit.RoughlyBelow(prior.A, prior.B, (value - prior.Low) / (prior.High - prior.Low));
            return new(name, prior, draws.Average(), prior.IsExact ? 0.5 : draws.Average(PriorBelow));
        }

        public Message Describe(Message cause) =>
            $"the data overrule the stated test: they move its {Name} from {Text.Percent(Prior.Value)} to "
            + $"{Text.Percent(Mean)}, and every prevalence rests on that. {cause}";
    }
}
