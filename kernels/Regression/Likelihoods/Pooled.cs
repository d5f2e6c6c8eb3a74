using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Regression;

/// <summary>
/// Pools of m persons. With o the odds of disease, a pool is clear with the chance c = (1 + o)^-m, and positive with the
/// chance (1 - Sp) c + Se (1 - c). A cell's data are those of [Binomial], and then m.
/// </summary>
internal readonly struct Pooled : ILikelihood
{
    public const int Size = Binomial.Fields;

    public static int Length => Size + 1;

    [MethodImpl(Inline)]
    public static T Differentiate<T, TMemory>(
        TMemory memory,
        int observed,
        T odds,
        in TestRates<T> test,
        ref T bySensitivity,
        ref T byFalsePositive
    )
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        T size = T.Broadcast(memory, observed + Size);
        Fraction<T> infected = Infected(size, odds);
        Fraction<T> positive = Positive(infected, test);
        T byPositive =
            (T.Broadcast(memory, observed + Binomial.Positive) / positive.Value)
            - (T.Broadcast(memory, observed + Binomial.Negative) / positive.Complement);
        bySensitivity = T.MultiplyAdd(byPositive, infected.Value, bySensitivity);
        byFalsePositive = T.MultiplyAdd(byPositive, infected.Complement, byFalsePositive);
        T infectedByLogit = infected.Complement * size * odds / (odds + 1.0);
        return byPositive * infectedByLogit * (test.Sensitivity.Value - test.FalsePositive.Value);
    }

    [MethodImpl(Inline)]
    public static T LogLikelihood<T, TMemory>(TMemory memory, int observed, T odds, in TestRates<T> test)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        Fraction<T> positive = Positive(Infected(T.Broadcast(memory, observed + Size), odds), test);
        return Binomial.LogLikelihood(memory, observed, positive.Value, positive.Complement);
    }

    /// <summary>1 - c and c. Where x = m log(1 + o) is small, 1 - e^-x comes from its series.</summary>
    [MethodImpl(Stage)]
    private static Fraction<T> Infected<T>(T size, T odds)
        where T : unmanaged, ILane<T>
    {
        const double MostExponent = 60;
        T exponent = T.Min(size * Functions.LogOnePlus(odds), MostExponent);
        T series = T.MultiplyAdd(exponent, -1.0 / 24, 1.0 / 6);
        series = T.MultiplyAdd(series, -exponent, 0.5);
        series = T.MultiplyAdd(series, -exponent, 1.0) * exponent;

        Fraction<T> infected;
        infected.Complement = T.Exp(-exponent);
        infected.Value = T.Select(exponent < (T.IsDouble ? 1e-3 : 0.06), series, 1.0 - infected.Complement);
        return infected;
    }

    [MethodImpl(Inline)]
    private static Fraction<T> Positive<T>(Fraction<T> infected, in TestRates<T> test)
        where T : unmanaged, ILane<T>
    {
        Fraction<T> positive;
        positive.Value = (test.Sensitivity.Value * infected.Value) + (test.FalsePositive.Value * infected.Complement);
        positive.Complement =
            (test.Sensitivity.Complement * infected.Value) + (test.FalsePositive.Complement * infected.Complement);
        return positive;
    }
}
