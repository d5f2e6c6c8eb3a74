namespace GpuPrev.Kernels.Intervals;

/// <summary>
/// Finds the logit at which a smooth function crosses zero upwards, inside a bracket. Each step takes the rising root
/// of the local parabola (Euler's method, which is cubic), or bisects when that leaves the bracket.
/// </summary>
internal struct RootSearch<T>(T low, T high, T start, T wanted)
    where T : unmanaged, ILane<T>
{
    public T Logit = start;

    /// <summary>The positions still searching.</summary>
    public T Open = wanted;

    private T _low = low;
    private T _high = high;
    private int _steps;

    public readonly bool Continues
    {
        [MethodImpl(Inline)]
        get => _steps < 100 && T.Any(Open);
    }

    /// <param name="value">The function at <see cref="Logit"/>.</param>
    /// <param name="slope">Its first derivative.</param>
    /// <param name="curvature">Its second derivative.</param>
    /// <param name="rate">A bound on how fast the derivatives change, per unit of logit.</param>
    [MethodImpl(Stage)]
    public void Step(T value, T slope, T curvature, T rate)
    {
        T above = value > 0.0;
        _high = T.Select(above, Logit, _high);
        _low = T.Select(above, _low, Logit);
        T discriminant = (slope * slope) - (value * curvature * 2.0);
        T divisor = slope + T.Select(discriminant > 0.0, T.Sqrt(T.Max(discriminant, 0.0)), slope);
        T step = value * -2.0 / divisor;
        T next = Logit + step;

        // The parabola's error moves the root by about (step · rate)³ / slope.
        T reach = T.Abs(step) * rate;
        T converged = (divisor > 0.0) & (reach * reach * reach * rate < divisor * 1e-12);
        T inside = (divisor > 0.0) & (next > _low) & (next < _high);
        T moved = T.Select(inside | converged, next, (_low + _high) * 0.5);
        Logit = T.Select(Open, moved, Logit);
        Open = T.AndNot(Open, converged) & (_high - _low > 1e-14);
        _steps++;
    }
}
