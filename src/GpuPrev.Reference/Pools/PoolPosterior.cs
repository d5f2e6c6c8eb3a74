using MathNet.Numerics;

namespace GpuPrev.Reference;

/// <summary>The posterior from pools of several sizes, with Se and Sp integrated out at each prevalence.</summary>
internal static class PoolPosterior
{
    public static Distribution Compute(
        (int Size, double Positive, double Negative)[] pools,
        ScaledBeta se,
        ScaledBeta sp,
        ScaledBeta prior,
        double infected
    )
    {
        double LogLikelihood(double prevalence, double complement)
        {
            double logComplement = prevalence < 0.5 ? SpecialFunctions.Log1p(-prevalence) : Math.Log(complement);
            double[] clear = Array.ConvertAll(pools, each => Math.Exp(each.Size * logComplement));
            double[] holding = Array.ConvertAll(pools, each => PoolShare.FromLogClear(each.Size * logComplement));

            double GivenTest(double truePositive, double falseNegative, double trueNegative, double falsePositive)
            {
                double sum = 0;
                for (int place = 0; place < pools.Length; place++)
                {
                    (int size, double positive, double negative) = pools[place];
                    sum += ScaledBeta.TimesLog(
                        positive,
                        (holding[place] * truePositive) + (clear[place] * falsePositive)
                    );
                    sum +=
                        falseNegative == 0 && negative > 0
                            ? negative * (Math.Log(trueNegative) + (size * logComplement))
                            : ScaledBeta.TimesLog(
                                negative,
                                (holding[place] * falseNegative) + (clear[place] * trueNegative)
                            );
                }

                return sum;
            }

            return se.LogExpectation(
                (truePositive, falseNegative) =>
                    sp.LogExpectation(
                        (trueNegative, falsePositive) =>
                            GivenTest(truePositive, falseNegative, trueNegative, falsePositive)
                    )
            );
        }

        return SinglePosterior.Compute(LogLikelihood, prior, infected);
    }
}
