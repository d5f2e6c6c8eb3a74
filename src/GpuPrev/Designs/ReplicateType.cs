namespace GpuPrev;

/// <summary>A way to make replicate weights.</summary>
public enum ReplicateType
{
    /// <summary>The jackknife that leaves out one unit at a time.</summary>
    Jk1,

    /// <summary>The jackknife that leaves out one of each stratum's two units.</summary>
    Jk2,

    /// <summary>Balanced repeated replication.</summary>
    Brr,

    /// <summary>Balanced repeated replication in which each half keeps some weight.</summary>
    Fay,

    /// <summary>The bootstrap.</summary>
    Bootstrap,

    /// <summary>Successive differences.</summary>
    Sdr,
}
