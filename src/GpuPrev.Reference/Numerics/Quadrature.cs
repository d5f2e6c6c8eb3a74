using MathNet.Numerics.Integration;

namespace GpuPrev.Reference;

/// <summary>
/// Integrals over the whole line of functions that are known by their logarithm and have one peak, of any width.
/// </summary>
internal static class Quadrature
{
    private static readonly GaussLegendreRule Rule = new(0, 1, 6);

    public static double LogIntegral(Func<double, double> logFunction)
    {
        (double peak, double top, double width) = Peak(logFunction, -60, 60);
        if (double.IsNegativeInfinity(top))
        {
            return top;
        }

        double Panel(double from, double to)
        {
            double sum = 0;
            for (int node = 0; node < Rule.Order; node++)
            {
                sum +=
                    Rule.GetWeight(node) * Math.Exp(logFunction(from + ((to - from) * Rule.GetAbscissa(node))) - top);
            }

            return sum * Math.Abs(to - from);
        }

        double Refine(double from, double to, double whole, double tolerance, int depth)
        {
            double middle = (from + to) / 2;
            double left = Panel(from, middle);
            double right = Panel(middle, to);
            return depth == 0 || !(Math.Abs(left + right - whole) > tolerance)
                ? left + right
                : Refine(from, middle, left, tolerance, depth - 1) + Refine(middle, to, right, tolerance, depth - 1);
        }

        // Panels treble in length away from the peak, until one adds nothing.
        double total = 0;
        foreach (int direction in (int[])[-1, 1])
        {
            double from = peak;
            double length = 4 * width;
            double added;
            do
            {
                double to = from + (direction * length);
                added = Panel(from, to);
                total += added > 1e-6 * total ? Refine(from, to, added, 1e-5 * (total + added), 14) : added;
                from = to;
                length = length * 3;
            } while (Math.Exp(logFunction(from) - top) * length > 1e-8 * total && length < 1e7);
        }

        return top + Math.Log(total);
    }

    /// <summary>
    /// Golden-section search, until the whole bracket is within a factor e of the top. Its width is then the peak's
    /// scale.
    /// </summary>
    public static (double Position, double Top, double Width) Peak(
        Func<double, double> logFunction,
        double low,
        double high
    )
    {
        const double Golden = 0.3819660112501051;
        double best = low + (Golden * (high - low));
        double top = logFunction(best);
        double atLow = logFunction(low);
        double atHigh = logFunction(high);
        while (high - low > 1e-11 && (top - Math.Min(atLow, atHigh) > 1 || high - low > 2))
        {
            double trial = high - best > best - low ? best + (Golden * (high - best)) : best - (Golden * (best - low));
            double value = logFunction(trial);
            if (value > top)
            {
                (best, trial, top, value) = (trial, best, value, top);
            }

            (low, atLow, high, atHigh) = trial < best ? (trial, value, high, atHigh) : (low, atLow, trial, value);
        }

        return (best, top, (high - low) / 2);
    }
}
