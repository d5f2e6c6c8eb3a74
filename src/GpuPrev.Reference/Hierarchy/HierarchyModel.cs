using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace GpuPrev.Reference;

/// <summary>The shared parameters of a hierarchy.</summary>
internal sealed record HierarchyValues(double Mu, double Psi, double Se, double Sp, double Infected);

/// <summary>
/// A hierarchy's priors and data. Its coordinates are log psi and the others' logits, in the order of
/// <see cref="HierarchyValues"/>.
/// </summary>
/// <param name="Mu">The prior of mu.</param>
/// <param name="Psi">The shape and rate of psi's Gamma prior, or null for the default prior.</param>
/// <param name="Se">The prior of the sensitivity.</param>
/// <param name="Sp">The prior of the specificity.</param>
/// <param name="Infected">The prior of the share infected.</param>
/// <param name="Groups">The data.</param>
internal sealed record HierarchyModel(
    ScaledBeta Mu,
    (double Shape, double Rate)? Psi,
    ScaledBeta Se,
    ScaledBeta Sp,
    ScaledBeta Infected,
    (long Positive, long Tested, int Copies)[] Groups
)
{
    private readonly double _count = Groups.Sum(group => (double)group.Copies);
    private readonly double _tested = Groups.Sum(group => (double)group.Tested * group.Copies);

    public int PoolSize { get; init; } = 1;

    /// <summary>
    /// A group's prevalences and their joint masses with its data: zero, and then a grid that widens away from the
    /// peak.
    /// </summary>
    public (double[] Values, double[] LogMasses) Conditional(
        HierarchyValues shared,
        long positive,
        long tested,
        double shift
    )
    {
        const double Step = 0.1;
        var prior = new ScaledBeta(shared.Mu * shared.Psi, (1 - shared.Mu) * shared.Psi, 0, 1);
        double LogLikelihood(double diseased, double healthy) =>
            PoolSize == 1
                ? OfTests(diseased, healthy)
                : OfTests(
                    diseased < 1e-8 ? PoolSize * diseased : 1 - Math.Pow(healthy, PoolSize),
                    Math.Pow(healthy, PoolSize)
                );
        double OfTests(double diseased, double healthy) =>
            ScaledBeta.TimesLog(positive, (diseased * shared.Se) + (healthy * (1 - shared.Sp)))
            + ScaledBeta.TimesLog(tested - positive, (diseased * (1 - shared.Se)) + (healthy * shared.Sp));
        double LogDensity(double logit) =>
            prior.LogDensity(logit) + LogLikelihood(prior.ValueAt(logit), prior.ComplementAt(logit));

        (double peak, double top, double width) = Quadrature.Peak(
            logit => LogDensity(logit) - (Math.Abs(logit) / 2),
            -40,
            40
        );
        double logNegligible = top + Math.Log(width) - 20 + Math.Log(Math.Min(Math.Min(prior.A, prior.B), 1));
        List<double> values = [0];
        List<double> logMasses = [Math.Log(1 - shared.Infected) + LogLikelihood(0, 1)];
        foreach (int direction in (int[])[-1, 1])
        {
            double logMass;
            double t = Step * (direction > 0 ? shift : shift - 1);
            do
            {
                double logit = peak + (2 * width * Math.Sinh(t));
                logMass = LogDensity(logit) + Math.Log(2 * width * Math.Cosh(t) * Step);
                values.Add(Math.Max(prior.ValueAt(logit), 1e-300));
                logMasses.Add(Math.Log(shared.Infected) + logMass);
                t += direction * Step;
            } while (Math.Abs(t) < 60 && logMass > logNegligible);
        }

        return ([.. values], [.. logMasses]);
    }

    public HierarchyValues ValuesAt(Vector<double> at)
    {
        double highestPsi = Psi is null ? Math.Clamp(100 * _tested * PoolSize, 1e4, 1e12) : 1e12;
        return new(
            Mu.ValueAt(at[0]),
            Math.Min(Math.Exp(at[1]), highestPsi),
            Se.ValueAt(at[2]),
            Sp.ValueAt(at[3]),
            Infected.ValueAt(at[4])
        );
    }

    /// <summary>A known parameter keeps a coordinate, with a logistic density and no effect.</summary>
    public double LogPosterior(Vector<double> at, bool isRegionFree)
    {
        HierarchyValues values = ValuesAt(at);
        if (values.Se + values.Sp <= 1 || !(Math.Min(values.Mu, 1 - values.Mu) * values.Psi > 1e-22))
        {
            return double.NegativeInfinity;
        }

        double logPrior =
            Mu.LogDensity(at[0])
            + LogDensityOfLogPsi(at[1], values)
            + Se.LogDensity(at[2])
            + Sp.LogDensity(at[3])
            + Infected.LogDensity(at[4]);
        if (!(logPrior > -1e5))
        {
            return double.NegativeInfinity;
        }

        double IfFree(long positive, long tested) =>
            ScaledBeta.TimesLog(positive, 1 - values.Sp) + ScaledBeta.TimesLog(tested - positive, values.Sp);
        double IfNotFree(long positive, long tested) =>
            SinglePosterior.LogSum(Conditional(values, positive, tested, 0.5).LogMasses);
        return logPrior
            + Groups.Sum(group =>
                group.Copies
                * (isRegionFree ? IfFree(group.Positive, group.Tested) : IfNotFree(group.Positive, group.Tested))
            );
    }

    /// <summary>
    /// One point for each way to explain the data: the priors' centre; identical groups; only false positives; only
    /// false negatives.
    /// </summary>
    public IEnumerable<Vector<double>> Starts()
    {
        static double Centre(ScaledBeta prior) => Math.Log(prior.A / prior.B);
        static double Nearest(ScaledBeta prior, double value) =>
            prior.IsKnown
                ? 0
                : SpecialFunctions.Logit(Math.Clamp((value - prior.Low) / (prior.High - prior.Low), 1e-6, 1 - 1e-6));

        (double se, double sp) =
            Se.ValueAt(Centre(Se)) + Sp.ValueAt(Centre(Sp)) > 1 ? (Centre(Se), Centre(Sp)) : (4, 4);
        double apparent = (Groups.Sum(group => (double)group.Positive * group.Copies) + 0.5) / (_tested + 1);
        double corrected = (apparent + Sp.ValueAt(sp) - 1) / (Se.ValueAt(se) + Sp.ValueAt(sp) - 1);
        corrected = 1 - Math.Pow(Math.Max(1 - corrected, 0), 1.0 / PoolSize);
        double usualLogPsi = Psi is var (shape, rate) ? Math.Log(shape / rate) : 3;
        double rare = Math.Log(1 / (_count + 1));
        double[][] starts =
        [
            [Centre(Mu), usualLogPsi, se, sp, Centre(Infected)],
            [Nearest(Mu, corrected), Psi is null ? Math.Log(_tested + 1) : usualLogPsi, se, sp, -rare],
            [rare, -1, se, Nearest(Sp, 1 - apparent), rare],
            [-rare, -1, Nearest(Se, apparent), sp, -rare],
        ];
        return starts.Select(Vector<double>.Build.Dense);
    }

    private double LogDensityOfLogPsi(double logPsi, HierarchyValues values) =>
        new PsiPrior(Psi, MeanSize: _count > 0 ? _tested / _count : 1, PoolSize).LogDensityOfLog(
            logPsi,
            values.Mu,
            values.Se,
            values.Sp
        );
}
