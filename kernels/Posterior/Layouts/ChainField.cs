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

    /// <summary>The sum of the deviations' sizes, by which chains' spreads are compared.</summary>
    public const int Distances = 9;

    /// <summary>
    /// <see cref="Sum"/> and <see cref="Distances"/> as they were after the last two powers of two of kept batches.
    /// One of those lies near the chain's middle, however long it has become.
    /// </summary>
    public const int Marks = 10;
    public const int Count = Marks + 4;

    /// <summary>How many running sums there are, from <see cref="Sum"/> on.</summary>
    public const int Sums = Count - Sum;

    /// <summary>The mark of the sum after a power of two of batches. That of the distances follows it.</summary>
    public static int MarkAfter(int batches) => Marks + ((batches & 0x55555555) != 0 ? 2 : 0);
}
