using GpuPrev.Kernels.Hamiltonian;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace GpuPrev.Inference;

/// <summary>An arrowhead precision matrix: [diagonal, coupling; coupling', dense].</summary>
internal sealed record Curvature(double[] Diagonal, Matrix<double> Coupling, Matrix<double> Dense)
{
    /// <summary>How much faster than the separate coordinates the dense ones are to move.</summary>
    public double DenseSpeed { get; init; } = 1;

    public static Curvature OfDense(Matrix<double> dense) =>
        new([], Matrix<double>.Build.Dense(0, dense.ColumnCount), dense);

    /// <summary>
    /// From a Hessian that need not be definite. Each curvature loses its sign, and is raised to at least
    /// <paramref name="least"/>.
    /// </summary>
    public static Curvature Convex(double[] diagonal, Matrix<double> coupling, Matrix<double> dense, double least)
    {
        var raised = new Curvature(
            Array.ConvertAll(diagonal, curvature => Math.Max(Math.Abs(curvature), least)),
            coupling,
            dense
        );
        Matrix<double> explained = coupling.TransposeThisAndMultiply(
            raised.MapCoupling((row, _, value) => value / raised.Diagonal[row])
        );
        return raised with { Dense = explained + Raised(dense - explained, least) };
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

    /// <summary>For any coordinate, and a dense one.</summary>
    public void AddShared(int one, int other, double precision)
    {
        if (one < Diagonal.Length)
        {
            Coupling[one, other - Diagonal.Length] += precision;
            return;
        }

        Dense[one - Diagonal.Length, other - Diagonal.Length] += precision;
        Dense[other - Diagonal.Length, one - Diagonal.Length] += precision;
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

    /// <summary>Changes some neighbouring coordinates for others, which are standard normal given all the rest.</summary>
    /// <param name="first">The first of them.</param>
    /// <param name="count">How many they are.</param>
    /// <param name="transposed">Takes derivatives by the old ones to those by the new.</param>
    public void Standardise(int first, int count, Func<double[], double[]> transposed)
    {
        Vector<double> Changed(Vector<double> shared) =>
            shared.AbsoluteMaximum() > 0 ? Vector<double>.Build.Dense(transposed(shared.ToArray())) : shared;

        int own = first - Diagonal.Length;
        Matrix<double> rows = own < 0 ? Coupling : Dense;
        int firstRow = own < 0 ? first : own;
        for (int column = 0; column < Dense.ColumnCount; column++)
        {
            bool isOwn = own >= 0 && column >= own && column < own + count;
            Vector<double> shared = isOwn
                ? Vector<double>.Build.Dense(count)
                : Changed(rows.Column(column, firstRow, count));
            rows.SetColumn(column, firstRow, count, shared);
            if (own >= 0)
            {
                Dense.SetRow(column, own, count, shared);
            }
        }

        for (int row = 0; own >= 0 && row < Diagonal.Length; row++)
        {
            Coupling.SetRow(row, own, count, Changed(Coupling.Row(row, own, count)));
        }

        for (int coordinate = first; coordinate < first + count; coordinate++)
        {
            AddToDiagonal(coordinate, 1 - OnDiagonal(coordinate));
        }
    }

    /// <summary>
    /// Changes some standard normal coordinates for their distances from their means given some dense ones, which then have the
    /// precision that is left when those are integrated out.
    /// </summary>
    public void Condition(int first, int count, int[] parents)
    {
        int own = first - Diagonal.Length;
        Matrix<double> shared =
            own < 0
                ? Coupling.SubMatrix(first, count, 0, Dense.ColumnCount)
                : Dense.SubMatrix(own, count, 0, Dense.ColumnCount);
        HashSet<int> ofParents = [.. parents.Select(parent => parent - Diagonal.Length)];
        foreach (int parent in ofParents)
        {
            Vector<double> explained = shared.TransposeThisAndMultiply(shared.Column(parent));
            for (int other = 0; other < Dense.ColumnCount; other++)
            {
                Dense[parent, other] -= explained[other];
                Dense[other, parent] -= ofParents.Contains(other) ? 0 : explained[other];
            }

            for (int row = 0; own < 0 && row < count; row++)
            {
                Coupling[first + row, parent] = 0;
            }
        }
    }

    /// <summary>Leaves two sets of coordinates sharing nothing through their means. It needs one of them to be dense.</summary>
    public void SeparateMeans(int[] one, int[] other)
    {
        (int[] rows, int[] columns) = one[0] < other[0] ? (one, other) : (other, one);
        if (columns[0] < Diagonal.Length)
        {
            return;
        }

        double Shared(int row, int column) =>
            row < Diagonal.Length
                ? Coupling[row, column - Diagonal.Length]
                : Dense[row - Diagonal.Length, column - Diagonal.Length];

        double[] ofRows = Array.ConvertAll(rows, row => columns.Sum(column => Shared(row, column)));
        double[] ofColumns = Array.ConvertAll(columns, column => rows.Sum(row => Shared(row, column)));
        double total = ofRows.Sum();
        foreach ((int row, double ofRow) in rows.Zip(ofRows).Where(_ => total > 0))
        {
            foreach ((int column, double ofColumn) in columns.Zip(ofColumns))
            {
                AddShared(row, column, -ofRow * ofColumn / total);
            }
        }
    }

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
                : [.. Factored(marginal.SubMatrix(0, dense, 0, dense)).Solve(-marginal.Column(column, 0, dense))];
        double OfSeparate(int row) =>
            slopes[row, column] + ofDense.Select((move, place) => move * slopes[row, place]).Sum();
        return [.. Enumerable.Range(0, Diagonal.Length).Select(OfSeparate), .. ofDense];
    }

    /// <summary>The numbers of a <see cref="Metric"/> whose covariance is this matrix's inverse.</summary>
    public double[] ToMetric()
    {
        Matrix<double> slopes = MapCoupling((row, _, value) => -value / Diagonal[row]);
        Matrix<double> root = Factored(Marginal(slopes)).Factor.Transpose().Inverse() * DenseSpeed;
        return
        [
            .. Diagonal.Select(precision => 1 / Math.Sqrt(precision)),
            .. slopes.ToColumnMajorArray(),
            .. root.ToRowMajorArray(),
        ];
    }

    private static Matrix<double> Raised(Matrix<double> precision, double least)
    {
        Evd<double> parts = ((precision + precision.Transpose()) / 2).Evd(Symmetricity.Symmetric);
        Matrix<double> values = Matrix<double>.Build.DenseOfDiagonalArray([
            .. parts.EigenValues.Select(value => Math.Max(Math.Abs(value.Real), least)),
        ]);
        return (parts.EigenVectors * values).TransposeAndMultiply(parts.EigenVectors);
    }

    /// <summary>A field's factor is approximate, so what it leaves to the dense coordinates may not quite be definite.</summary>
    private static Cholesky<double> Factored(Matrix<double> precision)
    {
        const double LeastCurvature = 1e-3;
        try
        {
            return precision.Cholesky();
        }
        catch (ArgumentException)
        {
            return Raised(precision, LeastCurvature).Cholesky();
        }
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
