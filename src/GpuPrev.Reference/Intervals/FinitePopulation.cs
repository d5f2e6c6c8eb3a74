using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace GpuPrev.Reference;

/// <summary>
/// Sampling without replacement, by the triple sum of Reiczigel's equation 4 and by trying every number of cases.
/// </summary>
internal static class FinitePopulation
{
    private const double Tie = 1 + 1e-9;

    /// <summary>The probability of each number of positives.</summary>
    public static double[] Masses(long tested, long population, long cases, double se, double sp)
    {
        int n = checked((int)tested);
        int size = checked((int)population);
        int diseased = (int)cases;
        double[] masses = new double[n + 1];
        for (int drawn = Math.Max(0, n - size + diseased); drawn <= Math.Min(n, diseased); drawn++)
        {
            double weight = Math.Exp(
                SpecialFunctions.BinomialLn(diseased, drawn)
                    + SpecialFunctions.BinomialLn(size - diseased, n - drawn)
                    - SpecialFunctions.BinomialLn(size, n)
            );
            double[] falsePositives =
            [
                .. Enumerable.Range(0, n - drawn + 1).Select(count => Binomial.PMF(1 - sp, n - drawn, count)),
            ];
            for (int truePositives = 0; truePositives <= drawn; truePositives++)
            {
                double both = weight * Binomial.PMF(se, drawn, truePositives);
                for (int count = 0; count < falsePositives.Length; count++)
                {
                    masses[truePositives + count] += both * falsePositives[count];
                }
            }
        }

        return masses;
    }

    /// <summary>Equations 5 to 7 of Reiczigel and others (2010), for any list of masses.</summary>
    public static double PValue(Ranking ranking, long x, double[] masses)
    {
        if (x < 0 || x >= masses.Length)
        {
            return 0;
        }

        double[] below = new double[masses.Length];
        double[] above = new double[masses.Length];
        for (int count = 0; count < masses.Length; count++)
        {
            below[count] = masses[count] + (count > 0 ? below[count - 1] : 0);
            above[^(count + 1)] = masses[^(count + 1)] + (count > 0 ? above[^count] : 0);
        }

        double Rank(long count) => ranking == Ranking.Sterne ? masses[count] : Math.Min(below[count], above[count]);
        return Math.Min(
            1,
            ranking == Ranking.ClopperPearson
                ? 2 * Rank(x)
                : masses.Where((_, count) => Rank(count) <= Rank(x) * Tie).Sum()
        );
    }

    /// <summary>The least and greatest prevalence accepted. If none is, those on either side of the estimate.</summary>
    public static (double Lower, double Upper) Limits(
        Ranking ranking,
        long x,
        long n,
        long population,
        double se,
        double sp,
        double alpha
    )
    {
        bool IsAccepted(int cases) => PValue(ranking, x, Masses(n, population, cases, se, sp)) > alpha * Tie;
        IEnumerable<int> all = Enumerable.Range(0, checked((int)population + 1));
        double estimate = population * (((double)x / n) + sp - 1) / (se + sp - 1);
        int lower = all.FirstOrDefault(IsAccepted, -1);
        return lower < 0
            ? (Math.Floor(estimate) / population, Math.Ceiling(estimate) / population)
            : ((double)lower / population, (double)all.Reverse().First(IsAccepted) / population);
    }
}
