namespace GpuPrev.Kernels.Hierarchy;

/// <summary>
/// The log likelihood of the shared parameters, with the groups summed out. One index per block of groups and point.
/// </summary>
/// <param name="layout">The points and the groups.</param>
/// <param name="blockGroups">How many groups one index sums.</param>
internal readonly struct MarginalKernel(HierarchyLayout layout, int blockGroups) : IVectorKernel, IEitherPrecisionKernel
{
    [MethodImpl(Stage)]
    public void Run<T, TMemory>(TMemory memory, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        int block = index / layout.Points;
        int first = block * blockGroups;
        var integral = GroupIntegral<T>.AtPoint(memory, layout, index - (block * layout.Points));
        T sum = 0.0;
        for (int group = first; group < first + blockGroups && group < layout.Groups; group++)
        {
            T logLikelihood = integral.LogLikelihood(memory, layout.Group(group));
            T copies = T.Broadcast(memory, layout.Group(group) + HierarchyLayout.Copies);
            sum += logLikelihood * copies;
        }

        T.Store(memory, layout.Results + index, sum);
    }
}
