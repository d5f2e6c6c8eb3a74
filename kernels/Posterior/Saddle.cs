using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Posterior;

/// <summary>
/// The most probable Se, false-positive rate and apparent prevalence at one prevalence. The three are tied by one
/// linear constraint and each log density is concave, so there is one answer, found by tilting all three with one
/// multiplier. It only shapes a proposal or a rule: no result depends on its accuracy.
/// </summary>
internal struct Saddle<T>
    where T : unmanaged, ILane<T>
{
    public Factor<T> SensitivityPrior;
    public Factor<T> FalsePositivePrior;
    public Factor<T> Likelihood;

    /// <summary>The share of tested units that are truly positive.</summary>
    public Fraction<T> Share;
    public Fraction<T> Sensitivity;
    public Fraction<T> FalsePositive;
    public Fraction<T> Apparent;

    // What each adds to the variance of the constraint.
    public T SensitivityVariance;
    public T FalsePositiveVariance;
    public T ApparentVariance;

    /// <summary>The log prior density of the prevalence's logit; 0 in the slot for a prevalence of zero.</summary>
    public T LogPrior;

    /// <summary>What the search left between the apparent prevalence that the test implies and its own.</summary>
    public T Gap;
    private T _slack;

    /// <summary>
    /// Solves at the knots of <paramref name="row"/> from <paramref name="slot"/> on. Slot 0 is a prevalence of zero.
    /// </summary>
    [MethodImpl(Stage)]
    public static Saddle<T> At<TMemory>(TMemory memory, int row, int slot, T logit)
        where TMemory : struct, IMemory
    {
        int record = PosteriorLayout.RecordOf(row);
        Saddle<T> saddle = default;
        saddle.SensitivityPrior = Factor<T>.Read(memory, record + Record.Sensitivity);
        saddle.FalsePositivePrior = Factor<T>.Read(memory, record + Record.FalsePositive);
        saddle.Likelihood = Factor<T>.Read(memory, record + Record.Apparent);
        var prior = Factor<T>.Read(memory, record + Record.Prevalence);
        Fraction<T> share = prior.Place(
            Factor<T>.FromLogit(logit, Factor<T>.SmallerOdds(logit), prior.A, prior.B, out T logPrior)
        );
        if (memory.Integers(PosteriorLayout.ControlOf(row) + Control.IsPooled) != 0)
        {
            share = Pooling.Share(share, T.Broadcast(memory, record + Record.PoolSize));
        }

        T zero = T.Positions + slot < 0.5;
        saddle.LogPrior = T.Select(zero, 0.0, logPrior);
        T diseased = T.Select(zero, 0.0, share.Value);
        T healthy = T.Select(zero, 1.0, share.Complement);
        saddle.Solve(new(diseased, healthy));
        return saddle;
    }

    /// <summary>Laplace's approximation to the likelihood with Se and Sp integrated out, up to a constant.</summary>
    [MethodImpl(Stage)]
    public readonly T LogLikelihood()
    {
        T curvatures =
            SensitivityPrior.Curvature(Sensitivity)
            * FalsePositivePrior.Curvature(FalsePositive)
            * Likelihood.Curvature(Apparent);
        T logPeak =
            SensitivityPrior.LogDensity(Sensitivity)
            + FalsePositivePrior.LogDensity(FalsePositive)
            + Likelihood.LogDensity(Apparent)
            + _slack;
        T variance = SensitivityVariance + FalsePositiveVariance + ApparentVariance;
        return logPeak - (T.Log(curvatures * variance) * 0.5);
    }

    /// <summary>
    /// Newton's method on the apparent prevalence's logit. The residual's slope is at most -1, which brackets the root.
    /// </summary>
    [MethodImpl(Stage)]
    public void Solve(in Fraction<T> share)
    {
        T leastShare = T.IsDouble ? 1e-60 : 1e-10;
        Share = new(T.Max(share.Value, leastShare), T.Max(share.Complement, leastShare));
        T logit = Functions.Log(Likelihood.A / Likelihood.B);
        T low = -200.0;
        T high = 200.0;
        T open = low < high;
        for (int step = 0; step < 80 && T.Any(open); step++)
        {
            T residual = Tilt(logit, out T slope, out T settled);
            open = T.AndNot(open, settled);
            T above = residual > 0.0;
            T far = logit + (residual * 1.000001);
            low = T.Select(above, logit, T.Max(low, far));
            high = T.Select(above, T.Min(high, far), logit);
            T next = logit + (residual / slope);
            T trusted = (next > low) & (next < high);
            T middle = (low + high) * 0.5;

            // When Newton's method is slow, every other step bisects.
            bool bisects = step > 12 && (step & 1) == 0;
            T moved = bisects ? middle : T.Select(trusted, next, middle);
            logit = T.Select(open, moved, logit);
        }
    }

    [MethodImpl(Stage)]
    private T Tilt(T logit, out T slope, out T settled)
    {
        Apparent = Fraction<T>.FromLogit(logit);
        T inverseSpread = 1.0 / (Apparent.Value * Apparent.Complement);
        T multiplier = ((Likelihood.A * Apparent.Complement) - (Likelihood.B * Apparent.Value)) * inverseSpread;
        Sensitivity = SensitivityPrior.TiltedMode(multiplier * Share.Value * SensitivityPrior.Scale);
        FalsePositive = FalsePositivePrior.TiltedMode(multiplier * Share.Complement * FalsePositivePrior.Scale);
        return Residual(logit, multiplier, inverseSpread, out slope, out settled);
    }

    [MethodImpl(Stage)]
    private T Residual(T logit, T multiplier, T inverseSpread, out T slope, out T settled)
    {
        SensitivityVariance = SensitivityPrior.Variance(Sensitivity, Share.Value);
        FalsePositiveVariance = FalsePositivePrior.Variance(FalsePositive, Share.Complement);
        ApparentVariance = Likelihood.Variance(Apparent, 1.0);
        Fraction<T> truePositive = SensitivityPrior.Place(Sensitivity);
        Fraction<T> falsePositive = FalsePositivePrior.Place(FalsePositive);
        T least = T.IsDouble ? 1e-80 : 1e-13;
        T implied = T.Max((Share.Value * truePositive.Value) + (Share.Complement * falsePositive.Value), least);
        T impliedComplement = T.Max(
            (Share.Value * truePositive.Complement) + (Share.Complement * falsePositive.Complement),
            least
        );
        T gap = (implied * Apparent.Complement) - (impliedComplement * Apparent.Value);
        T testVariance = SensitivityVariance + FalsePositiveVariance;
        T residual = T.Log(implied / impliedComplement) - logit;
        slope = T.MultiplyAdd(
            testVariance / (implied * impliedComplement),
            Likelihood.Curvature(Apparent) * inverseSpread,
            1.0
        );
        settled = (gap * gap < (testVariance + ApparentVariance) * 0.003) & (T.Abs(residual) < 0.1);
        _slack = multiplier * gap;
        Gap = gap;
        return residual;
    }
}
