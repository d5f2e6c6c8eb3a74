using GpuPrev.Kernels.Posterior;

namespace GpuPrev.Kernels.Pools;

/// <summary><see cref="KnotKernel"/> for unequal pools.</summary>
internal readonly struct PoolKnotKernel(PosteriorLayout layout) : IVectorKernel
{
    [MethodImpl(Stage)]
    public void Run<T, TMemory>(TMemory memory, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        int row = index >> Table.CellsLog2;
        int slot = index & (Table.Cells - 1);
        if (memory.Integers(PosteriorLayout.ControlOf(row) + Control.HasTable) == 0)
        {
            var saddle = PoolSaddle<T>.At(
                memory,
                layout,
                row,
                slot,
                KnotKernel.Logits<T, TMemory>(memory, layout, row, slot)
            );
            T.Store(
                memory,
                layout.Knots(row) + KnotColumn.LogDensity + slot,
                saddle.LogPrior + saddle.LogLikelihood(memory)
            );
        }
    }
}
