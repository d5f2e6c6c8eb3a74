using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Melding;

/// <summary>Offset + Scale · w with w ~ Beta(A, B): one term of a sum. A known value has Scale 0.</summary>
internal struct Term<T>
    where T : unmanaged, ILane<T>
{
    public T A;
    public T B;
    public T LogBeta;
    public T Offset;
    public T Scale;

    /// <summary>Next to none of w's mass lies below this.</summary>
    public T Least;

    /// <summary>Or above this.</summary>
    public T Most;

    public readonly T Lowest => T.MultiplyAdd(Least, Scale, Offset);

    public readonly T Highest => T.MultiplyAdd(Most, Scale, Offset);

    public readonly T Mean => T.MultiplyAdd(A / (A + B), Scale, Offset);

    public readonly T Variance => Scale * Scale * A * B / ((A + B) * (A + B) * (A + B + 1.0));

    /// <param name="a">The first shape.</param>
    /// <param name="b">The second.</param>
    /// <param name="offset">The least possible value.</param>
    /// <param name="scale">The range of the possible values.</param>
    /// <param name="depth">Less than exp(-depth) of the mass is left out at either end.</param>
    [MethodImpl(Stage)]
    public static Term<T> Of(T a, T b, T offset, T scale, T depth)
    {
        Term<T> term;
        term.A = a;
        term.B = b;
        term.LogBeta = Functions.LogBeta(a, b);
        term.Offset = offset;
        term.Scale = scale;
        term.Least = LowerBound(a, b, depth).Value;
        term.Most = LowerBound(b, a, depth).Complement;
        return term;
    }

    [MethodImpl(Inline)]
    public readonly Term<T> Times(T weight)
    {
        Term<T> weighted = this;
        weighted.Offset = Offset * weight;
        weighted.Scale = Scale * weight;
        return weighted;
    }

    /// <summary>w^A (1 - w)^B / B(A, B), which is the density of w's logit.</summary>
    [MethodImpl(Stage)]
    public readonly T LogitDensity(in Fraction<T> w) =>
        T.Exp((A * T.Log(w.Value)) + (B * T.Log(w.Complement)) - LogBeta);

    /// <summary>The probability that w is below a number, and that it is above.</summary>
    [MethodImpl(Stage)]
    public readonly Fraction<T> Tails(T number, T wanted)
    {
        Fraction<T> w = Inside(number);
        T isLow = w.Value * (A + B + 2.0) < A + 1.0;
        var near = new Fraction<T>(T.Select(isLow, w.Value, w.Complement), T.Select(isLow, w.Complement, w.Value));
        T slope = IncompleteBeta.Slope(T.Select(isLow, A, B), T.Select(isLow, B, A), near, wanted, tolerance: 1e-9);
        T tail = T.Select((number > 0.0) & (number < 1.0), LogitDensity(w) / slope, 0.0);
        return new(T.Select(isLow, tail, 1.0 - tail), T.Select(isLow, 1.0 - tail, tail));
    }

    /// <summary>A number and its complement, each kept above zero for the sake of their logarithms.</summary>
    [MethodImpl(Inline)]
    public static Fraction<T> Inside(T number) =>
        new(Functions.Clamp(number, Functions.Tiny<T>(), 1.0), Functions.Clamp(1.0 - number, Functions.Tiny<T>(), 1.0));

    /// <summary>
    /// Chernoff's bound on the lower tail is (w / m)^a ((1 - w) / (1 - m))^b, with m the mean. Its logarithm is concave
    /// in the logit, so Newton's steps reach the depth from a safe side.
    /// </summary>
    [MethodImpl(Stage)]
    private static Fraction<T> LowerBound(T a, T b, T depth)
    {
        const int Steps = 5;
        T sum = a + b;
        T logit = Functions.Log(a / b) - T.Sqrt(depth * 2.0 * sum / (a * b));
        for (int step = 0; step < Steps; step++)
        {
            logit = T.Max(logit, -300.0);
            var w = Fraction<T>.FromLogit(logit);
            T logBound = (a * Functions.Log(w.Value * sum / a)) + (b * Functions.Log(w.Complement * sum / b));
            logit -= (logBound + depth) / ((a * w.Complement) - (b * w.Value));
        }

        return Fraction<T>.FromLogit(T.Max(logit, -300.0));
    }
}
