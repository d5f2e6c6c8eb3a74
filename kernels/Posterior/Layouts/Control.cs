namespace GpuPrev.Kernels.Posterior;

/// <summary>A row's switches and progress, in integers.</summary>
internal static class Control
{
    public const int Key = 0;
    public const int IsPooled = 4;

    /// <summary>Set when a prior of Se or Sp is infinite at an end; see <see cref="Weighing{T}.MixParameterisations"/>.</summary>
    public const int MixesParameterisations = 5;
    public const int WantsShortest = 6;
    public const int GridRound = 7;
    public const int HasTable = 8;
    public const int BatchLength = 9;
    public const int NextBatch = 10;
    public const int BatchesToRun = 11;

    /// <summary>Batches before this one are warm-up.</summary>
    public const int FirstKeptBatch = 12;

    /// <summary>The steps that each chain has taken, in units of the shortest batch.</summary>
    public const int Spent = 13;

    /// <summary>
    /// Set when the knots never resolved the density, so that the chains may have missed a part of it.
    /// </summary>
    public const int IsUnresolved = 14;

    /// <summary>How many <see cref="Pools.PoolTerm"/>s the likelihood has, if the pools are unequal.</summary>
    public const int PoolTerms = 15;

    public const int Length = 16;

    public const int ShortestBatch = 32;

    /// <summary>The most steps of one chain in one launch, which bounds a GPU thread's time.</summary>
    public const int LaunchSteps = 4096;
}
