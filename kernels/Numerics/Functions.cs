namespace GpuPrev.Kernels.Numerics;

/// <summary>
/// Small functions of a lane. Those marked as stages are calls, which keeps set-up code short to compile.
/// </summary>
internal static class Functions
{
    public const double HalfLogTwoPi = 0.9189385332046728;

    /// <summary>
    /// A floor for the argument of a logarithm, far enough from underflow to be multiplied by a probability.
    /// </summary>
    [MethodImpl(Inline)]
    public static T Tiny<T>()
        where T : unmanaged, ILane<T> => T.IsDouble ? 1e-150 : 1e-30;

    [MethodImpl(Inline)]
    public static T Clamp<T>(T value, T low, T high)
        where T : unmanaged, ILane<T> => T.Max(T.Min(value, high), low);

    [MethodImpl(Stage)]
    public static T Log<T>(T value)
        where T : unmanaged, ILane<T> => T.Log(value);

    [MethodImpl(Stage)]
    public static T Exp<T>(T value)
        where T : unmanaged, ILane<T> => T.Exp(value);

    /// <summary>log(1 + x), with the rounding of the sum taken back to first order.</summary>
    [MethodImpl(Stage)]
    public static T LogOnePlus<T>(T x)
        where T : unmanaged, ILane<T>
    {
        T sum = x + 1.0;
        return T.Log(sum) + ((x - (sum - 1.0)) / sum);
    }

    /// <summary>
    /// log Γ(x + 1) - [(x + ½) log x - x + ½ log 2π], for x &gt; 0: Stirling's series, from x + 8 where x &lt; 8.
    /// </summary>
    [MethodImpl(Stage)]
    public static T StirlingError<T>(T x)
        where T : unmanaged, ILane<T>
    {
        T small = x < 8.0;
        T raised = T.Select(small, x + 8.0, x);
        T inverse = 1.0 / raised;
        T z = inverse * inverse;
        T series = T.MultiplyAdd(z, 1.0 / 156, -691.0 / 360360);
        series = T.MultiplyAdd(series, z, 1.0 / 1188);
        series = T.MultiplyAdd(series, z, -1.0 / 1680);
        series = T.MultiplyAdd(series, z, 1.0 / 1260);
        series = T.MultiplyAdd(series, z, -1.0 / 360);
        series = T.MultiplyAdd(series, z, 1.0 / 12) * inverse;
        if (T.Any(small))
        {
            T product = (x + 1.0) * (x + 2.0) * (x + 3.0) * (x + 4.0) * (x + 5.0) * (x + 6.0) * (x + 7.0) * raised;
            T fourth = raised * raised * raised * raised;
            series += T.Select(small, ((x + 0.5) * Log(raised / x)) + Log(fourth * fourth / product) - 8.0, 0.0);
        }

        return series;
    }

    /// <summary>
    /// The derivative of log Γ, for x &gt; 0: the asymptotic series at x + 6, and the recurrence from there.
    /// </summary>
    [MethodImpl(Stage)]
    public static T Digamma<T>(T x)
        where T : unmanaged, ILane<T>
    {
        T steps = 0.0;
        for (int step = 0; step < 6; step++)
        {
            steps += 1.0 / x;
            x += 1.0;
        }

        T z = 1.0 / (x * x);
        T series = T.MultiplyAdd(z, 1.0 / 132, -1.0 / 240);
        series = T.MultiplyAdd(series, z, 1.0 / 252);
        series = T.MultiplyAdd(series, z, -1.0 / 120);
        series = T.MultiplyAdd(series, z, 1.0 / 12);
        return T.Log(x) - (0.5 / x) - (series * z) - steps;
    }

    /// <summary>log B(a, b), in a form that does not cancel when the shapes are large.</summary>
    [MethodImpl(Stage)]
    public static T LogBeta<T>(T a, T b)
        where T : unmanaged, ILane<T>
    {
        T sum = a + b;
        return HalfLogTwoPi
            - (a * LogOnePlus(b / a))
            - (b * LogOnePlus(a / b))
            + (Log(sum / (a * b)) * 0.5)
            + StirlingError(a)
            + StirlingError(b)
            - StirlingError(sum);
    }
}
