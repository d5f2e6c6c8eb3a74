namespace GpuPrev.Studies;

/// <summary>Weighted sums of one variable.</summary>
internal struct Moments
{
    public double Weight;
    public double Sum;
    public double Squares;

    public readonly double Mean => Sum / Weight;

    public readonly double Variance => Math.Max((Squares / Weight) - (Mean * Mean), 0);

    /// <summary>The variance of the mean, when every weight is 1.</summary>
    public readonly double MeanVariance => Weight > 1 ? Variance / (Weight - 1) : double.NaN;

    public void Add(double value, double weight)
    {
        Weight = Weight + weight;
        Sum = Sum + (weight * value);
        Squares = Squares + (weight * value * value);
    }
}

/// <summary>
/// A weighted distribution over -1 to 1, in bins that are even in the signed square root, so finest near zero.
/// </summary>
internal sealed class Histogram
{
    private const int Bins = 4000;

    private readonly double[] _weights = new double[Bins];
    private Moments _moments;

    public Moments Moments => _moments;

    public void Add(double value, double weight)
    {
        _moments.Add(value, weight);
        _weights[Math.Min((int)Position(value), Bins - 1)] += weight;
    }

    public double Quantile(double probability)
    {
        double rest = probability * _moments.Weight;
        for (int bin = 0; bin < Bins; rest -= _weights[bin++])
        {
            if (_weights[bin] > 0 && rest <= _weights[bin])
            {
                double root = ((bin + (rest / _weights[bin])) * 2 / Bins) - 1;
                return root * Math.Abs(root);
            }
        }

        return double.NaN;
    }

    public double Below(double value)
    {
        double position = Math.Clamp(Position(value), 0, Bins - 1e-9);
        return (_weights.Take((int)position).Sum() + (position % 1 * _weights[(int)position])) / _moments.Weight;
    }

    private static double Position(double value) => (Math.CopySign(Math.Sqrt(Math.Abs(value)), value) + 1) * Bins / 2;
}

/// <summary>Two variables' joint sums, kept in blocks for a jackknife, and their joint histogram.</summary>
/// <param name="low">The least value of either; the greatest is 1.</param>
internal sealed class Scatter(double low)
{
    public const int Blocks = 50;
    public const int Side = 100;

    private readonly double[] _sums = new double[Blocks * 6];

    public double Low => low;

    public double[,] Cells { get; } = new double[Side, Side];

    public void Add(double x, double y, double weight, int block)
    {
        Span<double> sums = _sums.AsSpan(block * 6, 6);
        sums[0] = sums[0] + weight;
        sums[1] = sums[1] + (weight * x);
        sums[2] = sums[2] + (weight * y);
        sums[3] = sums[3] + (weight * x * x);
        sums[4] = sums[4] + (weight * y * y);
        sums[5] = sums[5] + (weight * x * y);
        Cells[
            Math.Min((int)((x - low) / (1 - low) * Side), Side - 1),
            Math.Min((int)((y - low) / (1 - low) * Side), Side - 1)
        ] += weight;
    }

    /// <summary>The orthogonal line: Deming's, with equal error variances.</summary>
    public (double Slope, double Intercept, double Correlation) Line(int without = -1)
    {
        double Total(int field) =>
            Enumerable.Range(0, Blocks).Where(block => block != without).Sum(block => _sums[(block * 6) + field]);
        double weight = Total(0);
        double x = Total(1) / weight;
        double y = Total(2) / weight;
        double xx = (Total(3) / weight) - (x * x);
        double yy = (Total(4) / weight) - (y * y);
        double xy = (Total(5) / weight) - (x * y);
        double slope = (yy - xx + Math.Sqrt(((yy - xx) * (yy - xx)) + (4 * xy * xy))) / (2 * xy);
        return (slope, y - (slope * x), xy / Math.Sqrt(xx * yy));
    }

    public double SlopeError()
    {
        double[] slopes =
        [
            .. Enumerable.Range(0, Blocks).Where(block => _sums[block * 6] > 0).Select(block => Line(block).Slope),
        ];
        return slopes.Length < 2
            ? double.NaN
            : Math.Sqrt(
                slopes.Sum(slope => Math.Pow(slope - slopes.Average(), 2)) * (slopes.Length - 1) / slopes.Length
            );
    }
}
