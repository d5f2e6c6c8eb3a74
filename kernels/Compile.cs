[module: SkipLocalsInit]

namespace GpuPrev.Kernels;

/// <summary>How the .NET JIT should treat a method. ILGPU inlines every method that is not marked NoInlining.</summary>
internal static class Compile
{
    /// <summary>A lane operation, or a few of them.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>
    /// A body of lane code, optimised at its first call. The JIT stops inlining at about a thousand locals, and each
    /// lane operation costs a few, so a stage holds no more than about six logarithms' worth of work.
    /// </summary>
    public const MethodImplOptions Stage = MethodImplOptions.AggressiveOptimization;
}
