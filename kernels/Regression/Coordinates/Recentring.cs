using GpuPrev.Kernels.Numerics;
using static GpuPrev.Kernels.Regression.RegressionLayout;

namespace GpuPrev.Kernels.Regression;

/// <summary>What a term's gradient needs from the rest of the density, and what it adds to it.</summary>
internal struct TermGradient<T>
    where T : unmanaged, ILane<T>
{
    /// <summary>The density's derivative by the cells' mean odds.</summary>
    public T ByMeanOdds;

    /// <summary>And by the sum that the intercept's prior is for, and by that prior's variance.</summary>
    public T ByPriorSum;
    public T ByPriorVariance;
    public T ByLogPredictiveValue;
    public T BySensitivity;
    public T LogDensity;
}

/// <summary>
/// Partial non-centring (Papaspiliopoulos, Roberts and Sköld, 2007) of any term's coefficients. A coefficient has the
/// prior sd σ = sd · RelativeDeviation. Times the predictive value v, the data say about as much of it as a normal
/// likelihood with the precision Information and the mean P / Information, where P = ScaledMean + (MeanOffset +
/// OffsetPerSensitivity · Se) v. With q = 1 / (1 + Information σ² v²), it is then σ e, where e = q σ v P + √q z and z is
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
            T standardised = Standardised(term, coefficient, out T deviation, out _);
            T value = standardised * deviation;
            term.Chain.Output.Store(term.Memory, coefficient, value);
            term.Chain.Gradient.Store(term.Memory, coefficient, -standardised);
            priorSum = T.MultiplyAdd(value, term.Real(coefficient, InInterceptPrior), priorSum);
        }

        TermKinds.Expand(term);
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
        AddMeanOdds(term, shared.ByMeanOdds);

        // The derivatives by log σ v through e, by log σ with e held, and by the two parts of the mean's offset.
        T byLogObserved = TermKinds.Differentiate(term, ref shared.LogDensity);
        T byLogScale = 0.0;
        T byOffsets = 0.0;
        T bySensitivity = 0.0;
        for (int coefficient = term.First; coefficient < term.End; coefficient++)
        {
            T standardised = Standardised(term, coefficient, out T deviation, out T shrinkage);
            T byValue = T.MultiplyAdd(
                shared.ByPriorSum,
                term.Real(coefficient, InInterceptPrior),
                term.Load(term.Chain.Scratch, coefficient)
            );
            T byStandardised = T.MultiplyAdd(byValue, deviation, term.Load(term.Chain.Gradient, coefficient));
            term.Chain.Gradient.Store(term.Memory, coefficient, byStandardised * T.Sqrt(shrinkage));

            // The derivative of e by log σ v, and that of the Jacobian, log √q.
            T ofMean = shrinkage * shrinkage * deviation * term.PredictiveValue * ScaledMeanOf(term, coefficient);
            T drift = ofMean - ((1.0 - shrinkage) * standardised);
            byLogObserved += (byStandardised * drift) - (1.0 - shrinkage);

            T byScaledMean = byStandardised * shrinkage * deviation * term.PredictiveValue;
            byOffsets = T.MultiplyAdd(byScaledMean, OffsetOf(term, coefficient), byOffsets);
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
            AddPriorOfDeviation(term, ref shared, byLogObserved + byLogScale);
        }
    }

    [MethodImpl(Inline)]
    private static T OffsetOf<T, TMemory>(in TermState<T, TMemory> term, int coefficient)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory =>
        T.MultiplyAdd(
            term.Real(coefficient, OffsetPerSensitivity),
            term.Sensitivity,
            term.Real(coefficient, MeanOffset)
        );

    /// <summary>P.</summary>
    [MethodImpl(Inline)]
    private static T ScaledMeanOf<T, TMemory>(in TermState<T, TMemory> term, int coefficient)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory =>
        T.MultiplyAdd(OffsetOf(term, coefficient), term.PredictiveValue, term.Real(coefficient, ScaledMean));

    /// <summary>The e of a coefficient, with its σ and its q.</summary>
    [MethodImpl(Inline)]
    private static T Standardised<T, TMemory>(
        in TermState<T, TMemory> term,
        int coefficient,
        out T deviation,
        out T shrinkage
    )
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        deviation = term.Deviation * term.Real(coefficient, RelativeDeviation);
        T observed = deviation * term.PredictiveValue;
        shrinkage = 1.0 / T.MultiplyAdd(term.Real(coefficient, Information), observed * observed, 1.0);
        T centre = shrinkage * observed * ScaledMeanOf(term, coefficient);
        return T.MultiplyAdd(T.Sqrt(shrinkage), term.Load(term.Chain.Position, coefficient), centre);
    }

    /// <summary>Adds what a term's effects do through the mean odds.</summary>
    [MethodImpl(Stage)]
    private static void AddMeanOdds<T, TMemory>(in TermState<T, TMemory> term, T byMeanOdds)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        StridedArray byOutput = term.Chain.Scratch;
        int end = term.Integer(FirstEffect) + term.Integer(EffectCount);
        for (int effect = term.Integer(FirstEffect); effect < end; effect++)
        {
            byOutput.Add(term.Memory, effect, byMeanOdds, term.Load(byOutput, term.Layout.MeanOddsGradient + effect));
        }
    }

    /// <summary>The sd's half-normal prior, and its part in the intercept's.</summary>
    [MethodImpl(Stage)]
    private static void AddPriorOfDeviation<T, TMemory>(
        in TermState<T, TMemory> term,
        ref TermGradient<T> shared,
        T ofCoefficients
    )
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        int coordinate = term.Layout.LogDeviations + term.Number;
        T square = term.Deviation * term.Deviation * term.Real(PriorPrecision);
        T ofPriors = 1.0 - square + (shared.ByPriorVariance * term.MeanVariance * 2.0);
        shared.LogDensity += term.LogDeviation - (square * 0.5);
        shared.ByLogPredictiveValue -= (ofCoefficients + ofPriors) * term.Real(PredictiveExponent);
        term.Chain.Output.Store(term.Memory, coordinate, term.LogDeviation);
        term.Chain.Gradient.Store(term.Memory, coordinate, ofCoefficients + ofPriors);
    }
}
