using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Multitest;

/// <summary>
/// The logit of a variable that is roughly Beta(a, b), from a coordinate z that then has a spread near 1 at any shapes:
/// log((a + 1) / (b + 1)) + σ z + softplus(z) / b - softplus(-z) / a, where σ² = 1 / (a + 1) + 1 / (b + 1). The last
/// two terms are the exponential tails of small shapes. Without this, the prior of small populations is a funnel.
/// </summary>
internal struct BetaLogit<T>
    where T : unmanaged, ILane<T>
{
    public T Value;
    public T LogJacobian;

    // Each takes a log density's slope in the logit to its slope in z, a or b, with the Jacobian's own added.
    public Line<T> ByCoordinate;
    public Line<T> ByFirstShape;
    public Line<T> BySecondShape;

    [MethodImpl(Stage)]
    public static BetaLogit<T> At(T a, T b, T coordinate)
    {
        T perA = 1.0 / a;
        T perB = 1.0 / b;
        T perRaisedA = 1.0 / (a + 1.0);
        T perRaisedB = 1.0 / (b + 1.0);
        T spread = T.Sqrt(perRaisedA + perRaisedB);
        T spreadByA = perRaisedA * perRaisedA * -0.5 / spread;
        T spreadByB = perRaisedB * perRaisedB * -0.5 / spread;

        var share = Fraction<T>.FromLogit(coordinate);
        T softPart = Functions.LogOnePlus(Functions.Exp(-T.Abs(coordinate)));
        T upperTail = (T.Max(coordinate, 0.0) + softPart) * perB;
        T lowerTail = (T.Max(-coordinate, 0.0) + softPart) * perA;
        T jacobian = spread + (share.Value * perB) + (share.Complement * perA);
        T perJacobian = 1.0 / jacobian;

        BetaLogit<T> logit;
        logit.Value = Functions.Log(perRaisedB / perRaisedA) + (spread * coordinate) + upperTail - lowerTail;
        logit.LogJacobian = Functions.Log(jacobian);
        logit.ByCoordinate = new(share.Value * share.Complement * (perB - perA) * perJacobian, jacobian);
        logit.ByFirstShape = new(
            (spreadByA - (share.Complement * perA * perA)) * perJacobian,
            perRaisedA + (spreadByA * coordinate) + (lowerTail * perA)
        );
        logit.BySecondShape = new(
            (spreadByB - (share.Value * perB * perB)) * perJacobian,
            (spreadByB * coordinate) - perRaisedB - (upperTail * perB)
        );
        return logit;
    }
}
