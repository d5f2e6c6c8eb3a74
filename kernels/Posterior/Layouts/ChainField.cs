namespace GpuPrev.Kernels.Posterior;

/// <summary>What a chain keeps between launches.</summary>
internal static class ChainField
{
    public const int LogWeight = 0;
    public const int Prevalence = 1;
    public const int Bin = 2;
    public const int Sensitivity = 3;
    public const int Specificity = 4;
    public const int Sum = 5;
    public const int Squares = 6;
    public const int BatchSquares = 7;
    public const int Above = 8;
    public const int Count = 9;

    /// <summary>How many running sums there are, from <see cref="Sum"/> on.</summary>
    public const int Sums = Count - Sum;
}
