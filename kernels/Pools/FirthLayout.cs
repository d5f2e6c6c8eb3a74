namespace GpuPrev.Kernels.Pools;

/// <summary>
/// Rows for <see cref="FirthKernel"/>, in tiles of 16 that lie side by side. An integer for each tile says where it
/// starts among the doubles, so a tile is only as long as its longest row.
/// </summary>
internal static class FirthLayout
{
    public const int TileRowsLog2 = 4;
    public const int TileRows = 1 << TileRowsLog2;

    public const int Sensitivity = 0;
    public const int Specificity = 1;

    /// <summary>The normal quantile.</summary>
    public const int Statistic = 2;
    public const int Individuals = 3;
    public const int SmallestSize = 4;

    /// <summary>1 where some pools were positive and some negative, and 0 elsewhere.</summary>
    public const int HasBothResults = 5;

    /// <summary>log(alpha / 2).</summary>
    public const int LogTail = 6;

    public const int Estimate = 7;
    public const int Lower = 8;
    public const int Upper = 9;

    /// <summary>The rest is laid out as in <see cref="PoolTerm"/>.</summary>
    public const int Terms = 10;
}
