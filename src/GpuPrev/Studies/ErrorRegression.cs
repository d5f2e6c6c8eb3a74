using MathNet.Numerics.LinearAlgebra;

namespace GpuPrev.Studies;

/// <summary>
/// Least squares of the estimation error on the standardised design variables and their pairwise products. A set's data
/// sets share one row of the design, so the sets' sums give the same fit as the data sets would.
/// </summary>
internal static class ErrorRegression
{
    public static IEnumerable<(string Term, double Coefficient, double StandardError, double RSquared)> Fit(
        StudyTally tally,
        int estimator
    )
    {
        SetTally[] sets = [.. tally.UsedSets];
        var scales = new Moments[StudyDesign.VariableNames.Length];
        foreach (SetTally set in sets)
        {
            foreach ((int variable, double value) in set.Set.Variables.Index())
            {
                scales[variable].Add(value, set.Error[estimator].Weight);
            }
        }

        int[] varying =
        [
            .. Enumerable
                .Range(0, scales.Length)
                .Where(variable =>
                    Array.Exists(sets, set => set.Set.Variables[variable] != sets[0].Set.Variables[variable])
                ),
        ];
        int[][] terms =
        [
            [],
            .. varying.Select(variable => new[] { variable }),
            .. from first in varying from second in varying where first < second select new[] { first, second },
        ];
        double[,] normal = new double[terms.Length, terms.Length];
        double[] moment = new double[terms.Length];
        Moments errors = default;
        foreach (SetTally set in sets)
        {
            double[] values = set.Set.Variables;
            Moments own = set.Error[estimator];
            double[] row = Array.ConvertAll(terms, term =>
                term.Aggregate(1.0, (product, variable) =>
                    product * (values[variable] - scales[variable].Mean) / Math.Sqrt(scales[variable].Variance)
                )
            );
            errors.Weight = errors.Weight + own.Weight;
            errors.Sum = errors.Sum + own.Sum;
            errors.Squares = errors.Squares + own.Squares;
            for (int first = 0; first < row.Length; first++)
            {
                moment[first] += row[first] * own.Sum;
                for (int second = 0; second < row.Length; second++)
                {
                    normal[first, second] += row[first] * row[second] * own.Weight;
                }
            }
        }

        // With too few sets to tell the terms apart there is no fit.
        Matrix<double> matrix = Matrix<double>.Build.DenseOfArray(normal);
        if (sets.Length < terms.Length || !(matrix.ConditionNumber() < 1e10))
        {
            return [];
        }

        Matrix<double> inverse = matrix.Inverse();
        Vector<double> coefficients = inverse * Vector<double>.Build.Dense(moment);
        double residual = Math.Max(errors.Squares - (coefficients * Vector<double>.Build.Dense(moment)), 0);
        return terms.Select(
            (term, position) =>
                (
                    term.Length == 0
                        ? "intercept"
                        : string.Join(':', term.Select(variable => StudyDesign.VariableNames[variable])),
                    coefficients[position],
                    tally.Design.IsExact
                        ? double.NaN
                        : Math.Sqrt(inverse[position, position] * residual / (errors.Weight - terms.Length)),
                    1 - (residual / (errors.Variance * errors.Weight))
                )
        );
    }
}
