using GpuPrev.Kernels;
using GpuPrev.Kernels.Hamiltonian;
using GpuPrev.Kernels.Lanes;
using GpuPrev.Kernels.Regression;
using MathNet.Numerics;
using static GpuPrev.Kernels.Regression.RegressionLayout;

namespace GpuPrev.Regression;

/// <summary>
/// Runs one field's kernel code on the host, for the map from its coordinates to its effects, its transpose and its
/// inverse.
/// </summary>
internal sealed class FieldProbe
{
    private readonly PackedRegression _packed;
    private readonly Block _block;
    private readonly int _term;
    private readonly ChainArrays _chain;
    private readonly SplitMemory _memory;
    private TermState<DoubleLane, SplitMemory> _state;

    public FieldProbe(PackedRegression packed, Block block, int term)
    {
        (_packed, _block, _term) = (packed, block, term);
        _chain = new(
            packed.Reals.Length,
            blockChains: 1,
            packed.Layout.Dimensions,
            packed.Layout.Outputs,
            packed.ScratchLength
        );
        _memory = new(packed, new double[_chain.LengthBeforeDraws]);
    }

    private Span<double> Position => Own(_chain.Position);

    private Span<double> Outputs => Own(_chain.Output);

    /// <summary>Sets the effects that the field is nested in, from all the outputs. Null clears them.</summary>
    public void SetParents(double[]? outputs)
    {
        foreach (int effect in _block.Parents.SelectMany(parent => parent.Effects))
        {
            _memory.Doubles(_chain.Output.OffsetOf(effect)) = outputs?[effect] ?? 0;
        }
    }

    /// <summary>Sets the sd, the mixing and the test, and puts the coordinates at zero.</summary>
    public void Place(double logDeviation, double mixingLogit, in TestCoordinates<DoubleLane> test)
    {
        double shear = _packed.OfTerm(_term, PredictiveExponent) * Math.Log(test.PredictiveValue.Number);
        _memory.Doubles(_chain.Position.OffsetOf(_block.Mixing)) = mixingLogit;
        _memory.Doubles(_chain.Position.OffsetOf(_packed.Layout.LogDeviations + _term)) = logDeviation + shear;
        _state = new(_memory, _packed.Layout, _chain, _term, test);
        Position.Clear();
        Field.Expand(_state);
    }

    /// <summary>The block's outputs at some coordinates. Its transpose holds only at zero.</summary>
    public double[] OutputsAt(ReadOnlySpan<double> coordinates)
    {
        coordinates.CopyTo(Position);
        Field.Expand(_state);
        return Outputs.ToArray();
    }

    /// <summary>Takes derivatives by the outputs to those by the coordinates. The field's means must be zero.</summary>
    public double[] Transposed(double[] byOutput)
    {
        byOutput.CopyTo(Own(_chain.Scratch));
        Differentiate(wantsValue: false);
        return Own(_chain.Gradient).ToArray();
    }

    /// <summary>
    /// Fisher's information about the log sd and the mixing's logit, with the effects integrated out. About two variances it is
    /// the second derivatives of the log Jacobian, -log |Σ| / 2. The field's means must be zero.
    /// </summary>
    public (double OfDeviation, double Shared, double OfMixing) Information(
        double logDeviation,
        double mixingLogit,
        TestCoordinates<DoubleLane> test
    )
    {
        const double Step = 0.05;
        double mixing = _block.Mixing > 0 ? SpecialFunctions.Logistic(mixingLogit) : 1;
        double LogJacobian(int smoothSteps, int independentSteps)
        {
            double smooth = mixing * (1 + (Step * smoothSteps));
            double independent = (1 - mixing) * (1 + (Step * independentSteps));
            double moved = logDeviation + (Math.Log(smooth + independent) / 2);
            Place(moved, Math.Log(smooth / independent), test);
            Own(_chain.Scratch).Clear();
            double ofDeviation = moved - (Math.Exp(2 * moved) * _packed.OfTerm(_term, PriorPrecision) / 2);
            double ofMixing =
                _block.Mixing > 0 ? Math.Log(Math.Sqrt(smooth * independent) / (smooth + independent)) : 0;
            return Differentiate(wantsValue: true) - ofDeviation - ofMixing;
        }

        double centre = LogJacobian(0, 0);
        double Bend(int smooth, int independent) =>
            Math.Max(
                (LogJacobian(smooth, independent) - (2 * centre) + LogJacobian(-smooth, -independent)) / (Step * Step),
                0
            );

        double ofSmooth = Bend(1, 0);
        if (_block.Mixing == 0)
        {
            return (4 * ofSmooth, 0, 0);
        }

        double ofIndependent = Bend(0, 1);
        double ofBoth = Math.Clamp((Bend(1, 1) - ofSmooth - ofIndependent) / 2, 0, Math.Sqrt(ofSmooth * ofIndependent));
        double Form((double Smooth, double Independent) left, (double Smooth, double Independent) right) =>
            (left.Smooth * ((ofSmooth * right.Smooth) + (ofBoth * right.Independent)))
            + (left.Independent * ((ofBoth * right.Smooth) + (ofIndependent * right.Independent)));

        // How the logs of the two variances move with each coordinate.
        (double, double) withDeviation = (2, 2);
        (double, double) withMixing = (1 - mixing, -mixing);
        return (Form(withDeviation, withDeviation), Form(withDeviation, withMixing), Form(withMixing, withMixing));
    }

