namespace GpuPrev.Kernels.Posterior;

/// <summary>How a <see cref="Factor{T}"/> lies in a record.</summary>
internal static class FactorField
{
    public const int A = 0;
    public const int B = 1;
    public const int Low = 2;
    public const int Scale = 3;
    public const int Headroom = 4;
    public const int Count = 5;
}
