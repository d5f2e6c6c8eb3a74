namespace GpuPrev.Kernels.Intervals;

/// <summary>The correction of Rogan and Gladen (1978).</summary>
internal static class RoganGladen
{
    /// <summary>
    /// (apparent + Sp - 1) / (Se + Sp - 1), unclipped. Taking 1 - Sp first keeps a tiny apparent prevalence exact.
    /// </summary>
    [MethodImpl(Inline)]
    public static T Correct<T>(T apparent, T sensitivity, T specificity)
        where T : unmanaged, ILane<T>
    {
        T falsePositive = 1.0 - specificity;
        return (apparent - falsePositive) / (sensitivity - falsePositive);
    }

    [MethodImpl(Inline)]
    public static double Correct(double apparent, double sensitivity, double specificity) =>
        DoubleLane.First(Correct<DoubleLane>(apparent, sensitivity, specificity));

    /// <summary>The delta-method standard error, √[p(1-p)/n + t² var(Se) + (1-t)² var(Sp)] / |Se + Sp - 1|.</summary>
    [MethodImpl(Inline)]
    public static T StandardError<T>(
        T apparent,
        T tested,
        T corrected,
        T sensitivityVariance,
        T specificityVariance,
        T youden
    )
        where T : unmanaged, ILane<T>
    {
        T healthy = 1.0 - corrected;
        T variance =
            (apparent * (1.0 - apparent) / tested)
            + (corrected * corrected * sensitivityVariance)
            + (healthy * healthy * specificityVariance);
        return T.Sqrt(variance) / T.Abs(youden);
    }
}