    /// <summary>The inverse of <see cref="OutputsAt"/>. It follows <see cref="Place"/>.</summary>
    /// <param name="outputs">The block's.</param>
    /// <param name="level">The field's.</param>
    public double[] CoordinatesOf(ReadOnlySpan<double> outputs, double level)
    {
        var field = new SparseGaussian<DoubleLane, SplitMemory>(_state);
        var scales = FieldScales<DoubleLane>.Of(_state);
        int nodes = field.Graph.Nodes;
        double[] moves = new double[nodes];
        double[] coordinates = new double[_block.Count];
        for (int node = nodes - 1; node >= 0; node--)
        {
            double value =
                _block.Mixing > 0
                    ? outputs[node]
                    : (outputs[node] - (node < field.MainNodes ? 0 : level)) / scales.Smooth.Number;
            double own = moves[node] = value - field.Load(node, FieldScratch.Value).Number;
            for (
                int edge = field.OfNode(node, GraphLayout.FirstEdge);
                edge < field.OfNode(node + 1, GraphLayout.FirstEdge);
                edge++
            )
            {
                own -= field.Edge(edge).Number * moves[field.TargetOf(edge)];
            }

            coordinates[node] = own / Math.Sqrt(field.Load(node, FieldScratch.InversePivot).Number);
        }

        if (_block.Mixing > 0)
        {
            double[] centres = OutputsAt(coordinates);
            for (int place = nodes; place < coordinates.Length; place++)
            {
                double shrinkage = NodeData<DoubleLane>.Of(_state, _block.First + place, scales).Shrinkage.Number;
                coordinates[place] =
                    (outputs[place] - centres[place]) / (scales.Independent.Number * Math.Sqrt(shrinkage));
            }
        }

        return coordinates;
    }

    private double Differentiate(bool wantsValue)
    {
        TermGradient<DoubleLane> shared = default;
        FieldGradient.Differentiate(_state, ref shared, wantsValue);
        return shared.LogDensity.Number;
    }

    private Span<double> Own(StridedArray array) =>
        _memory.Chain.AsSpan(array.OffsetOf(_block.First) - _packed.Reals.Length, _block.Count);

    /// <summary>The model's own data, and after them one chain.</summary>
    private readonly struct SplitMemory(PackedRegression packed, double[] chain) : IMemory
    {
        private readonly double[] _reals = packed.Reals;
        private readonly int[] _integers = packed.Integers;

        public double[] Chain => chain;

        public int TileLength => 1;

        [System.Runtime.CompilerServices.MethodImpl(Compile.Inline)]
        public ref double Doubles(int offset) =>
            ref offset < _reals.Length ? ref _reals[offset] : ref chain[offset - _reals.Length];

        public ref float Singles(int offset) => throw new NotSupportedException("The host probes in double precision.");

        public ref int Integers(int offset) => ref _integers[offset];

        public void Add(int offset, int amount) => _integers[offset] += amount;

        public ref TItem Tile<TItem>(ref TItem local, int position)
            where TItem : unmanaged => ref local;
    }
}
