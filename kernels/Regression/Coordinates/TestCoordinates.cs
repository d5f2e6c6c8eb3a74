using GpuPrev.Kernels.Numerics;
using GpuPrev.Kernels.Posterior;

namespace GpuPrev.Kernels.Regression;

/// <summary>Derivatives by the three coordinates of a <see cref="TestCoordinates{T}"/>.</summary>
internal struct TestGradient<T>
    where T : unmanaged, ILane<T>
{
    public T ByTotal;
    public T BySplit;
    public T BySensitivity;
}

/// <summary>The constants of a <see cref="TestCoordinates{T}"/>.</summary>
internal struct TestConstants<T>
    where T : unmanaged, ILane<T>
{
    public Factor<T> Sensitivity;
    public Factor<T> FalsePositive;

    /// <summary>k: how fully false positives make way for true ones. It is 0 if Sp is known.</summary>
    public T Substitution;

    /// <summary>a: the sample's apparent prevalence.</summary>
    public T Apparent;

    /// <summary>The width over which Se - a is kept away from zero.</summary>
    public T Smoothing;

    [MethodImpl(Inline)]
    public static TestConstants<T> Read<TMemory>(TMemory memory)
        where TMemory : struct, IMemory
    {
        TestConstants<T> constants;
        constants.Sensitivity = Factor<T>.Read(memory, 0);
        constants.FalsePositive = Factor<T>.Read(memory, RegressionLayout.FalsePositivePrior);
        constants.Substitution = T.Broadcast(memory, RegressionLayout.Substitution);
        constants.Apparent = T.Broadcast(memory, RegressionLayout.Apparent);
        constants.Smoothing = T.Broadcast(memory, RegressionLayout.Smoothing);
        return constants;
    }
}

/// <summary>
/// Removes the strong posterior correlation between the test and the overall prevalence. With φ the logit of 1 - Sp and λ that
/// of the prevalence, the odds of a positive are e^φ + e^τ, where τ = λ + log((Se - a) / ((1 - a) Sp)). A large sample
/// fixes that sum and not its parts. So the coordinates are the total, log(e^φ + k e^τ); the split, τ - φ; and the
/// logit of Se. The Jacobian is 1.
/// </summary>
internal struct TestCoordinates<T>
    where T : unmanaged, ILane<T>
{
    public Fraction<T> Sensitivity;
    public Fraction<T> FalsePositive;

    /// <summary>φ.</summary>
    public T FalsePositiveLogit;

    /// <summary>λ.</summary>
    public T OverallLogit;

    /// <summary>The positive predictive value: the share of the positives that are true. An effect shows in the counts in proportion to it.</summary>
    public T PredictiveValue;

    /// <summary>Of the two logits.</summary>
    public T LogPrior;

    // The derivatives of Se, of 1 - Sp and of the log prior by the two logits.
    private T _sensitivitySlope;
    private T _falsePositiveSlope;
    private T _priorBySensitivity;
    private T _priorByFalsePositive;

    /// <summary>Minus the derivative of φ by the split.</summary>
    private T _substituted;

    /// <summary>The derivative of τ - λ by Se.</summary>
    private T _shearBySensitivity;
    private T _inversePositives;

    [MethodImpl(Stage)]
    public void Set(in TestConstants<T> constants, T total, T split, T sensitivityLogit)
    {
        T substituted = constants.Substitution * Functions.Exp(T.Min(split, 40.0));
        _substituted = substituted / (substituted + 1.0);
        FalsePositiveLogit = total - Functions.LogOnePlus(substituted);
        LogPrior = 0.0;
        Sensitivity = Accuracy(constants.Sensitivity, sensitivityLogit, out _sensitivitySlope, out _priorBySensitivity);
        FalsePositive = Accuracy(
            constants.FalsePositive,
            FalsePositiveLogit,
            out _falsePositiveSlope,
            out _priorByFalsePositive
        );

        // (x + √(x² + c²)) / 2 is x where that is large, and stays above zero.
        T margin = Sensitivity.Value - constants.Apparent;
        T root = T.Sqrt((margin * margin) + (constants.Smoothing * constants.Smoothing));
        T positiveMargin =
            T.Select(margin > 0.0, margin + root, constants.Smoothing * constants.Smoothing / (root - margin)) * 0.5;
        _shearBySensitivity = 1.0 / root;
        T logTrue = FalsePositiveLogit + split;
        OverallLogit =
            logTrue - Functions.Log(positiveMargin / ((1.0 - constants.Apparent) * FalsePositive.Complement));

        T truePositives = Functions.Exp(Functions.Clamp<T>(logTrue, -40.0, 40.0));
        _inversePositives = 1.0 / (truePositives + FalsePositive.Value);
        PredictiveValue = truePositives * _inversePositives;
    }

    /// <summary>
    /// The chain rule, for a function of λ, Se, 1 - Sp, the log predictive value and the log prior.
    /// </summary>
    [MethodImpl(Stage)]
    public readonly TestGradient<T> ChainRule(
        T byOverallLogit,
        T bySensitivity,
        T byFalsePositive,
        T byLogPredictiveValue,
        T byLogPrior
    )
    {
        T byLogTrue = byOverallLogit + (byLogPredictiveValue * FalsePositive.Value * _inversePositives);
        byFalsePositive -= (byOverallLogit / FalsePositive.Complement) + (byLogPredictiveValue * _inversePositives);
        bySensitivity -= byOverallLogit * _shearBySensitivity;

        TestGradient<T> gradient;
        gradient.ByTotal = byLogTrue + (byFalsePositive * _falsePositiveSlope) + (byLogPrior * _priorByFalsePositive);
        gradient.BySplit = byLogTrue - (gradient.ByTotal * _substituted);
        gradient.BySensitivity = (bySensitivity * _sensitivitySlope) + (byLogPrior * _priorBySensitivity);
        return gradient;
    }

    [MethodImpl(Stage)]
    private Fraction<T> Accuracy(in Factor<T> prior, T logit, out T slope, out T priorSlope)
    {
        Fraction<T> share = Factor<T>.FromLogit(logit, Factor<T>.SmallerOdds(logit), prior.A, prior.B, out T logPrior);
        LogPrior += logPrior;
        priorSlope = (prior.A * share.Complement) - (prior.B * share.Value);
        slope = prior.Scale * share.Value * share.Complement;
        return prior.Place(share);
    }
}
