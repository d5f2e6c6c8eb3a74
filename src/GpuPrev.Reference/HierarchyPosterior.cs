using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace GpuPrev.Reference;

internal sealed record HierarchyModel(ScaledBeta Mu, double PsiShape, double PsiRate, ScaledBeta Se, ScaledBeta Sp, ScaledBeta Infected, double RegionFree);

/// <summary>The hierarchy by importance sampling, with each group summed out on a fine grid. A random walk finds where to sample.</summary>
internal sealed class HierarchyPosterior
{
    private const int Dimensions = 5;
    private const double Freedom = 4;

    private readonly HierarchyModel _model;
    private readonly (long Positive, long Tested, int Copies)[] _groups;
    private readonly Random _random;
    private readonly CancellationToken _cancellation;
    private readonly (Vector<double> At, bool IsFree, double LogWeight)[] _points;

    public HierarchyPosterior(HierarchyModel model, (long Positive, long Tested, int Copies)[] groups, int effectiveDraws, int seed, CancellationToken cancellation)
    {
        (_model, _groups, _random, _cancellation) = (model, groups, new(seed), cancellation);
        _points = [.. Sample(isFree: false, 1 - model.RegionFree, effectiveDraws), .. model.RegionFree > 0 ? Sample(isFree: true, model.RegionFree, effectiveDraws) : []];
        Weights = Normalised([.. _points.Select(point => point.LogWeight)]);
    }

    public double[] Weights { get; }

    public double EffectiveDraws => Effective(Weights);

    /// <summary>At each point: mu, psi, Se, Sp, the share infected, and the region's mean prevalence.</summary>
    public IEnumerable<double[]> Shared => Enumerable.Range(0, 6).Select(quantity => _points.Select(point =>
    {
        double[] values = Values(point.At);
        return quantity < 5 ? values[quantity] : point.IsFree ? 0 : values[0] * values[4];
    }).ToArray());

    private ScaledBeta?[] Priors => [_model.Mu, null, _model.Se, _model.Sp, _model.Infected];

    public double[] DrawGroup(long positive, long tested) => [.. _points.Select(point =>
    {
        if (point.IsFree)
        {
            return 0;
        }

        (double[] values, double[] logMasses) = Conditional(Values(point.At), positive, tested, _random.NextDouble());
        return values[Categorical.Sample(_random, Normalised(logMasses))];
    })];

    private static double[] Normalised(double[] logs)
    {
        double total = SinglePosterior.LogSum(logs);
        return [.. logs.Select(log => Math.Exp(log - total))];
    }

    private static double Effective(double[] weights) => 1 / weights.Sum(weight => weight * weight);

    /// <summary>A group's prevalences and their joint masses with its data: zero, and then a grid that widens away from the peak.</summary>
    private static (double[] Values, double[] LogMasses) Conditional(double[] shared, long positive, long tested, double shift)
    {
        const double Step = 0.1;
        var prior = new ScaledBeta(shared[0] * shared[1], (1 - shared[0]) * shared[1], 0, 1);
        double LogLikelihood(double sick, double well) => ScaledBeta.TimesLog(positive, (sick * shared[2]) + (well * (1 - shared[3])))
            + ScaledBeta.TimesLog(tested - positive, (sick * (1 - shared[2])) + (well * shared[3]));
        double LogDensity(double logit) => prior.LogDensity(logit) + LogLikelihood(prior.ValueAt(logit), prior.ComplementAt(logit));
        (double peak, double top, double width) = Quadrature.Peak(logit => LogDensity(logit) - (Math.Abs(logit) / 2), -40, 40);
        List<double> values = [0], logMasses = [Math.Log(1 - shared[4]) + LogLikelihood(0, 1)];
        foreach (int direction in (int[])[-1, 1])
        {
            double logMass, t = Step * (direction > 0 ? shift : shift - 1);
            do
            {
                double logit = peak + (2 * width * Math.Sinh(t));
                logMass = LogDensity(logit) + Math.Log(2 * width * Math.Cosh(t) * Step);
                values.Add(Math.Max(prior.ValueAt(logit), 1e-300));
                logMasses.Add(Math.Log(shared[4]) + logMass);
                t += direction * Step;
            }
            while (Math.Abs(t) < 60 && logMass - Math.Log(Math.Min(Math.Min(prior.A, prior.B), 1)) > top + Math.Log(width) - 20);
        }

        return ([.. values], [.. logMasses]);
    }

