using GpuPrev.Kernels.Numerics;
using static GpuPrev.Kernels.Regression.RegressionLayout;

namespace GpuPrev.Kernels.Regression;

/// <summary>
/// A normal effect for each group. Their mean cannot be told from the intercept, so the intercept's prior takes in that
/// mean's variance. The mean here is then an auxiliary variable, with a prior that keeps the coordinates standard.
/// </summary>
internal static class Groups
{
    /// <summary>
    /// Holds s, the information-weighted mean of the effects with their parents', over σ, near zero, by the factor exp(-G s² / 2) with G =
    /// ΣInformation σ² v². That is divided by its integral over their plain mean m, which is exp(-G (s - m)² / 2r) / √r with
    /// r = 1 + G / groups.
    /// </summary>
    /// <returns>The derivative of the factor's log by log σ v. It also gives that by log σ alone.</returns>
    [MethodImpl(Stage)]
    public static T HoldMean<T, TMemory>(in TermState<T, TMemory> term, ref T logDensity, out T byLogScale)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        T sum = 0.0;
        T weightedSum = 0.0;
        T ofParents = 0.0;
        for (int group = term.First; group < term.End; group++)
        {
            T effect = term.Load(term.Chain.Output, group);
            sum += effect;
            weightedSum = T.MultiplyAdd(effect, term.Real(group, Information), weightedSum);
            ofParents = T.MultiplyAdd(term.OfParents(group), term.Real(group, Information), ofParents);
        }

        T share = term.Real(MeanShare);
        T weightedMean = (weightedSum + ofParents) / (term.Real(TotalInformation) * term.Deviation);
        T observedVariance = term.Deviation * term.PredictiveValue * term.Deviation * term.PredictiveValue;
        T precision = term.Real(TotalInformation) * observedVariance;
        T ratio = T.MultiplyAdd(precision, share, 1.0);
        T gap = weightedMean - (sum * share / term.Deviation);
        T shrunkGap = gap / ratio;
        logDensity += ((precision * ((gap * shrunkGap) - (weightedMean * weightedMean))) + Functions.Log(ratio)) * 0.5;

        T perInformation = observedVariance * (shrunkGap - weightedMean);
        T ofEach = -precision * shrunkGap * share;
        T perParent = perInformation / term.Deviation;
        byLogScale = -perParent * ofParents;
        for (int group = term.First; group < term.End; group++)
        {
            term.AddToParents(group, perParent);
            T byStandardised = ofEach + term.Load(term.Chain.Gradient, group);
            term.Chain.Gradient.Store(
                term.Memory,
                group,
                T.MultiplyAdd(perInformation, term.Real(group, Information), byStandardised)
            );
        }

        return precision * ((shrunkGap * shrunkGap) - (weightedMean * weightedMean) + (share / ratio));
    }
}
