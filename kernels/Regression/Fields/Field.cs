using GpuPrev.Kernels.Numerics;
using static GpuPrev.Kernels.Regression.FieldScratch;

namespace GpuPrev.Kernels.Regression;

/// <summary>
/// Effects on a graph: b = σ (√φ x + √(1 - φ) w), where x is an intrinsic autoregression that sums to zero in each part, and
/// w is standard normal. That is BYM2 (Riebler and others, 2016). A walk has no w. The coordinates are those of the
/// posterior that a normal likelihood would give, as in [Recentring]: first for x, with w integrated out, and then for w
/// given x. The outputs are x, if there is a w, and then b.
/// </summary>
/// <remarks>
/// If one part has most of the data, its mean cannot be told from the intercept. That main part is left free, and its mean,
/// the level, is added to the other parts too. So the level is an auxiliary variable, which the host moves to the intercept.
/// </remarks>
internal static class Field
{
    /// <summary>Writes a term's outputs, and returns its level.</summary>
    [MethodImpl(Stage)]
    public static T Expand<T, TMemory>(in TermState<T, TMemory> term)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        var field = new SparseGaussian<T, TMemory>(term);
        var scales = FieldScales<T>.Of(term);
        int firstEffect = term.End - field.Graph.Nodes;
        for (int node = 0; node < field.Graph.Nodes; node++)
        {
            var data = NodeData<T>.Of(term, firstEffect + node, scales);
            field.Store(node, Excess, data.Excess(scales));
            field.Store(node, Pull, data.Pull(scales));
        }

        field.Solve();

        int mainNodes = field.MainNodes;
        CompensatedSum<T> ofMain = default;
        for (int node = 0; node < mainNodes; node++)
        {
            ofMain.Add(field.Load(node, Value));
        }

        T level = scales.Smooth * ofMain.Value / T.FromInteger(Math.Max(mainNodes, 1));
        term.Chain.Output.Store(term.Memory, term.Layout.Levels + term.Number, level);
        WriteEffects(term, field, scales, level);
        return level;
    }

    [MethodImpl(Stage)]
    private static void WriteEffects<T, TMemory>(
        in TermState<T, TMemory> term,
        in SparseGaussian<T, TMemory> field,
        in FieldScales<T> scales,
        T level
    )
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        StridedArray outputs = term.Chain.Output;
        int firstEffect = term.End - field.Graph.Nodes;
        int mainNodes = field.MainNodes;
        for (int node = 0; node < field.Graph.Nodes; node++)
        {
            T value = field.Load(node, Value);
            T effect = scales.Smooth * value;
            if (firstEffect > term.First)
            {
                var data = NodeData<T>.Of(term, firstEffect + node, scales);
                T independent = data.Centre(scales, effect) + data.Noise(term, firstEffect + node);
                effect = T.MultiplyAdd(scales.Independent, independent, effect);
                outputs.Store(term.Memory, term.First + node, value);
            }

            outputs.Store(term.Memory, firstEffect + node, node < mainNodes ? effect : effect + level);
        }
    }
}
