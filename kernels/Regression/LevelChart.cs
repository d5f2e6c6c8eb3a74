using GpuPrev.Kernels.Numerics;
using GpuPrev.Kernels.Posterior;

namespace GpuPrev.Kernels.Regression;

/// <summary>Derivatives by the three coordinates of a <see cref="LevelChart{T}"/>.</summary>
internal struct ChartSlopes<T>
    where T : unmanaged, ILane<T>
{
    public T ByTotal;
    public T BySplit;
    public T BySensitivity;
}

/// <summary>The constants of a <see cref="LevelChart{T}"/>.</summary>
internal struct ChartShape<T>
    where T : unmanaged, ILane<T>
{
    public Factor<T> Sensitivity;
    public Factor<T> FalsePositive;

    /// <summary>k: how fully false positives make way for true ones. It is 0 if Sp is known.</summary>
    public T Trade;

    /// <summary>a: the sample's apparent prevalence.</summary>
    public T Apparent;

    /// <summary>The width over which Se - a is bent away from zero.</summary>
    public T Softness;

    [MethodImpl(Inline)]
    public static ChartShape<T> Read<TMemory>(TMemory memory)
        where TMemory : struct, IMemory
    {
        ChartShape<T> shape;
        shape.Sensitivity = Factor<T>.Read(memory, 0);
        shape.FalsePositive = Factor<T>.Read(memory, RegressionLayout.FalsePositivePrior);
        shape.Trade = T.Broadcast(memory, RegressionLayout.Trade);
        shape.Apparent = T.Broadcast(memory, RegressionLayout.Apparent);
        shape.Softness = T.Broadcast(memory, RegressionLayout.Softness);
        return shape;
    }
}

/// <summary>
/// Straightens the ridge on which the test and the overall prevalence trade off. With φ the logit of 1 - Sp and λ that
/// of the prevalence, the odds of a positive are e^φ + e^τ, where τ = λ + log((Se - a) / ((1 - a) Sp)). A large sample
/// fixes that sum and not its parts. So the coordinates are the total, log(e^φ + k e^τ); the split, τ - φ; and the
/// logit of Se. The Jacobian is 1.
/// </summary>
internal struct LevelChart<T>
    where T : unmanaged, ILane<T>
{
    public Fraction<T> Sensitivity;
    public Fraction<T> FalsePositive;

    /// <summary>φ.</summary>
    public T FalsePositiveLogit;

    /// <summary>λ.</summary>
    public T Level;

    /// <summary>The share of the positives that are true. An effect shows in the counts in proportion to it.</summary>
    public T Visibility;

    /// <summary>Of the two logits.</summary>
    public T LogPrior;

    // The derivatives of Se, of 1 - Sp and of the log prior by the two logits.
    private T _sensitivitySlope;
    private T _falsePositiveSlope;
    private T _priorBySensitivity;
    private T _priorByFalsePositive;

    /// <summary>Minus the derivative of φ by the split.</summary>
    private T _traded;

    /// <summary>The derivative of τ - λ by Se.</summary>
    private T _shearBySensitivity;
    private T _inversePositives;

    [MethodImpl(Stage)]
    public void Place(in ChartShape<T> shape, T total, T split, T sensitivityLogit)
    {
        T traded = shape.Trade * Functions.Exp(T.Min(split, 40.0));
        _traded = traded / (traded + 1.0);
        FalsePositiveLogit = total - Functions.LogOnePlus(traded);
        LogPrior = 0.0;
        Sensitivity = Accuracy(shape.Sensitivity, sensitivityLogit, out _sensitivitySlope, out _priorBySensitivity);
        FalsePositive = Accuracy(
            shape.FalsePositive,
            FalsePositiveLogit,
            out _falsePositiveSlope,
            out _priorByFalsePositive
        );

        // (x + √(x² + c²)) / 2 is x where that is large, and stays above zero.
        T margin = Sensitivity.Value - shape.Apparent;
        T root = T.Sqrt((margin * margin) + (shape.Softness * shape.Softness));
        T bent = T.Select(margin > 0.0, margin + root, shape.Softness * shape.Softness / (root - margin)) * 0.5;
        _shearBySensitivity = 1.0 / root;
        T logTrue = FalsePositiveLogit + split;
        Level = logTrue - Functions.Log(bent / ((1.0 - shape.Apparent) * FalsePositive.Complement));

        T truePositives = Functions.Exp(Functions.Clamp<T>(logTrue, -40.0, 40.0));
        _inversePositives = 1.0 / (truePositives + FalsePositive.Value);
        Visibility = truePositives * _inversePositives;
    }

    /// <summary>
    /// The chain rule, for a function of the level, Se, 1 - Sp, the log visibility and the log prior.
    /// </summary>
    [MethodImpl(Stage)]
    public readonly ChartSlopes<T> Gather(
        T byLevel,
        T bySensitivity,
        T byFalsePositive,
        T byLogVisibility,
        T byLogPrior
    )
    {
        T byLogTrue = byLevel + (byLogVisibility * FalsePositive.Value * _inversePositives);
        byFalsePositive -= (byLevel / FalsePositive.Complement) + (byLogVisibility * _inversePositives);
        bySensitivity -= byLevel * _shearBySensitivity;

        ChartSlopes<T> slopes;
        slopes.ByTotal = byLogTrue + (byFalsePositive * _falsePositiveSlope) + (byLogPrior * _priorByFalsePositive);
        slopes.BySplit = byLogTrue - (slopes.ByTotal * _traded);
        slopes.BySensitivity = (bySensitivity * _sensitivitySlope) + (byLogPrior * _priorBySensitivity);
        return slopes;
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
