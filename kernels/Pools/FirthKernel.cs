using GpuPrev.Kernels.Numerics;
using GpuPrev.Kernels.Posterior;

namespace GpuPrev.Kernels.Pools;

/// <summary>
/// Firth's estimate from pools of any sizes, and the skewness-corrected score limits on either side of it. Either
/// equation may have several roots, so each is sought by a walk from a known side, in the log of the hazard.
/// One index per row.
/// </summary>
/// <param name="tileStarts">Where the tiles' starts are, among the integers.</param>
internal readonly struct FirthKernel(int tileStarts) : IVectorKernel
{
    /// <summary>
    /// The walk for the estimate starts at the lowest prevalence whose log likelihood is this near the highest.
    /// </summary>
    private const double Plausible = 4;
    private const int ScanSteps = 48;
    private const double Stride = 0.125;
    private const int MostStrides = 400;
    private const int Halvings = 46;

    [MethodImpl(Stage)]
    public void Run<T, TMemory>(TMemory memory, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        var rows = PoolRows<T>.At(memory, tileStarts, index);
        var range = new Range<T>(
            rows.Fields.Load<T, TMemory>(memory, FirthLayout.Individuals),
            rows.Fields.Load<T, TMemory>(memory, FirthLayout.SmallestSize)
        );
        T estimate = Root(memory, rows, range, LowestPlausible(memory, rows, range), Equation<T>.OfEstimate);

        // The correction is dropped for pools of one result, and where it rejects the estimate.
        T z = rows.Fields.Load<T, TMemory>(memory, FirthLayout.Statistic);
        T correction = ((z * z) - 1.0) * (1.0 / 6);
        T atEstimate = PoolScore<T>.At(memory, rows, Functions.Exp(estimate)).Standardised(correction);
        T hasBothResults = rows.Fields.Load<T, TMemory>(memory, FirthLayout.HasBothResults) > 0.0;
        correction = T.Select(hasBothResults & (T.Abs(atEstimate) < z), correction, 0.0);

        T supported = rows.LogLikelihood(memory, Functions.Exp(estimate)) - (z * z * 0.5);
        T lower = Limit(memory, rows, range, estimate, new Equation<T>(correction, z), supported, outwards: -Stride);
        T upper = Limit(memory, rows, range, estimate, new Equation<T>(correction, -z), supported, outwards: Stride);
        if (T.Any(rows.Fields.Load<T, TMemory>(memory, FirthLayout.HasBothResults) < 1.0))
        {
            T allNegative = T.AndNot(rows.Count(memory, 0) < 0.0, hasBothResults);
            T allPositive = T.AndNot(rows.Count(memory, 0) > 0.0, hasBothResults);
            T exact = ExactLimit(memory, rows, range, allNegative);
            lower = T.Select(allPositive, exact, lower);
            upper = T.Select(allNegative, exact, upper);
        }

        rows.Fields.Store(memory, FirthLayout.Estimate, range.Prevalence(estimate));
        rows.Fields.Store(memory, FirthLayout.Lower, range.Prevalence(lower));
        rows.Fields.Store(memory, FirthLayout.Upper, range.Prevalence(upper));
    }

    /// <summary>
    /// If every pool had one result, the score's limit is too near. The exact one is where that outcome, whose chance
    /// is the likelihood, has the chance alpha / 2. Without such a place, it is an end of the range.
    /// </summary>
    [MethodImpl(Stage)]
    private static T ExactLimit<T, TMemory>(TMemory memory, in PoolRows<T> rows, in Range<T> range, T allNegative)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        T logTail = rows.Fields.Load<T, TMemory>(memory, FirthLayout.LogTail);
        T low = range.Floor - Stride;
        T high = range.Top + Stride;
        for (int halving = 0; halving < Halvings + 8; halving++)
        {
            T middle = (low + high) * 0.5;
            T isRejected = rows.LogLikelihood(memory, T.Exp(middle)) < logTail;
            T isBelowLimit = isRejected ^ allNegative;
            low = T.Select(isBelowLimit, middle, low);
            high = T.Select(isBelowLimit, high, middle);
        }

        return (low + high) * 0.5;
    }

    /// <summary>
    /// Scans downwards, so that the last point within reach of the highest so far is the lowest of all.
    /// </summary>
    [MethodImpl(Stage)]
    private static T LowestPlausible<T, TMemory>(TMemory memory, in PoolRows<T> rows, in Range<T> range)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        T highest = -1e300;
        T lowest = range.Top;
        for (int step = 0; step <= ScanSteps; step++)
        {
            T place = range.Top + ((range.Rare - range.Top) * T.FromInteger(step) * (1.0 / ScanSteps));
            T height = rows.LogLikelihood(memory, Functions.Exp(place));
            highest = T.Max(highest, height);
            lowest = T.Select(height > highest - Plausible, place, lowest);
        }

        return lowest;
    }

    /// <summary>
    /// With very unequal pools the score can reject a sliver and accept much beyond it. So the search goes on from the
    /// nearest root for as long as the log likelihood is above <paramref name="supported"/>, and takes the outermost.
    /// </summary>
    [MethodImpl(Stage)]
    private static T Limit<T, TMemory>(
        TMemory memory,
        in PoolRows<T> rows,
        in Range<T> range,
        T estimate,
        in Equation<T> equation,
        T supported,
        T outwards
    )
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        T nearest = Root(memory, rows, range, estimate, equation);
        T place = nearest;
        T accepted = estimate;
        T walks = (nearest > range.Rare) & (nearest < range.Top);

        for (int stride = 0; stride < MostStrides && T.Any(walks); stride++)
        {
            place = T.Select(walks, place + outwards, place);
            walks &=
                (place > range.Rare) & (place < range.Top) & (rows.LogLikelihood(memory, T.Exp(place)) > supported);
            T isAccepted = walks & (equation.IsPositive(memory, rows, place) ^ (outwards < 0.0));
            accepted = T.Select(isAccepted, place, accepted);
        }

        return T.Any(T.Abs(accepted - estimate) > 0.0) ? Root(memory, rows, range, accepted, equation) : nearest;
    }

    /// <summary>
    /// The nearest point at which the equation's left side falls through zero: above the start if it is positive there,
    /// and otherwise below. Without one, the end of the range.
    /// </summary>
    [MethodImpl(Stage)]
    private static T Root<T, TMemory>(
        TMemory memory,
        in PoolRows<T> rows,
        in Range<T> range,
        T start,
        in Equation<T> equation
    )
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        T rises = equation.IsPositive(memory, rows, start);
        T near = start;
        T far = start;
        T walks = start <= range.Top;
        for (int stride = 0; stride < MostStrides && T.Any(walks); stride++)
        {
            T down = T.Select(near > range.Rare, near - Stride, range.Floor);
            far = T.Select(walks, T.Select(rises, T.Min(near + Stride, range.Top), down), far);
            T isPositive = equation.IsPositive(memory, rows, far);
            walks = T.AndNot(walks, isPositive ^ rises);
            near = T.Select(walks, far, near);
            walks &= (far > range.Floor) & (far < range.Top);
        }

        T low = T.Min(near, far);
        T high = T.Max(near, far);
        for (int halving = 0; halving < Halvings && T.Any(low < high); halving++)
        {
            T middle = (low + high) * 0.5;
            T isPositive = equation.IsPositive(memory, rows, middle);
            low = T.Select(isPositive, middle, low);
            high = T.Select(isPositive, high, middle);
        }

        return (low + high) * 0.5;
    }

    /// <summary>The logs of the hazards that are searched.</summary>
    private readonly struct Range<T>(T individuals, T smallestSize)
        where T : unmanaged, ILane<T>
    {
        /// <summary>It stands for a prevalence of zero.</summary>
        public readonly T Floor = Functions.Log(1e-12 / individuals);

        /// <summary>Below it, hardly any pool holds a case, and the equations are monotone.</summary>
        public readonly T Rare = Functions.Log(0.01 / individuals);

        /// <summary>It stands for a prevalence of one: every pool all but surely holds a case.</summary>
        public readonly T Top = Functions.Log(34.0 / smallestSize);

        [MethodImpl(Stage)]
        public T Prevalence(T place) =>
            T.Select(place <= Floor, 0.0, T.Select(place >= Top, 1.0, Pooling.ShareAt(T.Exp(place)).Value));
    }

    /// <summary>The standardised score less a normal quantile; or, with no quantile, Firth's modified score.</summary>
    private readonly struct Equation<T>(T correction, T quantile)
        where T : unmanaged, ILane<T>
    {
        public static Equation<T> OfEstimate => new(0.0, 0.0);

        [MethodImpl(Stage)]
        public T IsPositive<TMemory>(TMemory memory, in PoolRows<T> rows, T place)
            where TMemory : struct, IMemory
        {
            var score = PoolScore<T>.At(memory, rows, T.Exp(place));
            return T.Select(T.Abs(quantile) > 0.0, score.Standardised(correction), score.Modified) > quantile;
        }
    }
}
