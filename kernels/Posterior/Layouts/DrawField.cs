namespace GpuPrev.Kernels.Posterior;

/// <summary>What a chain writes at each step when its draws are kept.</summary>
internal static class DrawField
{
    public const int Prevalence = 0;
    public const int Sensitivity = 1;
    public const int Specificity = 2;
    public const int Count = 3;
}
