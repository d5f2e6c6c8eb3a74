using MathNet.Numerics.Distributions;

namespace GpuPrev.Reference;

/// <summary>Two true prevalences, and the weight of that draw.</summary>
internal readonly record struct WeightedPair(double Reference, double Other, double Weight);

/// <summary>
/// Two groups that share a test, by importance sampling. Se and Sp come from their priors, and each apparent prevalence
/// from its likelihood. Few draws are kept where the counts contradict the test.
/// </summary>
internal static class PairPosterior
{
    private const int MostTriesEach = 200;

    public static List<WeightedPair> Draw(
        Observed reference,
        Observed other,
        ScaledBeta se,
        ScaledBeta sp,
        int poolSize,
        int wanted,
        Random random
    )
    {
        double From(ScaledBeta prior) => prior.Low + ((prior.High - prior.Low) * Beta.Sample(random, prior.A, prior.B));
        double Apparent(Observed group) =>
            Beta.Sample(random, (group.Share * group.Tested) + 1, ((1 - group.Share) * group.Tested) + 1);

        List<WeightedPair> draws = [];
        for (long tries = 0; draws.Count < wanted && tries < (long)MostTriesEach * wanted; tries++)
        {
            double specificity = From(sp);
            double youden = From(se) + specificity - 1;
            double first = (Apparent(reference) + specificity - 1) / youden;
            double second = (Apparent(other) + specificity - 1) / youden;
            if (youden > 0 && first is > 0 and < 1 && second is > 0 and < 1)
            {
                // The Jacobian from the apparent prevalences to the true ones.
                (double firstClear, double secondClear) = (
                    Math.Pow(1 - first, 1.0 / poolSize),
                    Math.Pow(1 - second, 1.0 / poolSize)
                );
                double jacobian = firstClear * secondClear / ((1 - first) * (1 - second) * youden * youden);
                draws.Add(new(1 - firstClear, 1 - secondClear, jacobian));
            }
        }

        return draws;
    }
}
