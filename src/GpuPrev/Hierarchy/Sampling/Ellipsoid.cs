using System.Runtime.CompilerServices;

namespace GpuPrev.Hierarchy.Sampling;

/// <summary>A centre and a covariance in at most five dimensions, with the Student t that they scale.</summary>
internal sealed class Ellipsoid
{
    /// <summary>
    /// Even, so that its chi-square is a sum of exponentials. A t's tails outweigh any Beta's or Gamma's in these
    /// coordinates.
    /// </summary>
    private const int Freedom = 8;

    /// <summary>A t's variance exceeds its scale's square, so the scale is drawn in a little.</summary>
    private const double Tightening = 0.9;

    private readonly int _size;
    private readonly double[] _root;
    private readonly double _logConstant;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Ellipsoid(double[] centre, double[] covariance)
    {
        Centre = centre;
        Covariance = covariance;
        _size = centre.Length;
        _root = new double[covariance.Length];
        for (int row = 0; row < _size; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                double sum = covariance[(row * _size) + column];
                for (int earlier = 0; earlier < column; earlier++)
                {
                    sum -= _root[(row * _size) + earlier] * _root[(column * _size) + earlier];
                }

                _root[(row * _size) + column] =
                    column < row
                        ? sum / _root[column * (_size + 1)]
                        : Math.Sqrt(Math.Max(sum, (1e-12 * covariance[row * (_size + 1)]) + 1e-24));
            }

            LogVolume += Math.Log(_root[row * (_size + 1)]);
        }

        _logConstant =
            MathNet.Numerics.SpecialFunctions.GammaLn((Freedom + _size) / 2.0)
            - MathNet.Numerics.SpecialFunctions.GammaLn(Freedom / 2.0)
            - (_size / 2.0 * Math.Log(Freedom * Tightening * Math.PI))
            - LogVolume;
    }

    public double[] Centre { get; }

    /// <summary>Row by row; only the lower triangle is read.</summary>
    public double[] Covariance { get; }

    public double LogVolume { get; }

    /// <summary>With its axes along the coordinates'.</summary>
    public static Ellipsoid Upright(double[] centre, double[] variances)
    {
        double[] covariance = new double[centre.Length * centre.Length];
        for (int row = 0; row < centre.Length; row++)
        {
            covariance[(row * centre.Length) + row] = variances[row];
        }

        return new(centre, covariance);
    }

    /// <summary>The weighted mean and covariance.</summary>
    public static Ellipsoid Fit(double[][] points, double[] weights) =>
        Fit(points, weights, new double[points[0].Length * points[0].Length], 0);

    /// <summary>
    /// The weighted mean and covariance, with <paramref name="fallback"/>'s covariance counted as
    /// <paramref name="fallbackWeight"/> more.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Ellipsoid Fit(double[][] points, double[] weights, double[] fallback, double fallbackWeight)
    {
        int size = points[0].Length;
        double total = 1e-300;
        double[] centre = new double[size];
        double[] covariance = new double[size * size];
        for (int point = 0; point < points.Length; point++)
        {
            total += weights[point];
            for (int row = 0; row < size; row++)
            {
                centre[row] += weights[point] * points[point][row];
            }
        }

        for (int row = 0; row < size; row++)
        {
            centre[row] /= total;
        }

        for (int point = 0; point < points.Length; point++)
        {
            double[] at = points[point];
            for (int row = 0; row < size && weights[point] > total * 1e-8; row++)
            {
                double scaled = weights[point] * (at[row] - centre[row]);
                for (int column = 0; column <= row; column++)
                {
                    covariance[(row * size) + column] += scaled * (at[column] - centre[column]);
                }
            }
        }

        for (int entry = 0; entry < covariance.Length; entry++)
        {
            covariance[entry] = (covariance[entry] + (fallbackWeight * fallback[entry])) / (total + fallbackWeight);
        }

        return new(centre, covariance);
    }

    public Ellipsoid Scaled(double variance, double[]? centre = null) =>
        new(centre ?? Centre, Array.ConvertAll(Covariance, entry => entry * variance));

    /// <summary>The squared Mahalanobis distance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Distance(double[] point)
    {
        Span<double> solved = [0, 0, 0, 0, 0];
        double distance = 0;
        for (int row = 0; row < _size; row++)
        {
            double rest = point[row] - Centre[row];
            for (int column = 0; column < row; column++)
            {
                rest -= _root[(row * _size) + column] * solved[column];
            }

            solved[row] = rest / _root[(row * _size) + row];
            distance += solved[row] * solved[row];
        }

        return distance;
    }

    public double LogDensity(double[] point) =>
        _logConstant - ((Freedom + _size) / 2.0 * Math.Log(1 + (Distance(point) / (Freedom * Tightening))));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Draw(KeyedRandom random)
    {
        double product = 1;
        for (int factor = 0; factor < Freedom / 2; factor++)
        {
            product *= random.Uniform();
        }

        double scale = Math.Sqrt(Tightening * Freedom / (-2 * Math.Log(product)));
        double[] point = [.. Centre];
        for (int column = 0; column < _size; column++)
        {
            double normal = scale * random.Normal();
            for (int row = column; row < _size; row++)
            {
                point[row] += _root[(row * _size) + column] * normal;
            }
        }

        return point;
    }
}
