using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Quadrature;

/// <summary>
/// Finds the prevalences that a posterior lies between, from Laplace's approximation. It scans their logits, and closes
/// in on all the points that are near the highest. One index per row.
/// </summary>
internal readonly struct SpanKernel(QuadratureLayout layout) : IVectorKernel, IEitherPrecisionKernel
{
    private const int MostRounds = 16;
    private const int Bisections = 2;

    private int Points => layout.Fineness.Nodes * 5 / 8;

    [MethodImpl(Stage)]
    public void Run<T, TMemory>(TMemory memory, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        StridedArray row = layout.Row(index);
        RowModel<T> model = default;
        model.Load(memory, row);
        T farthest = row.Load<T, TMemory>(memory, Figures.Farthest);

        // How far below its peak the log density still counts.
        T reach = T.Broadcast(memory, layout.Reach);
        T depth = (reach * reach * 0.75) + Functions.Log(row.Load<T, TMemory>(memory, Figures.TailFactor));

        // A narrow peak between two points would be missed, so the counts' own estimate is tried first.
        Search<T> search = default;
        search.Best = row.Load<T, TMemory>(memory, Figures.Anchor);
        search.Top = model.RoughLogDensity(search.Best);
        search.Low = -farthest;
        search.High = farthest;
        T isOpen = search.Low < search.High;
        for (int round = 0; round < MostRounds && T.Any(isOpen); round++)
        {
            T before = search.High - search.Low;
            Scan(memory, row.From(layout.Scan), ref model, ref search, isOpen);
            CloseIn(memory, row, ref search, depth, isOpen);
            isOpen &= search.High - search.Low < before * 0.4;
        }

        row.Store(memory, Figures.Error, T.Select(search.MayHidePeak, 1.0, 0.0));
        T low = Tighten(ref model, search.Low, search.Low + search.Spacing, search.Top - depth);
        T high = Tighten(ref model, search.High, search.High - search.Spacing, search.Top - depth);
        Store(
            memory,
            row,
            Fraction<T>.FromLogit(low),
            Fraction<T>.FromLogit(search.Best),
            Fraction<T>.FromLogit(high),
            farthest - search.Spacing < -low,
            farthest - search.Spacing < high
        );
    }

    /// <summary>
    /// How high a peak between the middle two of four points could be. Its log is concave, so it lies under the chords
    /// that rise towards it.
    /// </summary>
    [MethodImpl(Stage)]
    private static T Ceiling<T>(T before, T left, T right, T after)
        where T : unmanaged, ILane<T>
    {
        T rises = left > before;
        T falls = right > after;
        T fromLeft = T.Select(rises, left + left - before, 1e30);
        T fromRight = T.Select(falls, right + right - after, 1e30);
        T hasPeak = (rises & (left >= right)) | (falls & (right >= left));
        return T.Select(hasPeak, T.Min(fromLeft, fromRight), T.Max(left, right));
    }

    /// <summary>Brings a bound nearer to where the density passes a level, and keeps it outside.</summary>
    [MethodImpl(Stage)]
    private static T Tighten<T>(ref RowModel<T> model, T outside, T inside, T level)
        where T : unmanaged, ILane<T>
    {
        for (int step = 0; step < Bisections; step++)
        {
            T middle = (outside + inside) * 0.5;
            T counts = model.RoughLogDensity(middle) > level;
            inside = T.Select(counts, middle, inside);
            outside = T.Select(counts, outside, middle);
        }

        return outside;
    }

    /// <summary>
    /// Roughly the posterior's standard deviation. Pressed against an end, it is the distance from there.
    /// </summary>
    [MethodImpl(Inline)]
    private static T Deviation<T, TMemory>(TMemory memory, StridedArray row, in Fraction<T> centre)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory =>
        T.Min(row.Load<T, TMemory>(memory, Figures.AnchorWidth), T.Min(centre.Value, centre.Complement));

    /// <summary>A bound that is next to the end of the prior's range is moved there.</summary>
    [MethodImpl(Stage)]
    private static void Store<T, TMemory>(
        TMemory memory,
        StridedArray row,
        Fraction<T> low,
        Fraction<T> centre,
        Fraction<T> high,
        T reachesZero,
        T reachesOne
    )
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        const double Near = 0.03;
        T isRare = centre.Value < 0.5;
        T start = T.Select(isRare, low.Value - centre.Value, centre.Complement - low.Complement);
        T end = T.Select(isRare, high.Value - centre.Value, centre.Complement - high.Complement);
        T length = end - start;
        start = T.Select(reachesZero | (low.Value < length * Near), -centre.Value, start);
        end = T.Select(reachesOne | (high.Complement < length * Near), centre.Complement, end);

        row.Store(memory, Figures.Centre, centre.Value);
        row.Store(memory, Figures.CentreComplement, centre.Complement);
        row.Store(
            memory,
            Figures.Width,
            Functions.Clamp(Deviation(memory, row, centre) * 3.0, length * 1e-5, length * 0.5)
        );
        row.Store(memory, Figures.Start, start);
        row.Store(memory, Figures.End, end);
    }

    [MethodImpl(Stage)]
    private void Scan<T, TMemory>(
        TMemory memory,
        StridedArray values,
        ref RowModel<T> model,
        ref Search<T> search,
        T isOpen
    )
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        search.Spacing = T.Select(isOpen, (search.High - search.Low) / T.FromInteger(Points + 1), search.Spacing);
        for (int point = 0; point < Points; point++)
        {
            T logit = T.MultiplyAdd(search.Spacing, T.FromInteger(point + 1), search.Low);
            T logDensity = model.RoughLogDensity(logit);
            T isBest = isOpen & (logDensity > search.Top);
            search.Best = T.Select(isBest, logit, search.Best);
            search.Top = T.Select(isBest, logDensity, search.Top);
            values.Store(memory, point, logDensity);
        }
    }

    /// <summary>
    /// Moves the bounds to the neighbours of the outermost points that count. It also notes where a second peak may be
    /// hidden.
    /// </summary>
    [MethodImpl(Stage)]
    private void CloseIn<T, TMemory>(TMemory memory, StridedArray row, ref Search<T> search, T depth, T isOpen)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        const double LeastHiddenRise = 6;
        const double UsualReach = 8;
        StridedArray values = row.From(layout.Scan);
        Fraction<T> centre = Fraction<T>.FromLogit(search.Best);
        T deviation = Deviation(memory, row, centre);
        T level = search.Top - depth;
        T first = search.Best;
        T last = search.Best;
        T mayHidePeak = first < last;
        for (int point = 0; point < Points; point++)
        {
            T logit = T.MultiplyAdd(search.Spacing, T.FromInteger(point + 1), search.Low);
            T here = values.Load<T, TMemory>(memory, point);

            // Far out, a little mass makes much of the variance.
            T distance = (Fraction<T>.FromLogit(logit).Value - centre.Value) / (deviation * UsualReach);
            T counts = here + Functions.Log(T.Max(distance * distance, 1.0)) > level;
            first = T.Select(counts, T.Min(first, logit), first);
            last = T.Select(counts, T.Max(last, logit), last);
            if (point > 0 && point + 2 < Points)
            {
                T next = values.Load<T, TMemory>(memory, point + 1);
                T ceiling = Ceiling(
                    values.Load<T, TMemory>(memory, point - 1),
                    here,
                    next,
                    values.Load<T, TMemory>(memory, point + 2)
                );
                T isElsewhere = T.Abs(logit + (search.Spacing * 0.5) - search.Best) > search.Spacing * 1.5;
                mayHidePeak |= isElsewhere & (ceiling > T.Max(level, T.Max(here, next) + LeastHiddenRise));
            }
        }

        search.MayHidePeak |= isOpen & mayHidePeak;
        search.Low = T.Select(isOpen, T.Max(first - search.Spacing, T.Min(search.Low, first)), search.Low);
        search.High = T.Select(isOpen, T.Min(last + search.Spacing, T.Max(search.High, last)), search.High);
    }

    /// <summary>In logits: the bounds so far, the last scan's spacing, and the highest point.</summary>
    private struct Search<T>
        where T : unmanaged, ILane<T>
    {
        public T Low;
        public T High;
        public T Spacing;
        public T Best;
        public T Top;
        public T MayHidePeak;
    }
}
