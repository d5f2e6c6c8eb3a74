using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Quadrature;

/// <summary>
/// Sums the interpolated posterior over narrow cells, and estimates the error of it all. One index per row.
/// </summary>
internal readonly struct CellKernel(QuadratureLayout layout) : IVectorKernel, IEitherPrecisionKernel
{
    [MethodImpl(Stage)]
    public void Run<T, TMemory>(TMemory memory, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        StridedArray row = layout.Row(index);
        PrevalenceSpan<T> span = default;
        span.Load(memory, row);
        Interpolant<T> curve = default;
        curve.Fit(memory, layout, row, span);
        LayCells(memory, row, span);

        Sums<T> sums = default;
        Weigh(memory, row, span, curve, ref sums);
        Accumulate(memory, row, ref sums);
        row.Store(memory, Figures.FirstMoment, sums.FirstMoment);
        row.Store(memory, Figures.SecondMoment, sums.SecondMoment);
        row.Store(memory, Figures.LogScale, curve.LogTop);
        row.Add<T, TMemory>(memory, Figures.Error, 1.0, ErrorOf(memory, row, span, curve, sums));
    }

    /// <summary>
    /// The mean of w^power over a cell, over its value in the middle, for a power below zero: with r the cell's
    /// half-width over its middle and A = power + 1, ((1 + r)^A - (1 - r)^A) / 2rA.
    /// </summary>
    [MethodImpl(Stage)]
    private static T SpikeFactor<T>(T power, T lower, T upper)
        where T : unmanaged, ILane<T>
    {
        T shape = T.Min(power, 0.0) + 1.0;
        T ratio = (upper - lower) / (upper + lower);
        T series = T.MultiplyAdd((shape - 1.0) * (shape - 2.0) * (1.0 / 6), ratio * ratio, 1.0);
        T isWide = (ratio > 0.1) & (power < 0.0);
        if (!T.Any(isWide))
        {
            return series;
        }

        T ofLower = T.Select(
            lower > Functions.Tiny<T>(),
            Functions.Exp(shape * Functions.Log(T.Max(1.0 - ratio, Functions.Tiny<T>()))),
            0.0
        );
        return T.Select(
            isWide,
            (Functions.Exp(shape * Functions.Log(ratio + 1.0)) - ofLower) / (ratio * shape * 2.0),
            series
        );
    }

    /// <summary>Stores the cells' edges, and the series in their middles.</summary>
    [MethodImpl(Stage)]
    private void LayCells<T, TMemory>(TMemory memory, StridedArray row, in PrevalenceSpan<T> span)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        int cells = layout.Fineness.Cells;
        StridedArray edges = row.From(layout.Edges);
        StridedArray heights = row.From(layout.Heights);
        int grid = layout.Grid;
        edges.Store(memory, 0, span.Start);
        edges.Store(memory, cells, span.End);
        for (int edge = 1; edge < cells; edge++)
        {
            edges.Store(memory, edge, span.OffsetAt(T.Broadcast(memory, grid + (2 * edge))));
        }

        for (int cell = 0; cell < cells; cell += 2)
        {
            T first = T.Broadcast(memory, grid + (2 * cell) + 1);
            T second = T.Broadcast(memory, grid + (2 * cell) + 3);
            Interpolant<T>.Evaluate(
                memory,
                row.From(layout.Coefficients),
                layout.Fineness.Nodes,
                ref first,
                ref second
            );
            heights.Store(memory, cell, first);
            heights.Store(memory, cell + 1, second);
        }
    }

    /// <summary>Turns the series into densities, and stores each cell's own mass.</summary>
    [MethodImpl(Stage)]
    private void Weigh<T, TMemory>(
        TMemory memory,
        StridedArray row,
        in PrevalenceSpan<T> span,
        in Interpolant<T> curve,
        ref Sums<T> sums
    )
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        StridedArray edges = row.From(layout.Edges);
        StridedArray heights = row.From(layout.Heights);
        StridedArray masses = row.From(layout.Masses + 1);
        bool hasPowers = T.Any(T.Abs(curve.Power) + T.Abs(curve.ComplementPower) > 0.0);
        bool hasSpikes = T.Any(T.Min(curve.Power, curve.ComplementPower) < 0.0);
        T exposure = 0.0;
        T farExposure = 0.0;
        for (int cell = 0; cell < layout.Fineness.Cells; cell++)
        {
            T lower = edges.Load<T, TMemory>(memory, cell);
            T upper = edges.Load<T, TMemory>(memory, cell + 1);
            T series = heights.Load<T, TMemory>(memory, cell);
            T logPowers = hasPowers
                ? Interpolant<T>.LogPowers(span, (lower + upper) * 0.5, curve.Power, curve.ComplementPower)
                : 0.0;
            T factor = T.Exp(logPowers + T.Select(curve.IsLog, series, 0.0));
            T width = T.Max(upper - lower, 0.0);
            if (hasSpikes)
            {
                Fraction<T> from = span.PrevalenceAt(lower);
                Fraction<T> to = span.PrevalenceAt(upper);
                width *=
                    SpikeFactor(curve.Power, from.Value, to.Value)
                    * SpikeFactor(curve.ComplementPower, to.Complement, from.Complement);
            }

            // A ripple below zero is kept in the mass, where it cancels the next one.
            T height = T.Select(curve.IsLog, factor, factor * series);
            heights.Store(memory, cell, T.Max(height, 0.0));
            masses.Store(memory, cell, height * width);
            exposure = T.MultiplyAdd(factor, width, exposure);
            farExposure = T.MultiplyAdd(factor * width, lower * upper, farExposure);
        }

        sums.Exposure = exposure;
        sums.FarExposure = farExposure;
    }

    [MethodImpl(Stage)]
    private void Accumulate<T, TMemory>(TMemory memory, StridedArray row, ref Sums<T> sums)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        StridedArray edges = row.From(layout.Edges);
        StridedArray masses = row.From(layout.Masses);
        T below = 0.0;
        T first = 0.0;
        T second = 0.0;
        T coarseness = 0.0;
        masses.Store(memory, 0, below);
        for (int cell = 0; cell < layout.Fineness.Cells; cell++)
        {
            T lower = edges.Load<T, TMemory>(memory, cell);
            T upper = edges.Load<T, TMemory>(memory, cell + 1);
            T middle = (lower + upper) * 0.5;
            T mass = masses.Load<T, TMemory>(memory, cell + 1);
            below += mass;
            first = T.MultiplyAdd(mass, middle, first);
            second = T.MultiplyAdd(mass * middle, middle, second);
            coarseness = T.MultiplyAdd(mass * (upper - lower), upper - lower, coarseness);
            masses.Store(memory, cell + 1, below);
        }

        sums.Mass = below;
        sums.FirstMoment = first / below;
        sums.SecondMoment = second / below;
        sums.SquareWidth = coarseness / below;
    }

    /// <summary>
    /// The series' last terms, the cells' width, and the density where the span was cut off, each in standard
    /// deviations.
    /// </summary>
    [MethodImpl(Stage)]
    private T ErrorOf<T, TMemory>(
        TMemory memory,
        StridedArray row,
        in PrevalenceSpan<T> span,
        in Interpolant<T> curve,
        in Sums<T> sums
    )
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        // The weights are from trials: against the finest effort, 99 in 100 problems of a wide range keep the promised
        // accuracy.
        const double RippleWeight = 0.5;

        // Ripples far out change the variance, but less the finer they are.
        T farWeight = 8.0 / T.FromInteger(layout.Fineness.Nodes * layout.Fineness.Nodes);
        T tailFactor = row.Load<T, TMemory>(memory, Figures.TailFactor);
        T variance = sums.SecondMoment - (sums.FirstMoment * sums.FirstMoment);
        T exposure = ((tailFactor * sums.Exposure) + (sums.FarExposure * farWeight / variance)) / sums.Mass;
        T ripple = curve.Remainder * RippleWeight * T.Select(curve.IsLog, 1.0, exposure);

        // A tail that was cut off is taken to go on for half its distance from the centre.
        T atStart = T.Select(span.Centre.Value + span.Start > 0.0, row.Load<T, TMemory>(memory, layout.Heights), 0.0);
        T atEnd = T.Select(
            span.Centre.Complement > span.End,
            row.Load<T, TMemory>(memory, layout.Heights + layout.Fineness.Cells - 1),
            0.0
        );
        T lostBelow =
            atStart
            * T.Min(span.Start * -0.5, span.Centre.Value + span.Start)
            * (tailFactor + (span.Start * span.Start / variance));
        T lostAbove =
            atEnd
            * T.Min(span.End * 0.5, span.Centre.Complement - span.End)
            * (tailFactor + (span.End * span.End / variance));
        T error = ripple + (sums.SquareWidth / (variance * 12.0)) + ((lostBelow + lostAbove) / sums.Mass);
        return T.Select(variance > 0.0, error, 1.0);
    }

    private struct Sums<T>
        where T : unmanaged, ILane<T>
    {
        public T Mass;

        /// <summary>The mass that a series of ones would have, and its second moment.</summary>
        public T Exposure;
        public T FarExposure;

        // Means over the posterior: of the distance from the centre, its square, and the square of the cell's width.
        public T FirstMoment;
        public T SecondMoment;
        public T SquareWidth;
    }
}
