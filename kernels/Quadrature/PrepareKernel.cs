using GpuPrev.Kernels.Numerics;
using GpuPrev.Kernels.Posterior;

namespace GpuPrev.Kernels.Quadrature;

/// <summary>
/// Copies a row's record into its tile, and guesses where its posterior is. One index per padded row.
/// </summary>
internal readonly struct PrepareKernel(QuadratureLayout layout) : IEitherPrecisionKernel
{
    [MethodImpl(Stage)]
    public void Run<T, TMemory>(TMemory memory, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        const double UsualAlpha = 0.05;
        int record = PosteriorLayout.RecordOf(Math.Min(index, layout.Rows - 1));
        StridedArray row = layout.Row(index);
        for (int field = 0; field < Record.DataLength; field++)
        {
            row.Store<T, TMemory>(memory, field, memory.Doubles(record + field));
        }

        row.Store<T, TMemory>(
            memory,
            Figures.TailFactor,
            Scalar.Max(UsualAlpha / memory.Doubles(record + Record.Alpha), 1)
        );

        double counts = 0;
        for (int factor = record; factor < record + Record.Infected; factor += FactorField.Count)
        {
            counts += memory.Doubles(factor + FactorField.A) + memory.Doubles(factor + FactorField.B);
        }

        double farthest = Scalar.Log(counts * memory.Doubles(record + Record.PoolSize)) + 5;
        row.Store<T, TMemory>(memory, Figures.Farthest, Scalar.Max(farthest, 12));

        // Rogan and Gladen's estimate, and Wald's standard error.
        double apparent = MeanOf(memory, record + Record.Apparent, out double apparentVariance);
        double sensitivity = MeanOf(memory, record + Record.Sensitivity, out double sensitivityVariance);
        double falsePositive = MeanOf(memory, record + Record.FalsePositive, out double falsePositiveVariance);
        double youden = Math.Abs(sensitivity - falsePositive) > 1e-9 ? sensitivity - falsePositive : 1e-9;
        double share = Within((apparent - falsePositive) / youden, 0);
        double variance =
            apparentVariance
            + (share * share * sensitivityVariance)
            + ((1 - share) * (1 - share) * falsePositiveVariance);
        double error = Math.Sqrt(variance / (youden * youden));
        double lower = PrevalenceOf(memory, record, share - error);
        double upper = PrevalenceOf(memory, record, share + error);
        double anchor = Within((lower + upper) / 2, Scalar.Exp(-farthest));
        row.Store<T, TMemory>(memory, Figures.Anchor, Scalar.Log(anchor / (1 - anchor)));
        row.Store<T, TMemory>(memory, Figures.AnchorWidth, upper > lower ? (upper - lower) / 2 : 1);
    }

    private static double Within(double share, double margin) => Scalar.Max(Scalar.Min(share, 1 - margin), margin);

    [MethodImpl(Stage)]
    private static double MeanOf<TMemory>(TMemory memory, int factor, out double variance)
        where TMemory : struct, IMemory
    {
        double size = memory.Doubles(factor + FactorField.A) + memory.Doubles(factor + FactorField.B);
        double mean = memory.Doubles(factor + FactorField.A) / size;
        double scale = memory.Doubles(factor + FactorField.Scale);
        variance = scale * scale * mean * (1 - mean) / (size + 1);
        return memory.Doubles(factor + FactorField.Low) + (scale * mean);
    }

    /// <summary>From the share of tested units that are truly positive.</summary>
    [MethodImpl(Stage)]
    private static double PrevalenceOf<TMemory>(TMemory memory, int record, double share)
        where TMemory : struct, IMemory
    {
        double size = memory.Doubles(record + Record.PoolSize);
        double prevalence = size > 1 ? 1 - Scalar.Exp(Scalar.Log(1 - Within(share, 1e-12)) / size) : share;
        int prior = record + Record.Prevalence;
        return Within(
            (prevalence - memory.Doubles(prior + FactorField.Low)) / memory.Doubles(prior + FactorField.Scale),
            0
        );
    }
}
