using GpuPrev.Kernels.Numerics;
using static GpuPrev.Kernels.Posterior.PosteriorLayout;

namespace GpuPrev.Kernels.Posterior;

/// <summary>
/// A row's median and limits, from its histogram. The bins divide the proposal's cells evenly by probability,
/// so they are narrow where the posterior is, and the proposal's shape interpolates within them.
/// </summary>
internal readonly struct Quantiles<TMemory>(TMemory memory, PosteriorLayout layout, int row)
    where TMemory : struct, IMemory
{
    private const int Trials = 8;

    [MethodImpl(Stage)]
    public void Write()
    {
        Accumulate();
        int record = RecordOf(row);
        double alpha = memory.Doubles(record + Record.Alpha);
        double lower = At(alpha / 2);
        double upper = At(1 - (alpha / 2));

        // The mass left below the interval.
        double best = alpha / 2;
        if (memory.Integers(ControlOf(row) + Control.WantsShortest) != 0)
        {
            // By ever finer scans.
            for (double step = alpha / Trials; step > alpha / 200; step /= Trials / 2)
            {
                double centre = best;
                for (int trial = -Trials / 2; trial <= Trials / 2; trial++)
                {
                    double below = centre + (trial * step);
                    if (trial != 0 && below >= 0 && below <= alpha)
                    {
                        double from = At(below);
                        double to = At(below + 1 - alpha);
                        if (to - from < upper - lower)
                        {
                            best = below;
                            lower = from;
                            upper = to;
                        }
                    }
                }
            }

            // No draw lies exactly at an end of the range, so an interval that all but reaches one is taken to it.
            double low =
                memory.Doubles(record + Record.ProbabilityZero) > 0
                    ? 0
                    : memory.Doubles(record + Record.Prevalence + FactorField.Low);
            double high = 1 - memory.Doubles(record + Record.Prevalence + FactorField.Headroom);
            double slack = (upper - lower) * 1.002;
            double fromLow = At(1 - alpha);
            double fromHigh = At(alpha);
            if (Scalar.Min(fromLow - low, high - fromHigh) <= slack)
            {
                bool isLow = fromLow - low <= high - fromHigh;
                lower = isLow ? low : fromHigh;
                upper = isLow ? fromLow : high;
                best = isLow ? 0 : alpha;
            }
        }

        memory.Doubles(record + Record.Median) = At(0.5);
        memory.Doubles(record + Record.Lower) = lower;
        memory.Doubles(record + Record.Upper) = upper;
        double draws = memory.Doubles(record + Record.EffectiveDraws);
        memory.Doubles(record + Record.LimitError) = Diagnostics.LimitError(
            ErrorAt(best, draws),
            ErrorAt(best + 1 - alpha, draws),
            upper - lower,
            alpha * draws
        );
    }

    /// <summary>
    /// A quantile's Monte Carlo error: half the distance between the quantiles one standard error to either side.
    /// </summary>
    [MethodImpl(Stage)]
    private double ErrorAt(double probability, double effectiveDraws)
    {
        double step = Diagnostics.ProbabilityError(probability, effectiveDraws);
        return (At(probability + step) - At(probability - step)) / 2;
    }

    /// <summary>
    /// Turns counts into running totals in order of prevalence. The left tail's position runs outwards, so its bins are
    /// reversed.
    /// </summary>
    [MethodImpl(Stage)]
    private void Accumulate()
    {
        int histogram = layout.Histogram(row);
        for (int bin = 0; bin < BinsPerCell / 2; bin++)
        {
            int near = histogram + BinsPerCell + bin;
            int far = histogram + (2 * BinsPerCell) - 1 - bin;
            int count = memory.Integers(near);
            memory.Integers(near) = memory.Integers(far);
            memory.Integers(far) = count;
        }

        int total = 0;
        for (int bin = 0; bin < Bins; bin++)
        {
            total += memory.Integers(histogram + bin);
            memory.Integers(histogram + bin) = total;
        }
    }

    [MethodImpl(Stage)]
    private double At(double probability)
    {
        int histogram = layout.Histogram(row);
        int total = memory.Integers(histogram + Bins - 1);
        int bin = 0;
        double rank = Scalar.Max(Scalar.Min(probability * total, total - 0.5), 0.5);
        int whole = (int)rank;
        for (int half = Bins / 2; half > 0; half >>= 1)
        {
            bin += half & ((memory.Integers(histogram + bin + half - 1) - whole - 1) >> 31);
        }

        int before = bin == 0 ? 0 : memory.Integers(histogram + bin - 1);
        int cell = bin / BinsPerCell;
        double t =
            ((bin % BinsPerCell) + ((rank - before) / (memory.Integers(histogram + bin) - before))) / BinsPerCell;
        return CellTable.Prevalence(
            memory,
            layout.DraftTable(row),
            RecordOf(row),
            cell,
            cell == Table.LeftTail ? 1 - t : t
        );
    }
}
