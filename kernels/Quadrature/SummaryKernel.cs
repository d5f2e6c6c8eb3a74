using GpuPrev.Kernels.Numerics;
using GpuPrev.Kernels.Posterior;

namespace GpuPrev.Kernels.Quadrature;

/// <summary>Reads a row's figures off its cells and its mass at zero, into its record. One index per row.</summary>
internal readonly struct SummaryKernel(QuadratureLayout layout, int wantsShortest) : IEitherPrecisionKernel
{
    [MethodImpl(Stage)]
    public void Run<T, TMemory>(TMemory memory, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        int record = PosteriorLayout.RecordOf(index);
        StridedArray row = layout.Row(index);
        var cells = new CellCursor<T, TMemory>(memory, layout, index);
        Mixture mixture;
        mixture.Scale = memory.Doubles(record + Record.Prevalence + FactorField.Scale);
        double centre = Read<T, TMemory>(memory, row, Figures.Centre);
        centre = centre < 0.5 ? centre : 1 - Read<T, TMemory>(memory, row, Figures.CentreComplement);
        mixture.Centre = memory.Doubles(record + Record.Prevalence + FactorField.Low) + (mixture.Scale * centre);
        mixture.Infected = ProbabilityInfected<T, TMemory>(memory, record, row, cells.Whole);

        double first = Read<T, TMemory>(memory, row, Figures.FirstMoment);
        double mean = mixture.ValueAt(first);
        double variance =
            mixture.Scale * mixture.Scale * (Read<T, TMemory>(memory, row, Figures.SecondMoment) - (first * first));
        double threshold = memory.Doubles(record + Record.Threshold);
        memory.Doubles(record + Record.Mean) = mixture.Infected * mean;
        memory.Doubles(record + Record.StandardDeviation) = Math.Sqrt(
            mixture.Infected * (variance + (mixture.Zero * mean * mean))
        );
        memory.Doubles(record + Record.ProbabilityZero) = mixture.Zero;
        memory.Doubles(record + Record.ProbabilityAbove) =
            mixture.Infected * (1 - cells.ShareBelow((threshold - mixture.Centre) / mixture.Scale));
        memory.Doubles(record + Record.Median) = mixture.Quantile(ref cells, 0.5);

        double alpha = memory.Doubles(record + Record.Alpha);
        memory.Doubles(record + Record.Error) = ErrorOf<T, TMemory>(memory, record, row, mixture.Infected);
        CellCursor<T, TMemory> upper = cells;
        double below = wantsShortest == 0 ? alpha / 2 : BelowShortest(mixture, ref cells, ref upper, alpha);
        memory.Doubles(record + Record.Lower) = mixture.Quantile(ref cells, below);
        memory.Doubles(record + Record.Upper) = mixture.Quantile(ref upper, below + (1 - alpha));
    }

    [MethodImpl(Inline)]
    private static double Read<T, TMemory>(TMemory memory, StridedArray row, int figure)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory => T.First(row.Load<T, TMemory>(memory, figure));

    /// <summary>
    /// The mass below the shortest interval. That interval touches an end, or else has equal densities at its limits,
    /// where the lower one's overtakes the upper one's. Each such place is found by bisection, and the shortest kept.
    /// </summary>
    [MethodImpl(Stage)]
    private static double BelowShortest<T, TMemory>(
        Mixture mixture,
        ref CellCursor<T, TMemory> lower,
        ref CellCursor<T, TMemory> upper,
        double alpha
    )
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        const int Steps = 4;
        const int Bisections = 13;
        double best = 0;
        double shortest = mixture.Width(ref lower, ref upper, 0, alpha);
        double stride = (alpha - mixture.Zero) / Steps;
        bool wasShrinking = true;
        for (int step = 1; step <= Steps && stride > 0; step++)
        {
            double below = mixture.Zero + (step * stride);
            double width = mixture.Width(ref lower, ref upper, below, alpha);
            bool isShrinking = lower.Density < upper.Density;
            for (
                double reach = stride / 2;
                wasShrinking && !isShrinking && reach > stride / (1 << Bisections);
                reach /= 2
            )
            {
                below += lower.Density < upper.Density ? reach : -reach;
                width = mixture.Width(ref lower, ref upper, below, alpha);
            }

            best = width < shortest ? below : best;
            shortest = Scalar.Min(width, shortest);
            wasShrinking = isShrinking;
        }

        return best;
    }

    /// <summary>
    /// The cells' mass is for a prior that is 1 at the centre, so it is multiplied by the prior's density there.
    /// </summary>
    [MethodImpl(Stage)]
    private double ProbabilityInfected<T, TMemory>(TMemory memory, int record, StridedArray row, double mass)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        double infected = memory.Doubles(record + Record.Infected);
        if (infected >= 1)
        {
            return 1;
        }

        double a = memory.Doubles(record + Record.Prevalence + FactorField.A);
        double b = memory.Doubles(record + Record.Prevalence + FactorField.B);
        double logPrior =
            ((a - 1) * Scalar.Log(Read<T, TMemory>(memory, row, Figures.Centre)))
            + ((b - 1) * Scalar.Log(Read<T, TMemory>(memory, row, Figures.CentreComplement)))
            - Scalar.LogBeta(a, b);
        double logRatio =
            Read<T, TMemory>(memory, row, Figures.LogScale) - Read<T, TMemory>(memory, row, layout.AtZero + 1);
        return Scalar.Logistic(Scalar.Log(mass * infected / (1 - infected)) + logPrior + logRatio);
    }

    /// <summary>A large mass at zero shrinks the standard deviation, and so magnifies the limits' errors.</summary>
    [MethodImpl(Stage)]
    private double ErrorOf<T, TMemory>(TMemory memory, int record, StridedArray row, double infected)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        double error = Read<T, TMemory>(memory, row, Figures.Error);
        if (memory.Doubles(record + Record.Infected) >= 1)
        {
            return error;
        }

        double ofZero = Math.Abs(
            Read<T, TMemory>(memory, row, layout.AtZero) - Read<T, TMemory>(memory, row, layout.AtZero + 1)
        );
        return (error + (ofZero * (1 - infected)))
            / Math.Sqrt(Scalar.Max(infected, memory.Doubles(record + Record.Alpha) / 2));
    }

    /// <summary>A mass at zero, and the cells on the prevalence's own scale.</summary>
    private struct Mixture
    {
        public double Infected;
        public double Centre;
        public double Scale;

        public readonly double Zero => 1 - Infected;

        public readonly double ValueAt(double offset) => Scalar.Max(Scalar.Min(Centre + (Scale * offset), 1), 0);

        [MethodImpl(Inline)]
        public readonly double Quantile<T, TMemory>(ref CellCursor<T, TMemory> cursor, double probability)
            where T : unmanaged, ILane<T>
            where TMemory : struct, IMemory
        {
            cursor.MoveTo((probability - Zero) / Infected);
            return Zero > 0 && probability <= Zero ? 0 : ValueAt(cursor.Offset);
        }

        [MethodImpl(Inline)]
        public readonly double Width<T, TMemory>(
            ref CellCursor<T, TMemory> lower,
            ref CellCursor<T, TMemory> upper,
            double below,
            double alpha
        )
            where T : unmanaged, ILane<T>
            where TMemory : struct, IMemory => Quantile(ref upper, below + (1 - alpha)) - Quantile(ref lower, below);
    }
}
