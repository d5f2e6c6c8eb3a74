namespace GpuPrev.Kernels.Posterior;

/// <summary>A row's inputs and results, in doubles.</summary>
internal static class Record
{
    // Four Beta factors, each laid out as in FactorField. The likelihood is the Beta(x + 1, n - x + 1) of the apparent
    // prevalence.
    public const int Prevalence = 0;
    public const int Sensitivity = Prevalence + FactorField.Count;
    public const int FalsePositive = Sensitivity + FactorField.Count;
    public const int Apparent = FalsePositive + FactorField.Count;
    public const int Infected = Apparent + FactorField.Count;
    public const int PoolSize = Infected + 1;

    /// <summary>The fields so far are the row's data, which name its random stream.</summary>
    public const int DataLength = PoolSize + 1;

    public const int Threshold = DataLength;
    public const int Alpha = Threshold + 1;
    public const int WantedDraws = Alpha + 1;
    public const int MostDraws = WantedDraws + 1;

    /// <summary>A rough posterior mean, from which the chains sum their deviations.</summary>
    public const int Centre = MostDraws + 1;

    public const int Mean = 32;
    public const int StandardDeviation = 33;
    public const int Median = 34;
    public const int Lower = 35;
    public const int Upper = 36;
    public const int ProbabilityZero = 37;
    public const int ProbabilityAbove = 38;
    public const int RHat = 39;
    public const int EffectiveDraws = 40;
    public const int Converged = 41;
    public const int LimitError = 42;

    /// <summary>The quadrature's estimate of its own, in standard deviations.</summary>
    public const int Error = 43;
    public const int Length = 48;
}
