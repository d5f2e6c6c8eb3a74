using GpuPrev.Kernels.Multitest;
using MathNet.Numerics.LinearAlgebra;
using static GpuPrev.Kernels.Multitest.MultitestLayout;

namespace GpuPrev.Multitest;

/// <summary>
/// What the data alone can tell of the tests' unknown parameters: their Fisher information, with each population's
/// prevalence profiled out. A direction with none is one that no amount of such data would settle (Jones and others,
/// 2010).
/// </summary>
internal sealed class Identification
{
    private readonly MultitestProblem _problem;
    private readonly Matrix<double> _information;

    /// <summary>Each parameter's information if the prevalences were known.</summary>
    private readonly double[] _sizes;

    /// <param name="problem">The problem.</param>
    /// <param name="values">The point at which to take it.</param>
    public Identification(MultitestProblem problem, double[] values)
    {
        _problem = problem;
        Unknowns = UnknownsOf(problem);
        _information = Matrix<double>.Build.Dense(Unknowns.Length, Unknowns.Length);
        _sizes = new double[Unknowns.Length];
        Dictionary<Pattern, (double[] Diseased, double[] Healthy)> known = [];
        (double[] Diseased, double[] Healthy) ChancesOf(Pattern pattern) =>
            known.TryGetValue(pattern, out (double[], double[]) found)
                ? found
                : known[pattern] = (
                    ChanceAndSlopes(pattern, Diseased, values),
                    ChanceAndSlopes(pattern, Healthy, values)
                );

        var expected = new ExpectedPatterns(problem, [values]);
        for (int population = 0; population < problem.Sampled.Length; population++)
        {
            Add(values[population], expected.Of(population).Select(each => (each.Value, ChancesOf(each.Key))));
        }
    }

    /// <summary>The variables that are neither a prevalence nor known exactly.</summary>
    public int[] Unknowns { get; }

    /// <summary>How many directions have no information.</summary>
    public int Shortfall =>
        Unknowns.Length == 0
            ? 0
            : _information
                .MapIndexed(
                    (row, column, value) => value / Math.Sqrt(Math.Max(_sizes[row] * _sizes[column], 1e-200)),
                    Zeros.Include
                )
                .Evd(Symmetricity.Symmetric)
                .EigenValues.Count(value => value.Real < 1e-9);

    /// <summary>At a point with nothing special about it, so that only the design matters.</summary>
    public static Identification OfDesign(MultitestProblem problem)
    {
        const double GoldenRatio = 0.6180339887498949;
        MultitestLayout layout = problem.Layout;
        double[] values = [.. Enumerable.Range(1, layout.Variables).Select(place => place * GoldenRatio % 1)];
        for (int variable = 0; variable < values.Length; variable++)
        {
            (double low, double high) = variable switch
            {
                _ when variable < layout.Populations => (0.1, 0.9),
                _ when variable < layout.Covariance(0, Diseased) => (0.7, 0.9),
                _ => (0.01, 0.03),
            };
            values[variable] = double.Lerp(low, high, values[variable]);
        }

        foreach (TestFigure known in problem.Accuracies.Where(each => each.Prior.IsExact))
        {
            values[known.Variable] = known.Prior.Value;
        }

        int[] unknowns = UnknownsOf(problem);
        foreach (int variable in Enumerable.Range(layout.Covariance(0, Diseased), Classes * layout.Pairs))
        {
            values[variable] = unknowns.Contains(variable) ? values[variable] * 0.01 : 0;
        }

        return new(problem, values);
    }

    /// <summary>
    /// For each unknown, the share of its prior's variance that would be left if the posterior were normal, with all
    /// the priors as vague as a flat one.
    /// </summary>
    public double[] SharesLeft()
    {
        const double FlatVariance = 1.0 / 12;
        Matrix<double> precision = (_information * FlatVariance) + Matrix<double>.Build.DenseIdentity(Unknowns.Length);
        return Unknowns.Length == 0 ? [] : [.. precision.Inverse().Diagonal()];
    }

    /// <summary>
    /// How many of the tests' parameters are, in effect, fitted to the data rather than given by their priors.
    /// </summary>
    public double FittedParameters()
    {
        var variances = _problem.Accuracies.ToDictionary(each => each.Variable, each => each.Prior.PriorVariance);
        Matrix<double> priors = Matrix<double>.Build.DenseOfDiagonalArray(
            Array.ConvertAll(Unknowns, variable => 1 / variances.GetValueOrDefault(variable, 1e-3))
        );
        return Unknowns.Length == 0 ? 0 : (_information + priors).Solve(_information).Trace();
    }

    /// <summary>A test that never errs in a class has no covariance there.</summary>
    private static int[] UnknownsOf(MultitestProblem problem) =>
        [
            .. problem.Accuracies.Where(each => !each.Prior.IsExact).Select(each => each.Variable),
            .. from pair in problem.Pairs.Index()
            from health in Enumerable.Range(0, Classes)
            where problem.PriorOf(pair.Item.First, health).Low < 1 && problem.PriorOf(pair.Item.Second, health).Low < 1
            select problem.Layout.Covariance(pair.Index, health),
        ];

    /// <summary>
    /// A chance is linear in each variable, so a step of one gives its slope exactly. The chance comes last.
    /// </summary>
    private double[] ChanceAndSlopes(Pattern pattern, int health, double[] values)
    {
        double chance = _problem.Chance(pattern, health, values);
        double SlopeIn(int variable)
        {
            double[] moved = [.. values];
            moved[variable]++;
            return _problem.Chance(pattern, health, moved) - chance;
        }

        return [.. Unknowns.Select(SlopeIn), chance];
    }

    private void Add(
        double prevalence,
        IEnumerable<(double Subjects, (double[] Diseased, double[] Healthy) Chances)> patterns
    )
    {
        int count = Unknowns.Length;
        double[,] sums = new double[count + 1, count + 1];
        foreach ((double subjects, (double[] diseased, double[] healthy)) in patterns.Where(each => each.Subjects > 0))
        {
            double[] slopes =
            [
                .. healthy.Zip(diseased, (ofHealthy, ofDiseased) => double.Lerp(ofHealthy, ofDiseased, prevalence)),
            ];
            double weight = subjects / (slopes[count] * slopes[count]);
            slopes[count] = diseased[count] - healthy[count];
            for (int row = 0; row <= count; row++)
            {
                for (int column = 0; column <= count; column++)
                {
                    sums[row, column] += weight * slopes[row] * slopes[column];
                }
            }
        }

        for (int row = 0; row < count; row++)
        {
            _sizes[row] += sums[row, row];
            for (int column = 0; column < count; column++)
            {
                _information[row, column] +=
                    sums[row, column] - (sums[row, count] * sums[column, count] / Math.Max(sums[count, count], 1e-200));
            }
        }
    }
}
