namespace GpuPrev.Kernels.Numerics;

/// <summary>Φ⁻¹, by Acklam's rational approximations, to about 1e-9 of itself.</summary>
internal static class InverseNormal
{
    private const double Tail = 0.02425;

    [MethodImpl(Inline)]
    public static double At(double probability) =>
        probability switch
        {
            < Tail => InLowerTail(probability),
            > 1 - Tail => -InLowerTail(1 - probability),
            _ => InMiddle(probability - 0.5),
        };

    [MethodImpl(Inline)]
    private static double InMiddle(double excess)
    {
        double square = excess * excess;
        double top = (-39.69683028665376 * square) + 220.9460984245205;
        top = (top * square) - 275.9285104469687;
        top = (top * square) + 138.3577518672690;
        top = (top * square) - 30.66479806614716;
        top = (top * square) + 2.506628277459239;
        double bottom = (-54.47609879822406 * square) + 161.5858368580409;
        bottom = (bottom * square) - 155.6989798598866;
        bottom = (bottom * square) + 66.80131188771972;
        bottom = (bottom * square) - 13.28068155288572;
        return excess * top / ((bottom * square) + 1);
    }

    [MethodImpl(Stage)]
    private static double InLowerTail(double probability)
    {
        double root = Math.Sqrt(-2 * Scalar.Log(probability));
        double top = (-0.007784894002430293 * root) - 0.3223964580411365;
        top = (top * root) - 2.400758277161838;
        top = (top * root) - 2.549732539343734;
        top = (top * root) + 4.374664141464968;
        top = (top * root) + 2.938163982698783;
        double bottom = (0.007784695709041462 * root) + 0.3224671290700398;
        bottom = (bottom * root) + 2.445134137142996;
        bottom = (bottom * root) + 3.754408661907416;
        return top / ((bottom * root) + 1);
    }
}
