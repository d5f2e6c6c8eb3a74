using GpuPrev.Kernels.Hamiltonian;
using MathNet.Numerics.LinearAlgebra;

namespace GpuPrev.Inference;

/// <summary>An arrowhead precision matrix: [diagonal, coupling; coupling', dense].</summary>
internal sealed record Curvature(double[] Diagonal, Matrix<double> Coupling, Matrix<double> Dense)
{
    public static Curvature OfDense(Matrix<double> dense) =>
        new([], Matrix<double>.Build.Dense(0, dense.ColumnCount), dense);

    /// <summary>
    /// From a Hessian that need not be definite. Each curvature loses its sign, and is raised to at least
    /// <paramref name="least"/>.
    /// </summary>
    public static Curvature Convex(double[] diagonal, Matrix<double> coupling, Matrix<double> dense, double least)
    {
        double Raised(double curvature) => Math.Max(Math.Abs(curvature), least);

        var raised = new Curvature(Array.ConvertAll(diagonal, Raised), coupling, dense);
        Matrix<double> explained = coupling.TransposeThisAndMultiply(
            raised.MapCoupling((row, _, value) => value / raised.Diagonal[row])
        );
        Matrix<double> marginal = dense - explained;
        MathNet.Numerics.LinearAlgebra.Factorization.Evd<double> parts = ((marginal + marginal.Transpose()) / 2).Evd(
            Symmetricity.Symmetric
        );
        Matrix<double> values = Matrix<double>.Build.DenseOfDiagonalArray([
            .. parts.EigenValues.Select(value => Raised(value.Real)),
        ]);
        return raised with
        {
            Dense = explained + (parts.EigenVectors * values).TransposeAndMultiply(parts.EigenVectors),
        };
    }

    public Metric MetricAt(int offset) => new(offset, Diagonal.Length, Dense.RowCount);

    public double OnDiagonal(int coordinate) =>
        coordinate < Diagonal.Length
            ? Diagonal[coordinate]
            : Dense[coordinate - Diagonal.Length, coordinate - Diagonal.Length];

    public void AddToDiagonal(int coordinate, double precision)
    {
        if (coordinate < Diagonal.Length)
        {
            Diagonal[coordinate] += precision;
        }
        else
        {
            Dense[coordinate - Diagonal.Length, coordinate - Diagonal.Length] += precision;
        }
    }

    /// <summary>Adds the precision of a weighted sum of dense coordinates.</summary>
    public void AddSquare(double precision, (int Coordinate, double Weight)[] sum)
    {
        foreach ((int row, double left) in sum)
        {
            foreach ((int column, double right) in sum)
            {
                Dense[row - Diagonal.Length, column - Diagonal.Length] += precision * left * right;
            }
        }
    }

    /// <summary>For coordinates in units of these sizes.</summary>
    public Curvature Scaled(double[] units) =>
        new(
            [.. Diagonal.Select((precision, row) => precision * units[row] * units[row])],
            MapCoupling((row, column, value) => value * units[row] * units[Diagonal.Length + column]),
            Dense.MapIndexed(
                (row, column, value) => value * units[Diagonal.Length + row] * units[Diagonal.Length + column]
            )
        );

    /// <summary>
    /// How the first coordinates move with a later, dense one, when that is held and the rest are too.
    /// </summary>
    public double[] Response(int count, int to)
    {
        int dense = count - Diagonal.Length;
        int column = to - Diagonal.Length;
        Matrix<double> slopes = MapCoupling((row, _, value) => -value / Diagonal[row]);
        Matrix<double> marginal = Marginal(slopes);
        double[] ofDense =
            dense == 0
                ? []
                : [.. marginal.SubMatrix(0, dense, 0, dense).Cholesky().Solve(-marginal.Column(column, 0, dense))];
        double OfSeparate(int row) =>
            slopes[row, column] + ofDense.Select((move, place) => move * slopes[row, place]).Sum();
        return [.. Enumerable.Range(0, Diagonal.Length).Select(OfSeparate), .. ofDense];
    }

    /// <summary>The numbers of a <see cref="Metric"/> whose covariance is this matrix's inverse.</summary>
    public double[] ToMetric()
    {
        Matrix<double> slopes = MapCoupling((row, _, value) => -value / Diagonal[row]);
        Matrix<double> root = Marginal(slopes).Cholesky().Factor.Transpose().Inverse();
        return
        [
            .. Diagonal.Select(precision => 1 / Math.Sqrt(precision)),
            .. slopes.ToRowMajorArray(),
            .. root.ToRowMajorArray(),
        ];
    }

    /// <summary>
    /// The dense coordinates' own precision, which is the Schur complement. A little is added for its rounding.
    /// </summary>
    private Matrix<double> Marginal(Matrix<double> slopes)
    {
        const double Ridge = 1e-11;
        Matrix<double> marginal = Dense + Coupling.TransposeThisAndMultiply(slopes);
        marginal.SetDiagonal(marginal.Diagonal() + (Ridge * Dense.Diagonal()));
        return marginal;
    }

    /// <summary>The library cannot map a matrix with no rows.</summary>
    private Matrix<double> MapCoupling(Func<int, int, double, double> map) =>
        Diagonal.Length == 0 ? Coupling : Coupling.MapIndexed(map);
}
