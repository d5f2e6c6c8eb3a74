namespace GpuPrev.Kernels.Posterior;

internal enum GridEnd
{
    Left,
    Right,
}
