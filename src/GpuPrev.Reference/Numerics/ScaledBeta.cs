using MathNet.Numerics;

namespace GpuPrev.Reference;

/// <summary>Low + (High - Low) · Beta(A, B), or a known value when the two limits are equal.</summary>
internal sealed record ScaledBeta(double A, double B, double Low, double High)
{
    private readonly double _logBeta = SpecialFunctions.BetaLn(A, B);

    public bool IsKnown => Low == High;

    public bool IsPlainBeta => High - Low == 1;

    /// <summary>x log y, with 0 log 0 = 0.</summary>
    public static double TimesLog(double x, double y) => x == 0 ? 0 : x * Math.Log(y);

    public static double LogLogistic(double logit) => Math.Min(logit, 0) - Math.Log(1 + Math.Exp(-Math.Abs(logit)));

    public double ValueAt(double logit) => Low + ((High - Low) * SpecialFunctions.Logistic(logit));

    public double ComplementAt(double logit) => 1 - High + ((High - Low) * SpecialFunctions.Logistic(-logit));

    /// <summary>The log density of the Beta's logit, which has no poles.</summary>
    public double LogDensity(double logit) => (A * LogLogistic(logit)) + (B * LogLogistic(-logit)) - _logBeta;

    /// <summary>log E[exp f(value, 1 - value)], for an f that is concave.</summary>
    public double LogExpectation(Func<double, double, double> logFunction) =>
        IsKnown
            ? logFunction(Low, 1 - Low)
            : Quadrature.LogIntegral(logit => LogDensity(logit) + logFunction(ValueAt(logit), ComplementAt(logit)));
}
