namespace GpuPrev.Kernels.Lanes;

/// <summary>
/// Logarithm and exponential from exponent bits and Chebyshev fits, so that every vector width gives the same bits.
/// The callers wait on latency, so the polynomials are mostly in Estrin's form.
/// </summary>
internal static class Elementary
{
    private const double LogTwo = 0.6931471805599453;
    private const double InverseLogTwo = 1.4426950408889634;

    // From these powers of two on, a number's low mantissa bits count in ones.
    private const double SingleUnits = 1 << 23;
    private const double DoubleUnits = 1L << 52;

    // Adding one of these rounds a number into those bits, whatever its sign.
    private const double SingleRounder = 1.5 * SingleUnits;
    private const double DoubleRounder = 1.5 * DoubleUnits;

    /// <summary>x = 2^e (1 + f) with 1 + f in [√½, √2), and log(1 + f) = f + f² P(f).</summary>
    [MethodImpl(Inline)]
    public static T SingleLog<T>(T x)
        where T : unmanaged, ILane<T>
    {
        T shifted = T.AddBits(x, T.FromBits((0x3F800000UL - 0x3F3504F3UL) << 32));
        T exponent = ((shifted >>> 23) | SingleUnits) - (SingleUnits + 127);
        T f = T.AddBits(shifted & T.FromBits(0x007FFFFFUL << 32), T.FromBits(0x3F3504F3UL << 32)) - 1.0;
        T square = f * f;
        T high = T.MultiplyAdd(
            T.MultiplyAdd(f, 0.08787265491105985, -0.14159647010229592),
            square,
            T.MultiplyAdd(f, 0.1483478683882001, -0.16588488531898676)
        );
        T low = T.MultiplyAdd(
            T.MultiplyAdd(f, 0.19972049709984188, -0.2500114767763388),
            square,
            T.MultiplyAdd(f, 0.33333670610157023, -0.49999997132727997)
        );
        return T.MultiplyAdd(T.MultiplyAdd(high, square * square, low), square, T.MultiplyAdd(exponent, LogTwo, f));
    }

    /// <summary>As in single precision, with log(1 + f) = 2 artanh(s), s = f / (2 + f).</summary>
    [MethodImpl(Inline)]
    public static T DoubleLog<T>(T x)
        where T : unmanaged, ILane<T>
    {
        T shifted = T.AddBits(x, T.FromBits(0x3FF0000000000000UL - 0x3FE6A09E667F3BCDUL));
        T exponent = ((shifted >>> 52) | DoubleUnits) - (DoubleUnits + 1023);
        T mantissa = T.AddBits(shifted & T.FromBits(0x000FFFFFFFFFFFFFUL), T.FromBits(0x3FE6A09E667F3BCDUL));
        T s = (mantissa - 1.0) / (mantissa + 1.0);
        T z = s * s;
        T p = T.MultiplyAdd(z, 0.14616449685043406, 0.15331721600556042);
        p = T.MultiplyAdd(p, z, 0.18182889125261723);
        p = T.MultiplyAdd(p, z, 0.2222221113479508);
        p = T.MultiplyAdd(p, z, 0.28571428625975487);
        p = T.MultiplyAdd(p, z, 0.39999999999899505);
        p = T.MultiplyAdd(p, z, 0.666666666666667);
        return T.MultiplyAdd(exponent, LogTwo, s * T.MultiplyAdd(p, z, 2.0));
    }

    /// <summary>x = k log 2 + r, and exp(r) = 1 + r + r² P(r).</summary>
    [MethodImpl(Inline)]
    public static T SingleExp<T>(T x)
        where T : unmanaged, ILane<T>
    {
        T limited = T.Max(T.Min(x, 80.0), -80.0);
        T rounded = T.MultiplyAdd(limited, InverseLogTwo, SingleRounder);
        T r = T.MultiplyAdd(rounded - SingleRounder, -LogTwo, limited);
        T square = r * r;
        T p = T.MultiplyAdd(
            T.MultiplyAdd(square, 0.001392617611993558, T.MultiplyAdd(r, 0.008363173074513711, 0.041666554662050534)),
            square,
            T.MultiplyAdd(r, 0.1666657702559799, 0.5)
        );
        return T.AddBits(T.MultiplyAdd(p, square, r + 1.0), rounded << 23);
    }

    /// <summary>As in single precision, with log 2 split in two (Cody and Waite).</summary>
    [MethodImpl(Inline)]
    public static T DoubleExp<T>(T x)
        where T : unmanaged, ILane<T>
    {
        T limited = T.Max(T.Min(x, 700.0), -700.0);
        T rounded = T.MultiplyAdd(limited, InverseLogTwo, DoubleRounder);
        T k = rounded - DoubleRounder;
        T r = T.MultiplyAdd(k, -1.9082149292705877e-10, T.MultiplyAdd(k, -0.6931471803691238, limited));
        T square = r * r;
        T even = T.MultiplyAdd(square, 2.7620075879983367e-07, 2.4801521322368692e-05);
        T odd = T.MultiplyAdd(square, 2.5100375832561234e-08, 2.7557268480310024e-06);
        even = T.MultiplyAdd(even, square, 0.0013888888917196719);
        odd = T.MultiplyAdd(odd, square, 0.00019841269863040545);
        even = T.MultiplyAdd(even, square, 0.041666666666624164);
        odd = T.MultiplyAdd(odd, square, 0.008333333333330065);
        even = T.MultiplyAdd(even, square, 0.5000000000000001);
        odd = T.MultiplyAdd(odd, square, 0.16666666666666669);
        return T.AddBits(T.MultiplyAdd(T.MultiplyAdd(odd, r, even), square, r) + 1.0, rounded << 52);
    }
}
