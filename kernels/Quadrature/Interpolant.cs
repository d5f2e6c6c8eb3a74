using GpuPrev.Kernels.Numerics;
using GpuPrev.Kernels.Posterior;
using static GpuPrev.Kernels.Quadrature.QuadratureLayout;

namespace GpuPrev.Kernels.Quadrature;

/// <summary>
/// The posterior between the nodes, as a Chebyshev series times powers of w and 1 - w. The series is of the log
/// likelihood, which suits a bell, or of the density itself, which suits a cliff or a zero: whichever has the smaller
/// last terms.
/// </summary>
internal struct Interpolant<T>
    where T : unmanaged, ILane<T>
{
    /// <summary>
    /// An error in the density matters this many times more than the same share of its peak in its log.
    /// </summary>
    private const double DirectPenalty = 4;

    public T IsLog;

    /// <summary>The size of the last terms, which estimates the series' error.</summary>
    public T Remainder;

    /// <summary>The powers that the series leaves out, of w and 1 - w over their values at the centre.</summary>
    public T Power;
    public T ComplementPower;

    /// <summary>The log of what the density was divided by, with the prior taken as 1 at the centre.</summary>
    public T LogTop;

    [MethodImpl(Stage)]
    public void Fit<TMemory>(TMemory memory, QuadratureLayout layout, StridedArray row, in PrevalenceSpan<T> span)
        where TMemory : struct, IMemory
    {
        // The density's series takes the prior's whole powers, which are smooth.
        Power = row.Load<T, TMemory>(memory, Record.Prevalence + FactorField.A) - 1.0;
        ComplementPower = row.Load<T, TMemory>(memory, Record.Prevalence + FactorField.B) - 1.0;
        T whole = T.Floor(T.Max(Power, 0.0));
        T wholeOfComplement = T.Floor(T.Max(ComplementPower, 0.0));
        Normalise(memory, layout, row, span, whole, wholeOfComplement);

        T ofLog = LastTerms(memory, layout, row.From(LogLikelihoods));
        T ofDensity = LastTerms(memory, layout, row.From(layout.Densities));
        IsLog = ofLog < ofDensity * DirectPenalty * row.Load<T, TMemory>(memory, Figures.TailFactor);
        Remainder = T.Select(IsLog, ofLog, ofDensity);
        Power = T.Select(IsLog, Power, Power - whole);
        ComplementPower = T.Select(IsLog, ComplementPower, ComplementPower - wholeOfComplement);

        int nodes = layout.Fineness.Nodes;
        for (int node = 0; node < nodes; node++)
        {
            T value = T.Select(
                IsLog,
                row.Load<T, TMemory>(memory, LogLikelihoods + node),
                row.Load<T, TMemory>(memory, layout.Densities + node)
            );
            row.Store(memory, layout.Densities + node, value);
        }

        for (int degree = 0; degree < nodes; degree++)
        {
            row.Store(
                memory,
                layout.Coefficients + degree,
                row.Dot<T, TMemory>(memory, layout.Densities, nodes, layout.Transform + (degree * nodes), 1)
            );
        }
    }

    /// <summary>The series at two places, by Clenshaw's recurrence. Two at once hide its latency.</summary>
    [MethodImpl(Stage)]
    public static void Evaluate<TMemory>(
        TMemory memory,
        StridedArray coefficients,
        int count,
        ref T first,
        ref T second
    )
        where TMemory : struct, IMemory
    {
        T twiceFirst = first + first;
        T twiceSecond = second + second;
        T firstNext = 0.0;
        T firstAfter = 0.0;
        T secondNext = 0.0;
        T secondAfter = 0.0;
        for (int degree = count - 1; degree > 0; degree--)
        {
            T coefficient = coefficients.Load<T, TMemory>(memory, degree);
            T firstTerm = T.MultiplyAdd(twiceFirst, firstNext, coefficient - firstAfter);
            T secondTerm = T.MultiplyAdd(twiceSecond, secondNext, coefficient - secondAfter);
            firstAfter = firstNext;
            firstNext = firstTerm;
            secondAfter = secondNext;
            secondNext = secondTerm;
        }

        T constant = coefficients.Load<T, TMemory>(memory, 0);
        first = T.MultiplyAdd(first, firstNext, constant - firstAfter);
        second = T.MultiplyAdd(second, secondNext, constant - secondAfter);
    }

    [MethodImpl(Stage)]
    public static T LogPowers(in PrevalenceSpan<T> span, T offset, T power, T complementPower)
    {
        Fraction<T> prevalence = span.PrevalenceAt(offset);
        return (power * T.Log(prevalence.Value / span.Centre.Value))
            + (complementPower * T.Log(prevalence.Complement / span.Centre.Complement));
    }

    [MethodImpl(Stage)]
    private static T LastTerms<TMemory>(TMemory memory, QuadratureLayout layout, StridedArray values)
        where TMemory : struct, IMemory
    {
        const int Terms = 3;
        int nodes = layout.Fineness.Nodes;
        T sum = 0.0;
        for (int degree = nodes - Terms; degree < nodes; degree++)
        {
            sum += T.Abs(values.Dot<T, TMemory>(memory, 0, nodes, layout.Transform + (degree * nodes), 1));
        }

        return sum;
    }

    /// <summary>
    /// Finds the densities at the nodes, and scales them and the likelihoods so that the highest is 1.
    /// </summary>
    [MethodImpl(Stage)]
    private void Normalise<TMemory>(
        TMemory memory,
        QuadratureLayout layout,
        StridedArray row,
        in PrevalenceSpan<T> span,
        T power,
        T complementPower
    )
        where TMemory : struct, IMemory
    {
        LogTop = -1e30;
        for (int node = 0; node < layout.Fineness.Nodes; node++)
        {
            T logPrior = LogPowers(
                span,
                span.OffsetAt(T.Broadcast(memory, layout.Nodes + node)),
                power,
                complementPower
            );
            T logDensity = row.Load<T, TMemory>(memory, LogLikelihoods + node) + logPrior;
            row.Store(memory, layout.Densities + node, logDensity);
            LogTop = T.Max(LogTop, logDensity);
        }

        for (int node = 0; node < layout.Fineness.Nodes; node++)
        {
            row.Store(memory, LogLikelihoods + node, row.Load<T, TMemory>(memory, LogLikelihoods + node) - LogTop);
            row.Store(
                memory,
                layout.Densities + node,
                T.Exp(row.Load<T, TMemory>(memory, layout.Densities + node) - LogTop)
            );
        }
    }
}
