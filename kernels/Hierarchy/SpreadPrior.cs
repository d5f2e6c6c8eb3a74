using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Hierarchy;

/// <summary>
/// The default prior of the spread between groups, s = 1 / √(psi mu (1 - mu)). Its density is flat up to a group's
/// sampling error e, falls as s^-1.5 from there to a wide spread, and as s^-5 beyond.
/// </summary>
internal struct SpreadPrior<T>
    where T : unmanaged, ILane<T>
{
    /// <summary>log 2. At a spread of 2, groups' odds typically differ from their mean by a factor of seven.</summary>
    private const double LogWide = 0.6931471805599453;

    // The density of log s falls as these powers of s, before and beyond a wide spread.
    private const double MiddlePower = 0.5;
    private const double TailPower = 4;

    /// <summary>Of log psi, which is -2 log s and a constant.</summary>
    public T LogDensity;

    // Its derivatives.
    public T ByLogSpread;
    public T ByLogError;

    [MethodImpl(Stage)]
    public static SpreadPrior<T> At(T logSpread, T logSamplingError)
    {
        // In log s the density rises to the sampling error, falls gently to a wide spread, and then steeply.
        T logError = T.Min(logSamplingError, LogWide);
        T rise = T.Min(logSpread - logError, 0.0);
        T gentleFall = Functions.Clamp<T>(logSpread - logError, 0.0, LogWide - logError) * MiddlePower;
        T steepFall = T.Max(logSpread - LogWide, 0.0) * TailPower;
        T heightAtWide = T.Exp((logError - LogWide) * MiddlePower);
        T area = 1.0 + ((1.0 - heightAtWide) * (1 / MiddlePower)) + (heightAtWide * (1 / TailPower));

        T isRising = logSpread < logError;
        T byArea = heightAtWide * (1 - (MiddlePower / TailPower)) / area;
        SpreadPrior<T> prior;
        prior.LogDensity = rise - gentleFall - steepFall - T.Log(area * 2.0);
        prior.ByLogSpread = T.Select(isRising, 1.0, T.Select(logSpread < LogWide, -MiddlePower, -TailPower));
        prior.ByLogError = T.Select(logSamplingError < LogWide, T.Select(isRising, -1.0, MiddlePower) + byArea, 0.0);
        return prior;
    }
}
