using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Posterior;

/// <summary>
/// The approximate posterior density of the prevalence's logit at each knot. One index per row and knot.
/// </summary>
internal readonly struct KnotKernel(PosteriorLayout layout) : IVectorKernel
{
    [MethodImpl(Stage)]
    public void Run<T, TMemory>(TMemory memory, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        int row = index >> Table.CellsLog2;
        int slot = index & (Table.Cells - 1);
        int control = PosteriorLayout.ControlOf(row);
        int knots = layout.Knots(row) + slot;
        if (memory.Integers(control + Control.HasTable) != 0)
        {
            return;
        }

        if (memory.Integers(control + Control.GridRound) == 0)
        {
            // A hyperbolic sine over ±29 with steps of 0.54 in the middle, wide enough to see every mode.
            T growth = Functions.Exp((T.Positions + slot - 15.5) * (1 / 4.6));
            T.Store(memory, knots + KnotColumn.Logit, (growth - (1.0 / growth)) * 1.25);
        }

        var saddle = Saddle<T>.At(memory, row, slot, T.Load(memory, knots + KnotColumn.Logit));
        T.Store(memory, knots + KnotColumn.LogDensity, saddle.LogPrior + saddle.LogLikelihood());
    }
}
