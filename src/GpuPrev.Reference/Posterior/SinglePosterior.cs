using MathNet.Numerics;

namespace GpuPrev.Reference;

/// <summary>
/// Flor's model without MCMC: Se and Sp are summed or integrated out, and the prevalence's density is tabulated.
/// </summary>
internal static class SinglePosterior
{
    private const double MostMixtureTerms = 4e6;

    public static Distribution Compute(
        double x,
        double n,
        ScaledBeta se,
        ScaledBeta sp,
        ScaledBeta prior,
        double infected,
        int poolSize
    )
    {
        Func<double, double, double> logLikelihood = LogLikelihood(x, n, se, sp);
        double OfPrevalence(double value, double complement)
        {
            double share = poolSize == 1 ? value : PoolShare.At(value, poolSize);
            return logLikelihood(share, Math.Pow(complement, poolSize));
        }

        return Compute(OfPrevalence, prior, infected);
    }

    /// <summary>From the likelihood of a prevalence and its complement.</summary>
    public static Distribution Compute(Func<double, double, double> logLikelihood, ScaledBeta prior, double infected)
    {
        if (infected == 0)
        {
            return new(1, [0, 0], [0]);
        }

        return Tabulate(
            logit =>
                Math.Log(infected)
                + prior.LogDensity(logit)
                + logLikelihood(prior.ValueAt(logit), prior.ComplementAt(logit)),
            prior,
            infected < 1 ? Math.Log(1 - infected) + logLikelihood(0, 1) : double.NegativeInfinity
        );
    }

    /// <summary>
    /// The likelihood of a share of true positives and its complement, without the binomial coefficient.
    /// </summary>
    public static Func<double, double, double> LogLikelihood(double x, double n, ScaledBeta se, ScaledBeta sp)
    {
        bool areWhole = double.IsInteger(x) && double.IsInteger(n);
        if (areWhole && se.IsPlainBeta && sp.IsPlainBeta && n <= 20_000 && (x + 1.0) * (n - x + 1) <= MostMixtureTerms)
        {
            double[] logWeights = MixtureWeights((int)x, (int)(n - x), se, sp);
            return (diseased, healthy) =>
                LogSum(
                    Enumerable
                        .Range(0, logWeights.Length)
                        .Select(cases =>
                            logWeights[cases]
                            + ScaledBeta.TimesLog(cases, diseased)
                            + ScaledBeta.TimesLog(n - cases, healthy)
                        )
                        .ToArray()
                );
        }

        return (diseased, healthy) =>
            se.LogExpectation(
                (truePositive, falseNegative) =>
                    sp.LogExpectation(
                        (trueNegative, falsePositive) =>
                            ScaledBeta.TimesLog(x, (diseased * truePositive) + (healthy * falsePositive))
                            + ScaledBeta.TimesLog(n - x, (diseased * falseNegative) + (healthy * trueNegative))
                    )
            );
    }

    public static double LogSum(double[] logs)
    {
        double top = logs.Max();
        return double.IsNegativeInfinity(top) ? top : top + Math.Log(logs.Sum(log => Math.Exp(log - top)));
    }

    /// <summary>
    /// Expands the likelihood over the true positives and false negatives, where Se and Sp integrate to Beta functions.
    /// </summary>
    private static double[] MixtureWeights(int positive, int negative, ScaledBeta se, ScaledBeta sp)
    {
        int n = positive + negative;
        double[] Rising(double shape) =>
            [
                .. Enumerable
                    .Range(0, n + 1)
                    .Select(count => SpecialFunctions.GammaLn(shape + count) - SpecialFunctions.GammaLn(shape)),
            ];
        double[] truePositive = Rising(se.A);
        double[] falseNegative = Rising(se.B);
        double[] diseased = Rising(se.A + se.B);
        double[] trueNegative = Rising(sp.A);
        double[] falsePositive = Rising(sp.B);
        double[] healthy = Rising(sp.A + sp.B);
        double[] factorial = Rising(1);
        double Term(int truePositives, int falseNegatives) =>
            factorial[positive]
            - factorial[truePositives]
            - factorial[positive - truePositives]
            + factorial[negative]
            - factorial[falseNegatives]
            - factorial[negative - falseNegatives]
            + truePositive[truePositives]
            + falseNegative[falseNegatives]
            - diseased[truePositives + falseNegatives]
            + falsePositive[positive - truePositives]
            + trueNegative[negative - falseNegatives]
            - healthy[n - truePositives - falseNegatives];
        return
        [
            .. Enumerable
                .Range(0, n + 1)
                .Select(cases =>
                {
                    int fewest = Math.Max(0, cases - negative);
                    return LogSum([
                        .. Enumerable
                            .Range(fewest, Math.Min(positive, cases) - fewest + 1)
                            .Select(truePositives => Term(truePositives, cases - truePositives)),
                    ]);
                }),
        ];
    }

    /// <summary>
    /// Halves each range of the logit until a parabola fits its log density, then cuts the parabolas into small
    /// pieces.
    /// </summary>
    private static Distribution Tabulate(Func<double, double> logDensity, ScaledBeta prior, double logZero)
    {
        var known = new Dictionary<double, double>();
        double At(double logit)
        {
            if (!known.TryGetValue(logit, out double value))
            {
                value = Math.Max(logDensity(logit), -1e300);
                known[logit] = value;
            }

            return value;
        }

        List<double> grid = [.. Enumerable.Range(-28, 57).Select(step => Math.Sinh(step / 7.0) * 1.5)];
        for (double far = 60; far < 40 / Math.Min(prior.A, prior.B); far *= 1.5)
        {
            grid = [-far, .. grid, far];
        }

        foreach (
            int knot in Enumerable
                .Range(1, grid.Count - 2)
                .Where(knot => At(grid[knot]) >= Math.Max(At(grid[knot - 1]), At(grid[knot + 1])))
                .ToArray()
        )
        {
            grid.Add(Quadrature.Peak(At, grid[knot - 1], grid[knot + 1]).Position);
        }

        grid = [.. grid.Distinct().Order()];
        double top = known.Values.Max();
        List<double> edges = [prior.Low];
        List<double> weights = [];
        void Cover(double from, double to)
        {
            double middle = (from + to) / 2;
            double slope = At(to) - At(from);
            double bulge = At(middle) - ((At(from) + At(to)) / 2);
            double Parabola(double t) => At(from) + (slope * t) + (4 * bulge * t * (1 - t));
            double depth = top - Math.Max(At(middle), Math.Max(At(from), At(to)));
            bool isNegligible = depth > 36;
            if (
                !isNegligible
                && to - from > 1e-10
                && (
                    Math.Abs(bulge) > 0.5
                    || Math.Abs(At((from + middle) / 2) - Parabola(0.25)) > Math.Min(5e-4 * Math.Exp(depth / 2), 0.3)
                )
            )
            {
                Cover(from, middle);
                Cover(middle, to);
                return;
            }

            const int Pieces = 256;
            for (int piece = 0; piece < Pieces; piece++)
            {
                edges.Add(prior.ValueAt(from + ((to - from) * (piece + 1) / Pieces)));
                weights.Add(
                    isNegligible
                        ? 0
                        : Math.Exp(Parabola((piece + 0.5) / Pieces) - Math.Max(top, logZero)) * (to - from) / Pieces
                );
            }
        }

        for (int knot = 1; knot < grid.Count; knot++)
        {
            Cover(grid[knot - 1], grid[knot]);
        }

        return new(Math.Exp(logZero - Math.Max(top, logZero)), edges, weights);
    }
}
