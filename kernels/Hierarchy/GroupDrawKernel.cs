using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Hierarchy;

/// <summary>
/// Draws each group's prevalence at each kept point of the shared parameters. One index per group and point.
/// </summary>
internal readonly struct GroupDrawKernel(HierarchyLayout layout) : IVectorKernel, IEitherPrecisionKernel
{
    [MethodImpl(Stage)]
    public void Run<T, TMemory>(TMemory memory, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        int group = index / layout.Points;
        int point = index - (group * layout.Points);
        int groupNumber = memory.Integers(HierarchyLayout.GroupNumbers + group);
        var random = new RandomStream<T>(T.WordsFrom(point), RandomStream<T>.Word(groupNumber), 0.0, 0.0);
        random.Encrypt(memory, HierarchyLayout.Key);
        var integral = GroupIntegral<T>.AtPoint(memory, layout, point);
        T.Store(memory, layout.Results + index, integral.Draw(memory, layout.Group(group), ref random));
    }
}
