using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Posterior;

/// <summary>
/// The approximate posterior density of the prevalence's logit at each knot. One index per row and knot.
/// </summary>
internal readonly struct KnotKernel(PosteriorLayout layout) : IVectorKernel
{
    /// <summary>A row's knots from one slot on, which the first round lays out.</summary>
    [MethodImpl(Stage)]
    public static T Logits<T, TMemory>(TMemory memory, PosteriorLayout layout, int row, int slot)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        int logits = layout.Knots(row) + KnotColumn.Logit + slot;
        if (memory.Integers(PosteriorLayout.ControlOf(row) + Control.GridRound) == 0)
        {
            // A hyperbolic sine over ±29 with steps of 0.54 in the middle, wide enough to see every mode.
            T growth = Functions.Exp((T.Positions + slot - 15.5) * (1 / 4.6));
            T.Store(memory, logits, (growth - (1.0 / growth)) * 1.25);
        }

        return T.Load(memory, logits);
    }

    [MethodImpl(Stage)]
    public void Run<T, TMemory>(TMemory memory, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        int row = index >> Table.CellsLog2;
        int slot = index & (Table.Cells - 1);
        if (memory.Integers(PosteriorLayout.ControlOf(row) + Control.HasTable) == 0)
        {
            var saddle = Saddle<T>.At(memory, row, slot, Logits<T, TMemory>(memory, layout, row, slot));
            T.Store(memory, layout.Knots(row) + KnotColumn.LogDensity + slot, saddle.LogPrior + saddle.LogLikelihood());
        }
    }
}
