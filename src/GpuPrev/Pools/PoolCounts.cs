namespace GpuPrev;

/// <summary>Some pools of one size.</summary>
/// <param name="Size">How many individuals each holds.</param>
/// <param name="Positive">How many of the pools tested positive.</param>
/// <param name="Tested">How many pools were tested.</param>
public readonly record struct PoolCounts(int Size, long Positive, long Tested);
