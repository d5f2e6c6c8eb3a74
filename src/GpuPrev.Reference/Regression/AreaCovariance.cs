using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using MathNet.Numerics.Statistics;

namespace GpuPrev.Reference;

/// <summary>
/// BYM2's effects are normal, with the covariance σ² (φ G + (1 - φ) I). G is the generalised inverse of the map's Laplacian,
/// scaled in each connected part, and 1 on an island. This holds G's eigenvectors, densely.
/// </summary>
internal sealed class AreaCovariance
{
    private readonly Matrix<double> _vectors;
    private readonly double[] _values;

    public AreaCovariance(int areas, IEnumerable<(int One, int Other)> borders)
    {
        Matrix<double> laplacian = Matrix<double>.Build.Dense(areas, areas);
        foreach ((int one, int other) in borders)
        {
            laplacian[one, other] = laplacian[other, one] = -1;
        }

        laplacian.SetDiagonal(-laplacian.RowSums());
        Evd<double> parts = laplacian.Evd(Symmetricity.Symmetric);
        Matrix<double> WithValues(Func<double, double> map) =>
            parts.EigenVectors
            * Matrix<double>.Build.DenseOfDiagonalArray([.. parts.EigenValues.Select(value => map(value.Real))])
            * parts.EigenVectors.Transpose();

        // The projection on the null space is positive just where two areas are connected.
        const double Zero = 1e-9;
        Matrix<double> inverse = WithValues(value => value > Zero ? 1 / value : 0);
        Matrix<double> connected = WithValues(value => value > Zero ? 0 : 1);
        double[] scales =
        [
            .. Enumerable
                .Range(0, areas)
                .Select(area =>
                    Enumerable
                        .Range(0, areas)
                        .Where(other => connected[area, other] > Zero)
                        .Select(other => inverse[other, other])
                        .GeometricMean()
                ),
        ];
        double Scaled(int one, int other) =>
            laplacian[one, one] == 0 || laplacian[other, other] == 0
                ? (one == other ? 1 : 0)
                : inverse[one, other] / Math.Sqrt(scales[one] * scales[other]);

        Evd<double> scaled = Matrix<double>.Build.Dense(areas, areas, Scaled).Evd(Symmetricity.Symmetric);
        _vectors = scaled.EigenVectors;
        _values = [.. scaled.EigenValues.Select(value => Math.Max(value.Real, 0))];
    }

    /// <summary>The effects' independent components.</summary>
    public double[] Components(double[] effects) =>
        [.. _vectors.TransposeThisAndMultiply(Vector<double>.Build.Dense(effects))];

    public double[] Effects(double[] components) => [.. _vectors * Vector<double>.Build.Dense(components)];

    /// <summary>Each component's sd, over σ.</summary>
    public double[] Deviations(double mixingLogit) =>
        Array.ConvertAll(_values, value =>
            Math.Sqrt(((Math.Exp(mixingLogit) * value) + 1) / (Math.Exp(mixingLogit) + 1))
        );
}
