using GpuPrev.Kernels.Numerics;
using static GpuPrev.Kernels.Intervals.IntervalColumns;

namespace GpuPrev.Kernels.Intervals;

/// <summary>
/// The two-sided p-value of the test that an exact method inverts. It reads the stated share of true positives from the
/// Lower column and writes the p-value over it. One index per row.
/// </summary>
/// <param name="columns">The rows.</param>
/// <param name="ordering">How outcomes are ranked: one of the constants.</param>
internal readonly struct PValueKernel(IntervalColumns columns, int ordering) : IKernel
{
    public const int DoubledTail = 0;
    public const int ByMass = 1;
    public const int ByTail = 2;

    /// <summary>Outcomes this close in relative terms are tied, as symmetry makes them.</summary>
    private const double Tie = 1e-9;

    [MethodImpl(Stage)]
    public void Run<T, TMemory>(TMemory memory, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        double x = Read(memory, Positive, index), n = Read(memory, Tested, index), share = Read(memory, Lower, index);
        double sensitivity = Read(memory, Sensitivity, index), specificity = Read(memory, Specificity, index);
        double p = (share * sensitivity) + ((1 - share) * (1 - specificity)), q = (share * (1 - sensitivity)) + ((1 - share) * specificity);
        bool isHigh = x * q >= (n - x) * p;
        memory.Doubles((Lower * columns.Stride) + index) = FromAbove(isHigh ? x : n - x, n, isHigh ? p : q, isHigh ? q : p);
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

    /// <summary>For a count at or above the mean. Counts on the other side that are no more likely are found by bisection.</summary>
    [MethodImpl(Stage)]
    private double FromAbove(double x, double n, double p, double q)
    {
        if (p <= 0 || q <= 0)
        {
            return p <= 0 && x > 0 ? 0 : 1;
        }

        double upper = Tail(x, n, p, q, out double logMass);
        if (ordering == DoubledTail)
        {
            return Scalar.Min(2 * upper, 1);
        }

        double included = -1, excluded = Scalar.Min(x, Math.Floor(n * p) + 2), opposite = 0;
        while (excluded - included > 1)
        {
            double k = Math.Floor((included + excluded) * 0.5);
            double lower = Tail(n - k, n, q, p, out double otherLogMass);
            bool joins = ordering == ByMass ? otherLogMass <= logMass + Tie : lower <= upper * (1 + Tie);
            included = joins ? k : included;
            excluded = joins ? excluded : k;
            opposite = joins ? lower : opposite;
        }

        return Scalar.Min(upper + opposite, 1);
    }
}
