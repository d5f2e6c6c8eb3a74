namespace GpuPrev.Kernels.Regression;

/// <summary>
/// Persons who are tested one by one. With o the odds of disease, a person is positive with the chance A / C and negative
/// with B / C, where A = (1 - Sp) + Se o, B = Sp + (1 - Se) o and C = 1 + o.
/// </summary>
internal readonly struct Binomial : ILikelihood
{
    // A cell's data. The inverse shares are tested over positive and tested over negative, or 1 where a count is zero.
    public const int Positive = 0;
    public const int Negative = 1;
    public const int InversePositiveShare = 2;
    public const int InverseNegativeShare = 3;
    public const int Fields = 4;

    public static int Length => Fields;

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
        T positive = T.MultiplyAdd(test.Sensitivity.Value, odds, test.FalsePositive.Value);
        T negative = T.MultiplyAdd(test.Sensitivity.Complement, odds, test.FalsePositive.Complement);
        T whole = odds + 1.0;
        T excess =
            (T.Broadcast(memory, observed + Positive) * negative)
            - (T.Broadcast(memory, observed + Negative) * positive);
        T shared = excess / (positive * negative * whole);
        byFalsePositive = T.MultiplyAdd(shared, whole, byFalsePositive);
        bySensitivity = T.MultiplyAdd(shared * whole, odds, bySensitivity);
        return shared * odds * (test.Sensitivity.Value - test.FalsePositive.Value);
    }

    [MethodImpl(Inline)]
    public static T LogLikelihood<T, TMemory>(TMemory memory, int observed, T odds, in TestRates<T> test)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        T inverse = 1.0 / (odds + 1.0);
        T positive = T.MultiplyAdd(test.Sensitivity.Value, odds, test.FalsePositive.Value) * inverse;
        T negative = T.MultiplyAdd(test.Sensitivity.Complement, odds, test.FalsePositive.Complement) * inverse;
        return LogLikelihood(memory, observed, positive, negative);
    }

    /// <summary>For the chances of the two results. A count of zero needs no logarithm, and is common.</summary>
    [MethodImpl(Inline)]
    public static T LogLikelihood<T, TMemory>(TMemory memory, int observed, T positive, T negative)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        T positives = T.Broadcast(memory, observed + Positive);
        T sum =
            T.Broadcast(memory, observed + Negative)
            * T.Log(negative * T.Broadcast(memory, observed + InverseNegativeShare));
        if (T.Any(positives > 0.0))
        {
            sum += positives * T.Log(positive * T.Broadcast(memory, observed + InversePositiveShare));
        }

        return sum;
    }
}
