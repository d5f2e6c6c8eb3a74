namespace GpuPrev.Hierarchy.Checks;

/// <summary>
/// Whether the posterior is split between two accounts of the data: that the disease is there, and that the test's
/// errors alone give the counts. A mean and one interval hide such a split, so it is put into words.
/// </summary>
/// <param name="AllFalsePositives">The probability that false positives account for all the positives.</param>
/// <param name="Split">The split in plain words, or null if there is none.</param>
internal readonly record struct Explanations(double AllFalsePositives, string? Split)
{
    /// <summary>An account with less of the probability than this is not worth a mention.</summary>
    private const double RealMass = 0.025;

    /// <summary>An error rate within this many standard errors of the observed rate accounts for it.</summary>
    private const double Window = 3;

    public static Explanations Of(Tally data, SharedDraw[] draws, int poolSize = 1)
    {
        string subjects = poolSize > 1 ? "the pools" : "those tested";
        Account falsePositives = Weigh(data.Positive, data.Tested, draws, point => point.Specificity.Complement);
        Account falseNegatives = Weigh(data.Negative, data.Tested, draws, point => point.Sensitivity.Complement);
        string? split = falsePositives.Describe(subjects, "positive", "have the disease", "specificity")
            ?? falseNegatives.Describe(subjects, "negative", "are free of the disease", "sensitivity");
        return new(falsePositives.Probability, split);
    }

    /// <summary>Sorts the draws by how far an error rate falls short of the observed share of one result.</summary>
    private static Account Weigh(double count, double tested, SharedDraw[] draws, Func<SharedPoint, double> errorRate)
    {
        if (count == 0)
        {
            return default;
        }

        double observed = count / tested;
        double window = Window * Math.Sqrt(observed * (1 - observed) / tested);
        double Shortfall(SharedDraw draw) => observed - errorRate(draw.Point);
        double Probability(Func<SharedDraw, bool> holds) => (double)draws.Count(holds) / draws.Length;

        double near = Probability(draw => Shortfall(draw) <= window);
        double next = Probability(draw => Shortfall(draw) > window && Shortfall(draw) <= 2 * window);
        double far = 1 - near - next;

        // One broad hump also reaches the observed rate, but it has no peak there with a trough beside it.
        bool isSplit = near > 3 * next && Math.Min(near, far) > RealMass;
        if (!isSplit)
        {
            return new(near, IsSplit: false, default, default, default);
        }

        double bound = window / draws.Average(draw => draw.Point.Youden);
        double otherwise = draws
            .Where(draw => Shortfall(draw) > window)
            .Average(draw => Shortfall(draw) / draw.Point.Youden);
        return new(near, IsSplit: true, Accuracy: 1 - observed, bound, otherwise);
    }

    /// <param name="Probability">That the errors alone give one of the two results.</param>
    /// <param name="IsSplit">Whether that is a mode of its own, beside another.</param>
    /// <param name="Accuracy">The Se or Sp that it needs.</param>
    /// <param name="Bound">The most of those tested who can then rightly have that result.</param>
    /// <param name="Otherwise">The mean of that share in the other mode.</param>
    private readonly record struct Account(
        double Probability,
        bool IsSplit,
        double Accuracy,
        double Bound,
        double Otherwise
    )
    {
        public string? Describe(string subjects, string result, string state, string parameter)
        {
            if (!IsSplit)
            {
                return null;
            }

            double rounded = Math.Round(Probability, 2);
            return $"two explanations fit these data. With probability {Text.Percent(rounded)}, "
                + $"nearly all the {result}s are false {result}s, "
                + $"which needs a {parameter} of about {Text.Percent(Accuracy)}, "
                + $"and under {Text.Percent(Bound)} of {subjects} {state}. "
                + $"With probability {Text.Percent(1 - rounded)}, about {Text.Percent(Otherwise)} {state}. "
                + "The estimates average the two, and may suit neither; "
                + $"a larger validation study of the {parameter} would tell them apart";
        }
    }
}
