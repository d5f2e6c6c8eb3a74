using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace GpuPrev.Reference;

/// <summary>
/// A multivariate t with four degrees of freedom, whose scale matrix is root · rootᵀ for a lower triangular root.
/// </summary>
internal sealed class StudentT(Vector<double> centre, Matrix<double> root)
{
    private const double Freedom = 4;

    private readonly Matrix<double> _inverseRoot = root.Inverse();

    private readonly double _logConstant =
        SpecialFunctions.GammaLn((Freedom + centre.Count) / 2)
        - SpecialFunctions.GammaLn(Freedom / 2)
        - (centre.Count / 2.0 * Math.Log(Freedom * Math.PI))
        - root.Diagonal().Sum(Math.Log);

    public Matrix<double> Root => root;

    /// <summary>
    /// With the mean and covariance of some points; <paramref name="floor"/> is added to the covariance.
    /// </summary>
    public static StudentT Fit(IReadOnlyList<Vector<double>> points, Matrix<double> floor)
    {
        Vector<double> mean = points.Aggregate((sum, point) => sum + point) / points.Count;
        Matrix<double> squares = points
            .Select(point => (point - mean).OuterProduct(point - mean))
            .Aggregate((sum, square) => sum + square);
        return new(mean, ((squares / points.Count) + floor).Cholesky().Factor);
    }

    public static Vector<double> Normals(int count, Random random) =>
        Vector<double>.Build.Dense(count, _ => Normal.Sample(random, 0, 1));

    public Vector<double> Draw(Random random) =>
        centre + (root * Normals(centre.Count, random) * Math.Sqrt(Freedom / ChiSquared.Sample(random, Freedom)));

    public double LogDensity(Vector<double> point)
    {
        Vector<double> standard = _inverseRoot * (point - centre);
        return _logConstant - ((Freedom + centre.Count) / 2 * Math.Log(1 + (standard.DotProduct(standard) / Freedom)));
    }
}
