namespace GpuPrev.Kernels.Posterior;

/// <summary>The columns of a two-piece logistic: its centre and the scales of its sides, in logits.</summary>
internal static class LogisticColumn
{
    public const int Centre = 0;
    public const int Left = Centre + Table.Cells;
    public const int Right = Left + Table.Cells;
    public const int Length = Right + Table.Cells;
}
