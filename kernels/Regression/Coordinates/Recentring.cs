using GpuPrev.Kernels.Numerics;
using static GpuPrev.Kernels.Regression.RegressionLayout;

namespace GpuPrev.Kernels.Regression;

/// <summary>
/// Partial non-centring (Papaspiliopoulos, Roberts and Sköld, 2007) of any term's coefficients. A coefficient has the
/// prior sd σ = sd · RelativeDeviation. Times the predictive value v, the data say about as much of it as a normal
/// likelihood with the precision Information and the mean P / Information, where P = ScaledMean + (MeanOffset +
/// OffsetPerSensitivity · Se - Information · the effects that it is nested in) v.
/// With q = 1 / (1 + Information σ² v²), it is then σ e, where e = q σ v P + √q z and z is
/// its coordinate. So z is nearly standard normal at any sd and prevalence.
/// </summary>
internal static class Recentring
{
    /// <summary>Writes a term's outputs, and returns its part of the sum that the intercept's prior is for.</summary>
    [MethodImpl(Stage)]
    public static T Expand<T, TMemory>(in TermState<T, TMemory> term)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        T priorSum = 0.0;
        for (int coefficient = term.First; coefficient < term.End; coefficient++)
        {
            T standardised = Standardised(term, coefficient, term.OffsetOf(coefficient), out T deviation, out _);
            T value = standardised * deviation;
            term.Chain.Output.Store(term.Memory, coefficient, value);
            term.Chain.Gradient.Store(term.Memory, coefficient, -standardised);
            priorSum = T.MultiplyAdd(value, term.Real(coefficient, InInterceptPrior), priorSum);
        }

        return priorSum;
    }

    /// <summary>Writes the gradient for a term's coefficients and its log sd.</summary>
    [MethodImpl(Stage)]
    public static void Differentiate<T, TMemory>(
        in TermState<T, TMemory> term,
        ref TermGradient<T> shared,
        bool wantsValue
    )
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        // The derivatives by log σ v through e, by log σ with e held, and by the two parts of the mean's offset.
        T byLogScale = 0.0;
        T byLogObserved =
            term.Kind == TermKind.Groups ? Groups.HoldMean(term, ref shared.LogDensity, out byLogScale) : 0.0;
        T byOffsets = 0.0;
        T bySensitivity = 0.0;
        for (int coefficient = term.First; coefficient < term.End; coefficient++)
        {
            T offset = term.OffsetOf(coefficient);
            T standardised = Standardised(term, coefficient, offset, out T deviation, out T shrinkage);
            T byValue = T.MultiplyAdd(
                shared.ByPriorSum,
                term.Real(coefficient, InInterceptPrior),
                term.Load(term.Chain.Scratch, coefficient)
            );
            T byStandardised = T.MultiplyAdd(byValue, deviation, term.Load(term.Chain.Gradient, coefficient));
            term.Chain.Gradient.Store(term.Memory, coefficient, byStandardised * T.Sqrt(shrinkage));

            // The derivative of e by log σ v, and that of the Jacobian, log √q.
            T ofMean =
                shrinkage * shrinkage * deviation * term.PredictiveValue * term.ScaledMeanOf(coefficient, offset);
            T drift = ofMean - ((1.0 - shrinkage) * standardised);
            byLogObserved += (byStandardised * drift) - (1.0 - shrinkage);

            T byScaledMean = byStandardised * shrinkage * deviation * term.PredictiveValue;
            byOffsets = T.MultiplyAdd(byScaledMean, offset, byOffsets);
            term.AddToParents(coefficient, -byScaledMean * term.PredictiveValue);
            bySensitivity = T.MultiplyAdd(byScaledMean, term.Real(coefficient, OffsetPerSensitivity), bySensitivity);
            byLogScale = T.MultiplyAdd(byValue * deviation, standardised, byLogScale);
            if (wantsValue)
            {
                shared.LogDensity += (Functions.Log(shrinkage) - (standardised * standardised)) * 0.5;
            }
        }

        shared.ByLogPredictiveValue += byLogObserved + (byOffsets * term.PredictiveValue);
        shared.BySensitivity += bySensitivity * term.PredictiveValue;
        if (term.IsRandom)
        {
            shared.AddPriorOfDeviation(term, byLogObserved + byLogScale);
            term.Chain.Output.Store<T, TMemory>(term.Memory, term.Layout.Levels + term.Number, 0.0);
        }
    }

    /// <summary>The e of a coefficient, with its σ and its q.</summary>
    [MethodImpl(Inline)]
    private static T Standardised<T, TMemory>(
        in TermState<T, TMemory> term,
        int coefficient,
        T offset,
        out T deviation,
        out T shrinkage
    )
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        deviation = term.Deviation * term.Real(coefficient, RelativeDeviation);
        T observed = deviation * term.PredictiveValue;
        shrinkage = 1.0 / T.MultiplyAdd(term.Real(coefficient, Information), observed * observed, 1.0);
        T centre = shrinkage * observed * term.ScaledMeanOf(coefficient, offset);
        return T.MultiplyAdd(T.Sqrt(shrinkage), term.Load(term.Chain.Position, coefficient), centre);
    }
}
