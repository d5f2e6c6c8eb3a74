using GpuPrev.Kernels.Numerics;
using GpuPrev.Kernels.Posterior;

namespace GpuPrev.Kernels.Quadrature;

/// <summary>
/// Se, the false-positive rate or the share of negatives, as a distance from its value at the saddle.
/// </summary>
internal struct Variable<T>
    where T : unmanaged, ILane<T>
{
    // Its density is (1 + distance · Rise)^Power (1 - distance · Fall)^ComplementPower, over that at the saddle.
    public T Power;
    public T ComplementPower;
    public T Rise;
    public T Fall;

    /// <summary>The distances between which it nearly always lies, given the others.</summary>
    public T Least;
    public T Most;

    /// <summary>Its multiple in the sum that ties the three together.</summary>
    public T Weight;

    /// <summary>
    /// Tilted, it is much like the Beta with its mode and curvature, whose arcsine root is normal with the variance
    /// 1 / 4N. So its bounds are (√w ± t √(1 - w))² / (1 + t²), with t = reach / 2√N, unless they pass an end.
    /// </summary>
    /// <returns>Its log density at the saddle, over that at its prior's mean.</returns>
    [MethodImpl(Stage)]
    public T Set(in Factor<T> prior, in Fraction<T> mode, T weight, T reach)
    {
        Power = prior.A - 1.0;
        ComplementPower = prior.B - 1.0;
        Rise = 1.0 / mode.Value;
        Fall = 1.0 / mode.Complement;
        Weight = T.Max(weight, Functions.Tiny<T>());

        T spread = mode.Value * mode.Complement;
        T squareTangent = reach * reach * 0.25 * spread / prior.Curvature(mode);
        T drift = squareTangent * (mode.Complement - mode.Value);
        T swing = T.Sqrt(squareTangent * spread) * 2.0;
        T shrinkage = 1.0 / (squareTangent + 1.0);
        Least = T.Select(squareTangent * mode.Complement < mode.Value, (drift - swing) * shrinkage, -mode.Value);
        Most = T.Select(squareTangent * mode.Value < mode.Complement, (drift + swing) * shrinkage, mode.Complement);

        T size = prior.A + prior.B;
        return (Power * T.Log(mode.Value * size / prior.A))
            + (ComplementPower * T.Log(mode.Complement * size / prior.B));
    }

    /// <summary>Swaps the two where the first moves the sum more.</summary>
    [MethodImpl(Stage)]
    public static void Order(ref Variable<T> narrow, ref Variable<T> wide)
    {
        T swaps = (narrow.Most - narrow.Least) * narrow.Weight > (wide.Most - wide.Least) * wide.Weight;
        Swap(swaps, ref narrow.Power, ref wide.Power);
        Swap(swaps, ref narrow.ComplementPower, ref wide.ComplementPower);
        Swap(swaps, ref narrow.Rise, ref wide.Rise);
        Swap(swaps, ref narrow.Fall, ref wide.Fall);
        Swap(swaps, ref narrow.Least, ref wide.Least);
        Swap(swaps, ref narrow.Most, ref wide.Most);
        Swap(swaps, ref narrow.Weight, ref wide.Weight);
    }

    /// <summary>
    /// The part of its bounds in which something between <paramref name="least"/> and <paramref name="most"/> can make
    /// up the sum.
    /// </summary>
    [MethodImpl(Inline)]
    public readonly void Limit(T sum, T least, T most, out T from, out T to)
    {
        T inverse = 1.0 / Weight;
        from = Functions.Clamp((sum - most) * inverse, Least, Most);
        to = Functions.Clamp((sum - least) * inverse, Least, Most);
    }

    [MethodImpl(Inline)]
    public readonly T Ratio(T distance) => T.Max(T.MultiplyAdd(distance, Rise, 1.0), Functions.Tiny<T>());

    [MethodImpl(Inline)]
    public readonly T ComplementRatio(T distance) => T.Max(1.0 - (distance * Fall), Functions.Tiny<T>());

    [MethodImpl(Inline)]
    public readonly T LogDensity(T distance) =>
        T.MultiplyAdd(Power, T.Log(Ratio(distance)), ComplementPower * T.Log(ComplementRatio(distance)));

    [MethodImpl(Inline)]
    private static void Swap(T mask, ref T left, ref T right)
    {
        T kept = left;
        left = T.Select(mask, right, left);
        right = T.Select(mask, kept, right);
    }
}
