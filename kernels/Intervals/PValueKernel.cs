using GpuPrev.Kernels.Numerics;
using static GpuPrev.Kernels.Intervals.IntervalColumns;

namespace GpuPrev.Kernels.Intervals;

/// <summary>
/// The p-value of the test that an exact method inverts. It reads the stated share of true positives from the
/// Lower column and writes the p-value over it. One index per row.
/// </summary>
/// <param name="columns">The rows.</param>
/// <param name="test">Which test: one of the constants.</param>
internal readonly struct PValueKernel(IntervalColumns columns, int test) : IKernel
{
    // Two-sided: Clopper and Pearson's, Sterne's and Blaker's.
    public const int DoubledTail = 0;
    public const int ByMass = 1;
    public const int ByTail = 2;

    // One-sided: P(X ≥ x) and P(X ≤ x).
    public const int AtLeast = 3;
    public const int AtMost = 4;

    /// <summary>Outcomes this close in relative terms are tied, as symmetry makes them.</summary>
    private const double Tie = 1e-9;

    [MethodImpl(Stage)]
    public void Run<T, TMemory>(TMemory memory, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        double x = Read(memory, Positive, index);
        double n = Read(memory, Tested, index);
        double share = Read(memory, Lower, index);
        double sensitivity = Read(memory, Sensitivity, index);
        double specificity = Read(memory, Specificity, index);
        double p = (share * sensitivity) + ((1 - share) * (1 - specificity));
        double q = (share * (1 - sensitivity)) + ((1 - share) * specificity);

        // A count below the mean is mirrored, so that one routine serves both.
        bool isHigh = x * q >= (n - x) * p;
        bool isOwnSide = isHigh == (test == AtLeast);
        double pValue = isHigh ? FromAbove(x, n, p, q, isOwnSide) : FromAbove(n - x, n, q, p, isOwnSide);
        memory.Doubles((Lower * columns.Stride) + index) = pValue;
    }

    [MethodImpl(Stage)]
    private static double Tail(double count, double n, double p, double q, out double logMass)
    {
        var tail = new BinomialTail<DoubleLane>(count, n);
        var share = new Fraction<DoubleLane>(p, q);
        logMass = DoubleLane.First(tail.LogMass(share));
        return logMass < -690 ? 0 : DoubleLane.First(tail.At(share, 1.0).Value);
    }

    private double Read<TMemory>(TMemory memory, int column, int row)
        where TMemory : struct, IMemory => memory.Doubles((column * columns.Stride) + row);

    /// <summary>
    /// For a count at or above the mean. A one-sided test looks either to the count's own side of the mean, or away
    /// from it.
    /// </summary>
    [MethodImpl(Stage)]
    private double FromAbove(double x, double n, double p, double q, bool isOwnSide)
    {
        bool isOneSided = test >= AtLeast;
        if (p <= 0 || q <= 0)
        {
            bool isImpossible = p <= 0 && x > 0;
            return isImpossible && (isOwnSide || !isOneSided) ? 0 : 1;
        }

        double upper = Tail(x, n, p, q, out double logMass);
        if (isOneSided)
        {
            // P(X ≤ x) = 1 - P(X ≥ x) + P(X = x).
            return Scalar.Min(isOwnSide ? upper : 1 - upper + Scalar.Exp(logMass), 1);
        }

        double other = test == DoubledTail ? upper : OppositeTail(x, n, p, q, upper, logMass);
        return Scalar.Min(upper + other, 1);
    }

    /// <summary>
    /// The mass of the counts below the mean that rank no higher than x. The last of them is found by bisection.
    /// </summary>
    [MethodImpl(Stage)]
    private double OppositeTail(double x, double n, double p, double q, double upper, double logMass)
    {
        double included = -1;
        double excluded = Scalar.Min(x, Math.Floor(n * p) + 2);
        double opposite = 0;
        while (excluded - included > 1)
        {
            double k = Math.Floor((included + excluded) * 0.5);
            double lower = Tail(n - k, n, q, p, out double otherLogMass);
            bool joins = test == ByMass ? otherLogMass <= logMass + Tie : lower <= upper * (1 + Tie);
            included = joins ? k : included;
            excluded = joins ? excluded : k;
            opposite = joins ? lower : opposite;
        }

        return opposite;
    }
}
