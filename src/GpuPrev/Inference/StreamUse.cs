namespace GpuPrev.Inference;

/// <summary>
/// The first value in the key of each of the host's random streams, so that no two uses share one. Stored studies rely
/// on theirs.
/// </summary>
internal enum StreamUse
{
    InfectedRegion = 1,
    FreeRegion = 2,
    ChoiceOfRegion = 3,
    StudySets = 10,
    StudyDataSets = 11,
    Verification = 20,
    CountsWorkload = 21,
    HierarchyWorkload = 22,
    RegressionWorkload = 23,
    Comparison = 30,
    HamiltonianChains = 40,
    HamiltonianStarts = 41,
    UnseenEffects = 42,
}
