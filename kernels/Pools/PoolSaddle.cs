using GpuPrev.Kernels.Numerics;
using GpuPrev.Kernels.Posterior;

namespace GpuPrev.Kernels.Pools;

/// <summary>
/// The most probable Se and false-positive rate at one prevalence, given unequal pools, and their covariance there.
/// Every pool's chance is linear in the two, so the log density is concave. Like <see cref="Saddle{T}"/>, it only
/// shapes a proposal.
/// </summary>
internal struct PoolSaddle<T>
    where T : unmanaged, ILane<T>
{
    private const int MostSteps = 100;

    public Factor<T> SensitivityPrior;
    public Factor<T> FalsePositivePrior;

    // Each on its prior's unit scale, as are the variances.
    public Fraction<T> Sensitivity;
    public Fraction<T> FalsePositive;
    public T SensitivityVariance;
    public T FalsePositiveVariance;
    public T Covariance;

    /// <summary>The log prior density of the prevalence's logit; 0 in the slot for a prevalence of zero.</summary>
    public T LogPrior;
    public T Hazard;

    private int _firstTerm;
    private int _terms;

    /// <summary>Solves at the knots of a row from <paramref name="slot"/> on. Slot 0 is a prevalence of zero.</summary>
    [MethodImpl(Stage)]
    public static PoolSaddle<T> At<TMemory>(TMemory memory, PosteriorLayout layout, int row, int slot, T logit)
        where TMemory : struct, IMemory
    {
        int record = PosteriorLayout.RecordOf(row);
        PoolSaddle<T> saddle = default;
        saddle.SensitivityPrior = Factor<T>.Read(memory, record + Record.Sensitivity);
        saddle.FalsePositivePrior = Factor<T>.Read(memory, record + Record.FalsePositive);
        saddle._firstTerm = layout.TermsOf(row);
        saddle._terms = memory.Integers(PosteriorLayout.ControlOf(row) + Control.PoolTerms);

        var prior = Factor<T>.Read(memory, record + Record.Prevalence);
        Fraction<T> prevalence = prior.Place(
            Factor<T>.FromLogit(logit, Factor<T>.SmallerOdds(logit), prior.A, prior.B, out T logPrior)
        );
        T zero = T.Positions + slot < 0.5;
        saddle.LogPrior = T.Select(zero, 0.0, logPrior);
        saddle.Hazard = T.Select(zero, 0.0, Pooling.Hazard(prevalence));
        saddle.Solve(memory);
        return saddle;
    }

    /// <summary>Laplace's approximation to the likelihood with Se and Sp integrated out, up to a constant.</summary>
    [MethodImpl(Stage)]
    public readonly T LogLikelihood<TMemory>(TMemory memory)
        where TMemory : struct, IMemory
    {
        Fraction<T> truePositive = SensitivityPrior.Place(Sensitivity);
        Fraction<T> falsePositive = FalsePositivePrior.Place(FalsePositive);
        T logPeak = SensitivityPrior.LogDensity(Sensitivity) + FalsePositivePrior.LogDensity(FalsePositive);
        for (int term = 0; term < _terms; term++)
        {
            int place = _firstTerm + (term * PoolTerm.Length);
            T exposure = Hazard * T.Broadcast(memory, place + PoolTerm.Size);
            logPeak += PoolTerm.LogLikelihood(
                T.Broadcast(memory, place + PoolTerm.Count),
                exposure,
                truePositive,
                falsePositive
            );
        }

        T product = SensitivityVariance * FalsePositiveVariance;
        T determinant = T.Max(product - (Covariance * Covariance), product * 1e-14);
        T toLogits = Sensitivity.Value * Sensitivity.Complement * FalsePositive.Value * FalsePositive.Complement;
        return logPeak + Functions.Log(T.Sqrt(determinant) / toLogits);
    }

    /// <summary>
    /// How much of a step may be taken, if it is to go no more than four fifths of the way to an end.
    /// </summary>
    [MethodImpl(Inline)]
    private static T Allowed(in Fraction<T> from, T step)
    {
        T room = T.Select(step > 0.0, from.Complement, from.Value) * 0.8;
        return room / T.Max(T.Abs(step), room);
    }

    /// <summary>Newton's method, from the priors' modes.</summary>
    [MethodImpl(Stage)]
    private void Solve<TMemory>(TMemory memory)
        where TMemory : struct, IMemory
    {
        Sensitivity = SensitivityPrior.TiltedMode(0.0);
        FalsePositive = FalsePositivePrior.TiltedMode(0.0);
        T open = Hazard >= 0.0;
        for (int step = 0; step < MostSteps && T.Any(open); step++)
        {
            Differentiate(memory, out T sensitivitySlope, out T falsePositiveSlope);
            T sensitivityStep = (SensitivityVariance * sensitivitySlope) + (Covariance * falsePositiveSlope);
            T falsePositiveStep = (Covariance * sensitivitySlope) + (FalsePositiveVariance * falsePositiveSlope);
            T decrement = (sensitivityStep * sensitivitySlope) + (falsePositiveStep * falsePositiveSlope);
            open &= decrement > 0.001;

            T allowed = T.Min(Allowed(Sensitivity, sensitivityStep), Allowed(FalsePositive, falsePositiveStep));
            Sensitivity = Sensitivity.Moved(T.Select(open, allowed * sensitivityStep, 0.0));
            FalsePositive = FalsePositive.Moved(T.Select(open, allowed * falsePositiveStep, 0.0));
        }
    }

    /// <summary>Gives the log density's slopes, and sets the covariance to the inverse of its curvature.</summary>
    [MethodImpl(Stage)]
    private void Differentiate<TMemory>(TMemory memory, out T sensitivitySlope, out T falsePositiveSlope)
        where TMemory : struct, IMemory
    {
        Fraction<T> truePositive = SensitivityPrior.Place(Sensitivity);
        Fraction<T> falsePositive = FalsePositivePrior.Place(FalsePositive);
        sensitivitySlope = SensitivityPrior.Slope(Sensitivity, out T sensitivityCurvature);
        falsePositiveSlope = FalsePositivePrior.Slope(FalsePositive, out T falsePositiveCurvature);
        T crossCurvature = 0.0;
        for (int term = 0; term < _terms; term++)
        {
            int place = _firstTerm + (term * PoolTerm.Length);
            T count = T.Broadcast(memory, place + PoolTerm.Count);
            Fraction<T> share = Pooling.ShareAt(PoolTerm.Capped(Hazard * T.Broadcast(memory, place + PoolTerm.Size)));
            Fraction<T> chance = PoolTerm.Chance(share, truePositive, falsePositive);
            T inverse = 1.0 / T.Select(count > 0.0, chance.Value, chance.Complement);
            T bySensitivity = share.Value * SensitivityPrior.Scale * inverse;
            T byFalsePositive = share.Complement * FalsePositivePrior.Scale * inverse;
            sensitivitySlope += count * bySensitivity;
            falsePositiveSlope += count * byFalsePositive;
            sensitivityCurvature += T.Abs(count) * bySensitivity * bySensitivity;
            falsePositiveCurvature += T.Abs(count) * byFalsePositive * byFalsePositive;
            crossCurvature += T.Abs(count) * bySensitivity * byFalsePositive;
        }

        T product = sensitivityCurvature * falsePositiveCurvature;
        T inverseDeterminant = 1.0 / T.Max(product - (crossCurvature * crossCurvature), product * 1e-14);
        SensitivityVariance = falsePositiveCurvature * inverseDeterminant;
        FalsePositiveVariance = sensitivityCurvature * inverseDeterminant;
        Covariance = -crossCurvature * inverseDeterminant;
    }
}
