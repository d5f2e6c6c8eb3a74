using MathNet.Numerics;

namespace GpuPrev.Reference;

/// <summary>
/// Several tests on subjects who are diseased or healthy. A state holds the logit, within its prior's range, of each
/// prevalence, of each test's Se and Sp, and of each dependent pair's two covariances. With a prior for psi, the
/// prevalences are drawn from one Beta: the prevalence's prior is then that of its mean, and the state ends with that
/// mean's logit and log psi.
/// </summary>
internal sealed class LatentClassModel(
    (bool?[] Results, long Count)[][] populations,
    ScaledBeta prevalence,
    (ScaledBeta Se, ScaledBeta Sp)[] tests,
    (int First, int Second)[] pairs,
    PsiPrior? psi = null
)
{
    private readonly ScaledBeta[] _priors =
    [
        .. populations.Select(_ => psi is null ? prevalence : new(1, 1, 0, 1)),
        .. tests.SelectMany(test => new[] { test.Se, test.Sp }),
        .. Enumerable.Repeat(new ScaledBeta(1, 1, 0, 1), 2 * pairs.Length),
        .. psi is null ? [] : new[] { prevalence },
    ];

    /// <summary>Every test is near the top of its range, and so better than chance.</summary>
    public double[] Start =>
        [
            .. _priors.Select((_, place) => place >= populations.Length && place < PairPlace(0) ? 8.0 : 0),
            .. new double[psi is null ? 0 : 1],
        ];

    /// <summary>The prevalences, Se and Sp, the covariances themselves, and any mu and psi.</summary>
    public double[] Natural(double[] state)
    {
        double[] values =
        [
            .. _priors.Zip(state, (prior, logit) => prior.ValueAt(logit)),
            .. state.Skip(_priors.Length).Select(Math.Exp),
        ];
        for (int pair = 0; pair < pairs.Length; pair++)
        {
            for (int isHealthy = 0; isHealthy < 2; isHealthy++)
            {
                double first = values[TestPlace(pairs[pair].First) + isHealthy];
                double second = values[TestPlace(pairs[pair].Second) + isHealthy];
                values[PairPlace(pair) + isHealthy] =
                    SpecialFunctions.Logistic(state[PairPlace(pair) + isHealthy])
                    * (Math.Min(first, second) - (first * second));
            }
        }

        return values;
    }

    public double LogPosterior(double[] state)
    {
        double[] values = Natural(state);
        ScaledBeta? shared = psi is null ? null : new(values[^2] * values[^1], (1 - values[^2]) * values[^1], 0, 1);
        double sum = psi?.LogDensityOfLog(state[^1], mu: values[^2], se: 1, sp: 1) ?? 0;
        for (int place = 0; place < _priors.Length; place++)
        {
            sum += (place < populations.Length ? shared ?? _priors[place] : _priors[place]).LogDensity(state[place]);
        }

        for (int test = 0; test < tests.Length; test++)
        {
            sum += values[TestPlace(test)] + values[TestPlace(test) + 1] > 1 ? 0 : double.NegativeInfinity;
        }

        for (int population = 0; population < populations.Length; population++)
        {
            foreach ((bool?[] results, long count) in populations[population])
            {
                double diseased = values[population] * Chance(results, values, isHealthy: 0);
                double healthy = (1 - values[population]) * Chance(results, values, isHealthy: 1);
                sum += count * Math.Log(diseased + healthy);
            }
        }

        return sum;
    }

    private int TestPlace(int test) => populations.Length + (2 * test);

    private int PairPlace(int pair) => TestPlace(tests.Length + pair);

    private double Chance(bool?[] results, double[] values, int isHealthy)
    {
        Span<double> factors = stackalloc double[tests.Length];
        for (int test = 0; test < tests.Length; test++)
        {
            double correct = values[TestPlace(test) + isHealthy];
            factors[test] = results[test] is null ? 1 : (results[test] == (isHealthy == 0) ? correct : 1 - correct);
        }

        for (int pair = 0; pair < pairs.Length; pair++)
        {
            (int first, int second) = pairs[pair];
            if (results[first] is not null && results[second] is not null)
            {
                double covariance = values[PairPlace(pair) + isHealthy];
                factors[first] =
                    (factors[first] * factors[second]) + (results[first] == results[second] ? covariance : -covariance);
                factors[second] = 1;
            }
        }

        double chance = 1;
        foreach (double factor in factors)
        {
            chance *= factor;
        }

        return chance;
    }
}
