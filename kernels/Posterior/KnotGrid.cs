using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Posterior;

/// <summary>One row's knots and the log density at each.</summary>
internal readonly struct KnotGrid<TMemory>(TMemory memory, int offset, int record)
    where TMemory : struct, IMemory
{
    public ref double Logit(int knot) => ref memory.Doubles(offset + KnotColumn.Logit + knot);

    public ref double LogDensity(int knot) => ref memory.Doubles(offset + KnotColumn.LogDensity + knot);

    public double Width(int cell) => Logit(cell) - Logit(cell - 1);

    /// <summary>
    /// The prior's first shape for the left end, its second for the right: the log density's slope far out.
    /// </summary>
    public double Shape(GridEnd end) =>
        memory.Doubles(record + Record.Prevalence + (end == GridEnd.Left ? FactorField.A : FactorField.B));

    [MethodImpl(Stage)]
    public double Top()
    {
        double top = LogDensity(Table.FirstKnot);
        for (int knot = Table.FirstKnot + 1; knot <= Table.LastKnot; knot++)
        {
            top = Scalar.Max(top, LogDensity(knot));
        }

        return top;
    }

    /// <summary>The distance over which the density falls by e beyond an end.</summary>
    [MethodImpl(Stage)]
    public double TailScale(GridEnd end)
    {
        double slope =
            end == GridEnd.Left
                ? (LogDensity(Table.FirstKnot + 1) - LogDensity(Table.FirstKnot)) / Width(Table.FirstKnot + 1)
                : (LogDensity(Table.LastKnot - 1) - LogDensity(Table.LastKnot)) / Width(Table.LastKnot);
        double span = Logit(Table.LastKnot) - Logit(Table.FirstKnot);
        return slope > 0 ? Scalar.Min(1 / slope, Scalar.Max(1 / Shape(end), span)) : span * 0.25;
    }
}
