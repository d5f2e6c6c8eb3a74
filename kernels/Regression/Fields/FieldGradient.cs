using GpuPrev.Kernels.Numerics;
using static GpuPrev.Kernels.Regression.FieldScratch;
using static GpuPrev.Kernels.Regression.RegressionLayout;

namespace GpuPrev.Kernels.Regression;

/// <summary>The steps of <see cref="Field"/> in reverse, with its priors. It changes nothing that those stored.</summary>
internal static class FieldGradient
{
    /// <summary>Writes the gradient for a term's coordinates, its log sd and its mixing.</summary>
    [MethodImpl(Stage)]
    public static void Differentiate<T, TMemory>(
        in TermState<T, TMemory> term,
        ref TermGradient<T> shared,
        bool wantsValue
    )
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        var scales = FieldScales<T>.Of(term);
        SparseGaussianGradient<T, TMemory> smooth = default;
        smooth.Field = new(term);
        smooth.ByNormal = term.Chain.Gradient.From(term.First);

        Sums<T> sums = default;
        T byLevel = HoldLevel(term, smooth.Field, scales, shared.ByPriorSum, ref sums);
        ReverseEffects(term, smooth.Field, scales, byLevel, ref sums, wantsValue);
        smooth.Run(wantsValue);
        ReverseData(term, smooth.Field, scales, ref sums);

