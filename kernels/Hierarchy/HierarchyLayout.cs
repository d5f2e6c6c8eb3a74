namespace GpuPrev.Kernels.Hierarchy;

/// <summary>
/// Points of the shared parameters, groups, and one result for each pair, in the buffer of the kernels' precision.
/// Neighbouring indices are neighbouring points for one group.
/// </summary>
/// <param name="points">A multiple of 16.</param>
/// <param name="groups">How many groups.</param>
/// <param name="poolSize">How many individuals each test is of. Pools need double precision.</param>
internal readonly struct HierarchyLayout(int points, int groups, int poolSize)
{
    // The points' columns. Alpha is mu psi, and Beta is (1 - mu) psi.
    public const int Alpha = 0;
    public const int Beta = 1;
    public const int Sensitivity = 2;
    public const int FalseNegative = 3;
    public const int FalsePositive = 4;
    public const int Specificity = 5;

    /// <summary>log(share infected / B(Alpha, Beta)).</summary>
    public const int LogInfected = 6;

    /// <summary>log(1 - share infected).</summary>
    public const int LogFree = 7;
    public const int PointColumns = 8;

    // A group's fields.
    public const int Positive = 0;
    public const int Negative = 1;

    /// <summary>How many groups have these counts.</summary>
    public const int Copies = 2;

    /// <summary>The binomial log likelihood at its peak, which is taken off to keep the sums small.</summary>
    public const int Offset = 3;
    public const int GroupFields = 4;

    /// <summary>In the integers: the stream key, and then each group's number among all groups.</summary>
    public const int Key = 0;
    public const int GroupNumbers = 4;

    public readonly int Points = points;
    public readonly int Groups = groups;
    public readonly int PoolSize = poolSize;

    public int Results => (Group(Groups) + 15) & ~15;

    public int Group(int group) => (PointColumns * Points) + (group * GroupFields);
}