    private double[] Values(Vector<double> at) => [.. Priors.Select((prior, position) => prior?.ValueAt(at[position]) ?? Math.Exp(at[position]))];

    /// <summary>A known parameter keeps a coordinate, with a logistic density and no effect.</summary>
    private double LogPosterior(Vector<double> at, bool isFree)
    {
        _cancellation.ThrowIfCancellationRequested();
        double[] values = Values(at);
        double log = Priors.Select((prior, position) => prior?.LogDensity(at[position]) ?? (Gamma.PDFLn(_model.PsiShape, _model.PsiRate, values[1]) + at[1])).Sum();
        if (values[2] + values[3] <= 1 || !(Math.Min(values[0], 1 - values[0]) * values[1] > 1e-22) || !(log > -1e5))
        {
            return double.NegativeInfinity;
        }

        return log + _groups.Sum(group => group.Copies * (isFree
            ? ScaledBeta.TimesLog(group.Positive, 1 - values[3]) + ScaledBeta.TimesLog(group.Tested - group.Positive, values[3])
            : SinglePosterior.LogSum(Conditional(values, group.Positive, group.Tested, 0.5).LogMasses)));
    }

    private List<(Vector<double> At, bool IsFree, double LogWeight)> Sample(bool isFree, double priorProbability, int effectiveDraws)
    {
        Vector<double> Normals() => Vector<double>.Build.Dense(Dimensions, _ => Normal.Sample(_random, 0, 1));
        var at = Vector<double>.Build.Dense([.. Priors.Select(prior => prior is null ? Math.Log(_model.PsiShape / _model.PsiRate) : Math.Log(prior.A / prior.B))]);
        (at[2], at[3]) = Values(at) is var start && start[2] + start[3] > 1 ? (at[2], at[3]) : (4, 4);
        Matrix<double> root = Matrix<double>.Build.DenseDiagonal(Dimensions, 0.2);
        Vector<double> centre = at;
        double current = LogPosterior(at, isFree), scale = 1;
        if (double.IsNegativeInfinity(current))
        {
            return [];
        }

        // Adaptive Metropolis (Haario and others, 2001), in rounds that each learn from the last.
        foreach (int length in (int[])[300, 300, 500, 900, 2000])
        {
            List<Vector<double>> path = [];
            for (int step = 0; step < length; step++)
            {
                Vector<double> next = at + (scale * (root * Normals()));
                double proposed = LogPosterior(next, isFree);
                bool accepts = Math.Log(_random.NextDouble()) < proposed - current;
                (at, current, scale) = accepts ? (next, proposed, scale * 1.06) : (at, current, scale / 1.02);
                path.Add(at);
            }

            centre = path.Aggregate((sum, each) => sum + each) / length;
            Matrix<double> covariance = path.Select(each => (each - centre).OuterProduct(each - centre)).Aggregate((sum, each) => sum + each) / length;
            (root, scale) = ((covariance + (0.02 * scale * scale * root * root.Transpose())).Cholesky().Factor, 1);
        }

        double logConstant = SpecialFunctions.GammaLn((Freedom + Dimensions) / 2) - SpecialFunctions.GammaLn(Freedom / 2) - (Dimensions / 2.0 * Math.Log(Freedom * Math.PI)) - Math.Log(root.Determinant());
        List<(Vector<double> At, double LogWeight)> points = [];
        do
        {
            for (int draw = 0; draw < Math.Max(effectiveDraws / 2, 500); draw++)
            {
                Vector<double> standard = Normals() * Math.Sqrt(Freedom / ChiSquared.Sample(_random, Freedom)), point = centre + (root * standard);
                points.Add((point, LogPosterior(point, isFree) - logConstant + ((Freedom + Dimensions) / 2 * Math.Log(1 + (standard.DotProduct(standard) / Freedom)))));
            }
        }
        while (Effective(Normalised([.. points.Select(point => point.LogWeight)])) < effectiveDraws && points.Count < 100 * Math.Max(effectiveDraws, 1000));

        return [.. points.Where(point => double.IsFinite(point.LogWeight)).Select(point => (point.At, isFree, point.LogWeight + Math.Log(priorProbability / points.Count)))];
    }
}