        shared.LogDensity += sums.LogDensity.Value + smooth.LogDensity.Value;
        shared.ByLogPredictiveValue += T.MultiplyAdd(
            sums.ByLogRootObserved,
            scales.ObservedShare,
            sums.ByLogPredictiveValue
        );
        shared.BySensitivity += sums.BySensitivity;
        shared.AddPriorOfDeviation(term, sums.ByLogSmooth + sums.ByLogIndependent);
        if (term.Integer(Mixing) > 0)
        {
            // Beta(1/2, 1/2) gives the logit the density √(φ (1 - φ)).
            T byLogit =
                ((sums.ByLogSmooth + 1.0) * scales.Mixing.Complement)
                - ((sums.ByLogIndependent + 1.0) * scales.Mixing.Value);
            shared.LogDensity += Functions.Log(scales.Mixing.Value * scales.Mixing.Complement) * 0.5;
            term.Chain.Gradient.Store(term.Memory, term.Integer(Mixing), byLogit * 0.5);
            term.Chain.Output.Store(term.Memory, term.Integer(Mixing), scales.Logit);
        }
    }

    /// <summary>
    /// The level's own density is normal in m, the main part's mean x, so its integral over m is a constant. The data's precision
    /// holds the effects' information-weighted sum W near zero, and where that is slight, the ridge's precision c holds m itself.
    /// With t = σ √φ, it is √P exp(-u² / 2P), where P = c + t² ΣD and u = c m + t W. It adds to the derivatives by the effects.
    /// </summary>
    /// <returns>The derivative by the level.</returns>
    [MethodImpl(Stage)]
    private static T HoldLevel<T, TMemory>(
        in TermState<T, TMemory> term,
        in SparseGaussian<T, TMemory> field,
        in FieldScales<T> scales,
        T byPriorSum,
        ref Sums<T> sums
    )
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        if (field.MainNodes == 0)
        {
            return 0.0;
        }

        int firstEffect = term.End - field.Graph.Nodes;
        StridedArray outputs = term.Chain.Output;
        StridedArray byEffect = term.Chain.Scratch;
        T weightedSum = 0.0;
        for (int effect = firstEffect; effect < term.End; effect++)
        {
            weightedSum = T.MultiplyAdd(
                term.Load(outputs, effect) + term.OfParents(effect),
                term.Real(effect, Information),
                weightedSum
            );
        }

        T level = term.Load(outputs, term.Layout.Levels + term.Number);
        T ofRidge = field.MainPrecision;
        T perSum = scales.Observed * scales.Smooth;
        T ofData = perSum * scales.Smooth * term.Real(TotalInformation);
        T precision = ofRidge + ofData;
        T distance = T.MultiplyAdd(perSum, weightedSum, ofRidge * level / scales.Smooth);
        T byDistance = -distance / precision;

        T perInformation = byDistance * perSum;
        for (int effect = firstEffect; effect < term.End; effect++)
        {
            byEffect.Add(term.Memory, effect, perInformation, term.Real(effect, Information));
            term.AddToParents(effect, perInformation);
        }

        T byLevel = byPriorSum;
        for (int effect = firstEffect + field.MainNodes; effect < term.End; effect++)
        {
            byLevel += term.Load(byEffect, effect);
        }

        T byLogSum = perInformation * weightedSum;
        T byLogObserved = T.MultiplyAdd(byDistance, byDistance, 1.0 / precision) * ofData;
        sums.LogDensity.Add(T.MultiplyAdd(byDistance, distance, Functions.Log(precision)) * 0.5);
        sums.ByLogRootObserved = T.MultiplyAdd(byLogSum, 2.0, byLogObserved);
        sums.ByLogSmooth = T.MultiplyAdd(byLevel, level, byLogSum + byLogObserved);
        return byLevel + (byDistance * ofRidge / scales.Smooth);
    }

    /// <summary>Sets the derivative by each x, and writes the gradient for the independent part.</summary>
    [MethodImpl(Stage)]
    private static void ReverseEffects<T, TMemory>(
        in TermState<T, TMemory> term,
        in SparseGaussian<T, TMemory> field,
        in FieldScales<T> scales,
        T byLevel,
        ref Sums<T> sums,
        bool wantsValue
    )
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        int firstEffect = term.End - field.Graph.Nodes;
        int mainNodes = field.MainNodes;
        T ofLevel = byLevel / T.FromInteger(Math.Max(mainNodes, 1));
        for (int node = 0; node < field.Graph.Nodes; node++)
        {
            T smooth = scales.Smooth * field.Load(node, Value);
            T bySmooth = term.Load(term.Chain.Scratch, firstEffect + node);
            if (firstEffect > term.First)
            {
                bySmooth += ReverseIndependent(
                    term,
                    firstEffect + node,
                    scales,
                    smooth,
                    bySmooth,
                    ref sums,
                    wantsValue
                );
            }

            sums.ByLogSmooth = T.MultiplyAdd(bySmooth, smooth, sums.ByLogSmooth);
            field.Store(node, ByValue, (node < mainNodes ? bySmooth + ofLevel : bySmooth) * scales.Smooth);
        }
    }

    /// <returns>The derivative by the effect's smooth part, through w.</returns>
    [MethodImpl(Stage)]
    private static T ReverseIndependent<T, TMemory>(
        in TermState<T, TMemory> term,
        int effect,
        in FieldScales<T> scales,
        T smooth,
        T byEffect,
        ref Sums<T> sums,
        bool wantsValue
    )
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        var data = NodeData<T>.Of(term, effect, scales);
        T centre = data.Centre(scales, smooth);
        T noise = data.Noise(term, effect);
        T independent = centre + noise;
        T byIndependent = (byEffect * scales.Independent) - independent;
        T byScore = byIndependent * data.Shrinkage * scales.Independent;
        T byLogShrinkage = (byIndependent * T.MultiplyAdd(noise, 0.5, centre)) + 0.5;
        term.Chain.Gradient.Store(term.Memory, effect, byIndependent * T.Sqrt(data.Shrinkage));
        sums.ByLogIndependent += (byEffect * scales.Independent * independent) + (byIndependent * centre);
        sums.Add(term, effect, data, byLogShrinkage, byLogPrecision: -byScore * data.Precision * smooth, byScore);
        if (wantsValue)
        {
            sums.LogDensity.Add((Functions.Log(data.Shrinkage) - (independent * independent)) * 0.5);
        }

        return -byScore * data.Precision;
    }

    /// <summary>From the derivatives by each node's excess and pull.</summary>
    [MethodImpl(Stage)]
    private static void ReverseData<T, TMemory>(
        in TermState<T, TMemory> term,
        in SparseGaussian<T, TMemory> field,
        in FieldScales<T> scales,
        ref Sums<T> sums
    )
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        int firstEffect = term.End - field.Graph.Nodes;
        for (int node = 0; node < field.Graph.Nodes; node++)
        {
            var data = NodeData<T>.Of(term, firstEffect + node, scales);
            T byPull = field.Load(node, ByPull);
            T byLogExcess = field.Load(node, ByExcess) * data.Excess(scales);
            T byLogPull = byPull * data.Pull(scales);
            sums.ByLogSmooth += T.MultiplyAdd(byLogExcess, 2.0, byLogPull);
            sums.Add(
                term,
                firstEffect + node,
                data,
                byLogExcess + byLogPull,
                byLogExcess,
                byScore: byPull * scales.Smooth * data.Shrinkage
            );
        }
    }

    /// <summary>The derivatives by what all of a term's nodes share.</summary>
    private struct Sums<T>
        where T : unmanaged, ILane<T>
    {
        public T ByLogSmooth;
        public T ByLogIndependent;
        public T ByLogRootObserved;
        public T ByLogPredictiveValue;
        public T BySensitivity;
        public CompensatedSum<T> LogDensity;

        /// <summary>Adds what comes through one node's q, D and h.</summary>
        [MethodImpl(Inline)]
        public void Add<TMemory>(
            in TermState<T, TMemory> term,
            int effect,
            in NodeData<T> data,
            T byLogShrinkage,
            T byLogPrecision,
            T byScore
        )
            where TMemory : struct, IMemory
        {
            T ofShrinkage = byLogShrinkage * (data.Shrinkage - 1.0) * 2.0;
            T byOffset = byScore * term.PredictiveValue * term.PredictiveValue;
            ByLogIndependent += ofShrinkage;
            ByLogRootObserved += T.MultiplyAdd(byLogPrecision, 2.0, ofShrinkage);
            ByLogPredictiveValue += (byScore * data.Score) + (byOffset * term.OffsetOf(effect));
            BySensitivity = T.MultiplyAdd(byOffset, term.Real(effect, OffsetPerSensitivity), BySensitivity);
            term.AddToParents(effect, -byOffset);
        }
    }
}
