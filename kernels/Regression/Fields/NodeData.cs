namespace GpuPrev.Kernels.Regression;

/// <summary>What the data say of one effect b of a field: about as much as the likelihood exp(h b - D b² / 2).</summary>
internal struct NodeData<T>
    where T : unmanaged, ILane<T>
{
    /// <summary>D.</summary>
    public T Precision;

    /// <summary>h.</summary>
    public T Score;

    /// <summary>q = 1 / (1 + D σ² (1 - φ)): the share of that which the independent part leaves for the smooth one.</summary>
    public T Shrinkage;

    [MethodImpl(Inline)]
    public static NodeData<T> Of<TMemory>(in TermState<T, TMemory> term, int effect, in FieldScales<T> scales)
        where TMemory : struct, IMemory
    {
        NodeData<T> data;
        data.Precision = term.Real(effect, RegressionLayout.Information) * scales.Observed;
        data.Score = term.ScaledMeanOf(effect, term.OffsetOf(effect)) * term.PredictiveValue;
        data.Shrinkage = 1.0 / T.MultiplyAdd(data.Precision, scales.Independent * scales.Independent, 1.0);
        return data;
    }

    /// <summary>What it adds to the precision of x.</summary>
    [MethodImpl(Inline)]
    public readonly T Excess(in FieldScales<T> scales) => scales.Smooth * scales.Smooth * Shrinkage * Precision;

    /// <summary>And to that precision times the mean.</summary>
    [MethodImpl(Inline)]
    public readonly T Pull(in FieldScales<T> scales) => scales.Smooth * Shrinkage * Score;

    /// <summary>The mean of w, given the smooth part of the effect.</summary>
    [MethodImpl(Inline)]
    public readonly T Centre(in FieldScales<T> scales, T smooth) =>
        Shrinkage * scales.Independent * (Score - (Precision * smooth));

    /// <summary>The rest of w.</summary>
    [MethodImpl(Inline)]
    public readonly T Noise<TMemory>(in TermState<T, TMemory> term, int effect)
        where TMemory : struct, IMemory => T.Sqrt(Shrinkage) * term.Load(term.Chain.Position, effect);
}
