using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace GpuPrev.Reference;

/// <summary>Power and sample sizes by trying every table and every size.</summary>
internal static class Planning
{
    /// <summary>Fisher's p-value is the mass of all tables with the same margins that are no more likely.</summary>
    public static double FisherPower(double firstRate, double secondRate, int size, double alpha)
    {
        double power = 0;
        for (int total = 0; total <= 2 * size; total++)
        {
            int fewest = Math.Max(0, total - size);
            double[] masses =
            [
                .. Enumerable
                    .Range(fewest, Math.Min(size, total) - fewest + 1)
                    .Select(count =>
                        Math.Exp(
                            SpecialFunctions.BinomialLn(size, count)
                                + SpecialFunctions.BinomialLn(size, total - count)
                                - SpecialFunctions.BinomialLn(2 * size, total)
                        )
                    ),
            ];
            for (int count = fewest; count < fewest + masses.Length; count++)
            {
                double chance = Binomial.PMF(firstRate, size, count) * Binomial.PMF(secondRate, size, total - count);
                power +=
                    chance > 1e-16
                    && FinitePopulation.PValue(Ranking.Sterne, count - fewest, masses) <= alpha * (1 + 1e-9)
                        ? chance
                        : 0;
            }
        }

        return power;
    }

    /// <summary>The first size at which some cut-off meets both demands.</summary>
    public static (int Size, int CutOff)? Freedom(
        Func<int, double[]> atDesign,
        double specificity,
        int most,
        double confidence,
        double power
    )
    {
        for (int size = 1; size <= most; size++)
        {
            int cutOff = Enumerable
                .Range(0, size + 1)
                .First(count => Binomial.CDF(1 - specificity, size, count) >= power);
            if (atDesign(size).Skip(cutOff + 1).Sum() >= confidence)
            {
                return (size, cutOff);
            }
        }

        return null;
    }
}
