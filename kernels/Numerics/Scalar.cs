namespace GpuPrev.Kernels.Numerics;

/// <summary>The lane functions for kernels that are plain scalar code.</summary>
internal static class Scalar
{
    public static double Log(double value) => DoubleLane.First(Functions.Log<DoubleLane>(value));

    public static double Exp(double value) => DoubleLane.First(Functions.Exp<DoubleLane>(value));

    public static double LogBeta(double a, double b) => DoubleLane.First(Functions.LogBeta<DoubleLane>(a, b));

    public static double Logistic(double logit) => 1 / (1 + Exp(-logit));

    // ILGPU prints a whole-numbered double constant as an integer, which makes OpenCL's overloaded min and max
    // ambiguous.
    [MethodImpl(Inline)]
    public static double Min(double left, double right) => left < right ? left : right;

    [MethodImpl(Inline)]
    public static double Max(double left, double right) => left > right ? left : right;
}
