namespace GpuPrev.Reference;

internal enum Ranking
{
    ClopperPearson,
    Sterne,
    Blaker,
}

/// <summary>Exact binomial limits, from p-values that are summed term by term over every count with any mass.</summary>
internal static class ExactLimits
{
    public static (double Lower, double Upper) Limits(Ranking ranking, long x, long n, double alpha) =>
        (
            x == 0 ? 0 : 1 / (1 + (1 / LowestOdds(ranking, x, n, alpha))),
            x == n ? 1 : 1 / (1 + LowestOdds(ranking, n - x, n, alpha))
        );

    public static double PValue(Ranking ranking, long x, long n, double p)
    {
        if (p is <= 0 or >= 1)
        {
            return x == n * p ? 1 : 0;
        }

        (long first, double[] masses) = Masses(n, p / (1 - p), 1e-305);
        return FinitePopulation.PValue(ranking, x - first, masses);
    }

    /// <summary>P(X ≥ x) and P(X ≤ x).</summary>
    public static (double AtLeast, double AtMost) Tails(long x, long n, double p)
    {
        (long first, double[] masses) = p switch
        {
            <= 0 => (0L, [1]),
            >= 1 => (n, [1]),
            _ => Masses(n, p / (1 - p), 1e-305),
        };
        return (
            masses.Where((_, place) => first + place >= x).Sum(),
            masses.Where((_, place) => first + place <= x).Sum()
        );
    }

    /// <summary>
    /// The binomial's masses above <paramref name="cutOff"/> times the mode's, from the ratios of neighbours.
    /// </summary>
    public static (long First, double[] Masses) Masses(long n, double odds, double cutOff)
    {
        long mode = Math.Clamp((long)((n + 1) / (1 + (1 / odds))), 0, n);
        long first = mode;
        var masses = new List<double> { 1 };
        for (; first > 0 && masses[^1] > cutOff; first--)
        {
            masses.Add(masses[^1] * first / ((n - first + 1) * odds));
        }

        masses.Reverse();
        for (long k = mode; k < n && masses[^1] > cutOff; k++)
        {
            masses.Add(masses[^1] * (n - k) * odds / (k + 1));
        }

        double total = masses.Sum();
        return (first, [.. masses.Select(mass => mass / total)]);
    }

    /// <summary>
    /// The least odds that are accepted. As the odds grow, the upper tail and the set of opposite counts grow, and the
    /// mass of a fixed set falls. A range whose best case is rejected is dropped; the others are halved, lowest first.
    /// Nothing is taken to be monotone.
    /// </summary>
    private static double LowestOdds(Ranking ranking, long x, long n, double alpha)
    {
        double? Search(Outcomes low, Outcomes high)
        {
            long opposite = high.Opposite(ranking, x);

            // With one set of opposite counts throughout, the p-value falls and then rises, so its ends bound it.
            Outcomes lowerTail = low.Opposite(ranking, x) == opposite ? high : low;
            double otherTail = ranking == Ranking.ClopperPearson ? high.AtLeast(x) : lowerTail.AtMost(opposite);
            double bound = high.AtLeast(x) + otherTail;

            // None of the x counts below x that are included outweighs the upper tail.
            if (Math.Min(bound, (x + 1) * high.AtLeast(x)) <= alpha)
            {
                return null;
            }

            if (high.Odds / low.Odds < 1 + 1e-14)
            {
                return high.Odds;
            }

            var middle = new Outcomes(n, Math.Sqrt(low.Odds * high.Odds), alpha);
            return Search(low, middle) ?? Search(middle, high);
        }

        double highest = (x + 0.5) / (n - x + 0.5);
        return Search(new(n, alpha * 1e-3 / n, alpha), new(n, highest, alpha)) ?? highest;
    }

    private sealed class Outcomes(long n, double odds, double alpha)
    {
        private readonly (long First, double[] Masses) _window = Masses(n, odds, alpha * 1e-18);

        public double Odds => odds;

        public double AtLeast(long count) => Sum(count, n);

        public double AtMost(long count) => Sum(0, count);

        /// <summary>The highest count below x that ranks no higher than x, with all beneath it.</summary>
        public long Opposite(Ranking ranking, long x)
        {
            double own = ranking == Ranking.Sterne ? Sum(x, x) : AtLeast(x);
            double tail = 0;
            long count = Math.Min(_window.First, x);
            while (count < x)
            {
                double mass = Sum(count, count);
                tail += mass;
                double rank = ranking == Ranking.Sterne ? mass : tail;
                if (rank > own)
                {
                    break;
                }

                count++;
            }

            return count - 1;
        }

        private double Sum(long from, long to)
        {
            double sum = 0;
            for (
                long position = Math.Max(from - _window.First, 0);
                position <= Math.Min(to - _window.First, _window.Masses.Length - 1);
                position++
            )
            {
                sum += _window.Masses[position];
            }

            return sum;
        }
    }
}
