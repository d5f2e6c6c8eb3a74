using System.Numerics;

namespace GpuPrev.Intervals;

/// <summary>The distribution of a count, over the window outside which its mass is negligible.</summary>
internal sealed class CountDistribution
{
    private const double Negligible = 1e-18;

    private readonly double[] _masses;
    private readonly double[] _atMost;
    private readonly double[] _atLeast;

    private CountDistribution(long first, double[] masses)
    {
        First = first;
        _masses = masses;
        _atMost = new double[masses.Length];
        _atLeast = new double[masses.Length];
        double below = 0;
        double above = 0;
        for (int position = 0; position < masses.Length; position++)
        {
            Index fromEnd = ^(position + 1);
            below += masses[position];
            above += masses[fromEnd];
            _atMost[position] = below;
            _atLeast[fromEnd] = above;
        }
    }

    public long First { get; }

    public long Last => First + _masses.Length - 1;

    public static CountDistribution Binomial(long trials, double p) =>
        p switch
        {
            <= 0 => new(0, [1]),
            >= 1 => new(trials, [1]),
            _ => FromRatios(0, trials, (long)((trials + 1) * p), k => (trials - k) * p / ((k + 1) * (1 - p))),
        };

    public static CountDistribution Hypergeometric(long population, long marked, long drawn) =>
        FromRatios(
            Math.Max(0, drawn - population + marked),
            Math.Min(drawn, marked),
            (long)((drawn + 1.0) * (marked + 1.0) / (population + 2.0)),
            k => (double)(marked - k) * (drawn - k) / ((k + 1.0) * (population - marked - drawn + k + 1))
        );

    /// <summary>
    /// The positives among <paramref name="tested"/> drawn without replacement, to about 1e-15 √n absolute. With Y
    /// cases drawn, the characteristic function is E[a(t)^Y b(t)^(n - Y)] for the Bernoulli ones a and b. The count is
    /// a sum of independent Bernoullis, so |φ(t)| ≤ exp(-σ² (1 - cos t)) and a few dozen frequencies suffice at any n.
    /// </summary>
    public static CountDistribution Misclassified(
        long population,
        long cases,
        long tested,
        double sensitivity,
        double specificity
    )
    {
        CountDistribution drawn = Hypergeometric(population, cases, tested);
        double falsePositive = 1 - specificity;
        double youden = sensitivity - falsePositive;
        double share = (double)cases / population;
        double mean = tested * (falsePositive + (youden * share));
        double variance =
            (tested * ((share * sensitivity * (1 - sensitivity)) + ((1 - share) * falsePositive * specificity)))
            + (youden * youden * tested * share * (1 - share) * (population - tested) / Math.Max(population - 1, 1));
        double reach = (9 * Math.Sqrt(variance)) + 20;
        long first = (long)Math.Max(0, mean - reach);
        long last = (long)Math.Min(tested, mean + reach);

        // An odd period keeps t away from π, where a(t) or b(t) can vanish.
        int period = (int)(last - first + 1) | 1;
        double[] masses = new double[last - first + 1];
        Array.Fill(masses, 1.0 / period);
        for (int frequency = 1; frequency <= period / 2; frequency++)
        {
            double t = 2 * Math.PI * frequency / period;
            if (variance * (1 - Math.Cos(t)) > 40)
            {
                break;
            }

            Complex logTruePositive = LogCharacteristic(sensitivity, t);
            Complex logFalsePositive = LogCharacteristic(falsePositive, t);
            Complex step = Complex.Exp(logTruePositive - logFalsePositive);
            Complex sum = 0;
            long centre = Math.Clamp((long)(tested * share), drawn.First, drawn.Last);
            Complex atCentre = Complex.Exp(
                (centre * logTruePositive) + ((tested - centre) * logFalsePositive) - new Complex(0, t * first)
            );
            bool isSteep = Math.Abs((logTruePositive - logFalsePositive).Real) * (drawn.Last - drawn.First) > 300;
            Complex term = atCentre * Complex.Exp((drawn.First - centre) * (logTruePositive - logFalsePositive));
            for (long y = drawn.First; y <= drawn.Last; y++, term *= step)
            {
                sum +=
                    drawn.Mass(y)
                    * (
                        isSteep
                            ? Complex.Exp(
                                (y * logTruePositive) + ((tested - y) * logFalsePositive) - new Complex(0, t * first)
                            )
                            : term
                    );
            }

            Complex wave = sum * 2 / period;
            Complex turn = Complex.FromPolarCoordinates(1, -t);
            for (int position = 0; position < masses.Length; position++, wave *= turn)
            {
                masses[position] += wave.Real;
            }
        }

        double noise = 2e-16 * Math.Sqrt(tested + 100.0);
        return new(first, Array.ConvertAll(masses, mass => mass > noise / Math.Sqrt(variance + 1) ? mass : 0));
    }

    public double Mass(long count) => count < First || count > Last ? 0 : _masses[count - First];

    public double AtMost(long count)
    {
        if (count < First)
        {
            return 0;
        }

        return count >= Last ? 1 : _atMost[count - First];
    }

    public double AtLeast(long count)
    {
        if (count > Last)
        {
            return 0;
        }

        return count <= First ? 1 : _atLeast[count - First];
    }

    /// <summary>The least count whose lower tail reaches <paramref name="probability"/>.</summary>
    public long Quantile(double probability)
    {
        int found = Array.BinarySearch(_atMost, probability);
        return First + Math.Min(found < 0 ? ~found : found, _masses.Length - 1);
    }

    private static Complex LogCharacteristic(double p, double t)
    {
        double halfSine = Math.Sin(t / 2);
        double fall = 2 * p * halfSine * halfSine;
        return new(
            0.5 * MathNet.Numerics.SpecialFunctions.Log1p(-2 * fall * (1 - p)),
            Math.Atan2(p * Math.Sin(t), 1 - fall)
        );
    }

    /// <summary>Builds outwards from the mode; <paramref name="ratio"/> gives P(k + 1) / P(k).</summary>
    private static CountDistribution FromRatios(long least, long most, long mode, Func<long, double> ratio)
    {
        mode = Math.Clamp(mode, least, most);
        var masses = new List<double> { 1 };
        long first = mode;
        for (; first > least && masses[^1] > Negligible; first--)
        {
            masses.Add(masses[^1] / ratio(first - 1));
        }

        masses.Reverse();
        for (long k = mode; k < most && masses[^1] > Negligible; k++)
        {
            masses.Add(masses[^1] * ratio(k));
        }

        double total = masses.Sum();
        return new(first, [.. masses.Select(mass => mass / total)]);
    }
}
