using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Posterior;

/// <summary>
/// A proportion Low + Scale · w with w ~ Beta(A, B). A known value has Scale 0; a uniform prior has A = B = 1.
/// </summary>
internal struct Factor<T>
    where T : unmanaged, ILane<T>
{
    public T A;
    public T B;
    public T Low;
    public T Scale;

    /// <summary>1 - Low - Scale.</summary>
    public T Headroom;

    [MethodImpl(Inline)]
    public static Factor<T> Read<TMemory>(TMemory memory, int offset)
        where TMemory : struct, IMemory
    {
        Factor<T> factor;
        factor.A = T.Broadcast(memory, offset + FactorField.A);
        factor.B = T.Broadcast(memory, offset + FactorField.B);
        factor.Low = T.Broadcast(memory, offset + FactorField.Low);
        factor.Scale = T.Broadcast(memory, offset + FactorField.Scale);
        factor.Headroom = T.Broadcast(memory, offset + FactorField.Headroom);
        return factor;
    }

    /// <summary>One for each row of a lane.</summary>
    [MethodImpl(Inline)]
    public static Factor<T> Load<TMemory>(TMemory memory, StridedArray fields)
        where TMemory : struct, IMemory
    {
        Factor<T> factor;
        factor.A = fields.Load<T, TMemory>(memory, FactorField.A);
        factor.B = fields.Load<T, TMemory>(memory, FactorField.B);
        factor.Low = fields.Load<T, TMemory>(memory, FactorField.Low);
        factor.Scale = fields.Load<T, TMemory>(memory, FactorField.Scale);
        factor.Headroom = fields.Load<T, TMemory>(memory, FactorField.Headroom);
        return factor;
    }

    /// <summary>The odds of the less likely outcome.</summary>
    [MethodImpl(Inline)]
    public static T SmallerOdds(T logit) => T.Exp(-T.Abs(logit));

    /// <summary>
    /// w from its logit and smaller odds, with A log w + B log(1 - w): the unnormalised log density of that logit.
    /// </summary>
    [MethodImpl(Inline)]
    public static Fraction<T> FromLogit(T logit, T smaller, T a, T b, out T logDensity)
    {
        T sum = smaller + 1.0;
        T major = 1.0 / sum;
        T minor = smaller * major;
        logDensity = T.Min(a * logit, -b * logit) - ((a + b) * T.Log(sum));
        T negative = logit < 0.0;
        return new(T.Select(negative, minor, major), T.Select(negative, major, minor));
    }

    [MethodImpl(Inline)]
    public readonly Fraction<T> Place(in Fraction<T> w) =>
        new(T.MultiplyAdd(w.Value, Scale, Low), T.MultiplyAdd(w.Complement, Scale, Headroom));

    /// <summary>
    /// The w that maximises A log w + B log(1 - w) + tilt · w. Its odds solve B o² - (A - B + tilt) o - A = 0.
    /// </summary>
    [MethodImpl(Inline)]
    public readonly Fraction<T> TiltedMode(T tilt)
    {
        T middle = A - B + tilt;
        T root = T.Abs(middle) + T.Sqrt(T.MultiplyAdd(middle, middle, A * B * 4.0));
        T top = T.Select(middle > 0.0, root, A + A);
        T bottom = T.Select(middle > 0.0, B + B, root);
        T inverse = 1.0 / (top + bottom);
        return new(top * inverse, bottom * inverse);
    }

    /// <summary>The derivative of A log w + B log(1 - w) in w, and minus the second derivative.</summary>
    [MethodImpl(Inline)]
    public readonly T Slope(in Fraction<T> w, out T curvature)
    {
        T near = A / w.Value;
        T far = B / w.Complement;
        curvature = (near / w.Value) + (far / w.Complement);
        return near - far;
    }

    /// <summary>Minus the second derivative of the log density in logit w, at a tilted mode.</summary>
    [MethodImpl(Inline)]
    public readonly T Curvature(in Fraction<T> w) => (A * w.Complement * w.Complement) + (B * w.Value * w.Value);

    /// <summary>The variance, at a tilted mode, of <paramref name="weight"/> times the proportion.</summary>
    [MethodImpl(Inline)]
    public readonly T Variance(in Fraction<T> w, T weight)
    {
        T spread = weight * Scale * w.Value * w.Complement;
        return spread * spread / Curvature(w);
    }

    [MethodImpl(Stage)]
    public readonly T LogDensity(in Fraction<T> w) => (A * T.Log(w.Value)) + (B * T.Log(w.Complement));
}
