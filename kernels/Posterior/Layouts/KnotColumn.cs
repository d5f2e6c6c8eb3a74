namespace GpuPrev.Kernels.Posterior;

/// <summary>The columns of a row's knots.</summary>
internal static class KnotColumn
{
    public const int Logit = 0;
    public const int LogDensity = Logit + Table.Cells;
    public const int Length = LogDensity + Table.Cells;
}
