using GpuPrev.Kernels.Numerics;
using GpuPrev.Kernels.Posterior;
using static GpuPrev.Kernels.Quadrature.QuadratureLayout;

namespace GpuPrev.Kernels.Quadrature;

/// <summary>
/// The likelihood of one prevalence, with Se and Sp integrated out. With s the share that is truly positive,
/// s Se + (1 - s)(1 - Sp) and the share of negatives add up to 1. So the two that move that sum least are integrated,
/// each between its exact ends where it has them, and the third is solved for. One index per row and node, a tile at a
/// time.
/// </summary>
/// <param name="layout">The data.</param>
/// <param name="nodes">The Chebyshev nodes, and two more for a prevalence of zero if any row needs it.</param>
internal readonly struct NodeKernel(QuadratureLayout layout, int nodes) : IVectorKernel, IEitherPrecisionKernel
{
    public int Count => layout.PaddedRows * nodes;

    [MethodImpl(Stage)]
    public void Run<T, TMemory>(TMemory memory, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        int tile = (index >> TileRowsLog2) / nodes;
        int node = (index >> TileRowsLog2) - (tile * nodes);
        int number = (tile << TileRowsLog2) + (index & (TileRows - 1));
        if (number >= layout.Rows)
        {
            return;
        }

        StridedArray row = layout.Row(number);
        RowModel<T> model = default;
        model.Load(memory, row);
        if (node < layout.Fineness.Nodes)
        {
            PrevalenceSpan<T> span = default;
            span.Load(memory, row);
            model.MoveTo(span.PrevalenceAt(span.OffsetAt(T.Broadcast(memory, layout.Nodes + node))));
        }
        else
        {
            model.Saddle.Solve(new(0.0, 1.0));
        }

        Plane<T> plane = default;
        T logPeak = plane.Set(model.Saddle, T.Broadcast(memory, layout.Reach));
        bool isEven = (node & 1) == 0;
        T integral = plane.Integrate(
            memory,
            isEven ? layout.EvenRule : layout.OddRule,
            isEven ? layout.Fineness.EvenPoints : layout.Fineness.OddPoints
        );
        row.Store(memory, LogLikelihoods + node, logPeak + Functions.Log(T.Max(integral, Functions.Tiny<T>())));
    }

    /// <summary>The three variables, from the narrowest, and what their weighted distances add up to.</summary>
    private struct Plane<T>
        where T : unmanaged, ILane<T>
    {
        private Variable<T> _outer;
        private Variable<T> _inner;
        private Variable<T> _solved;
        private T _sum;

        /// <returns>The log density at the saddle.</returns>
        [MethodImpl(Stage)]
        public T Set(in Saddle<T> saddle, T reach)
        {
            Factor<T> negatives = saddle.Likelihood;
            negatives.A = saddle.Likelihood.B;
            negatives.B = saddle.Likelihood.A;
            T logPeak =
                _outer.Set(
                    saddle.SensitivityPrior,
                    saddle.Sensitivity,
                    saddle.Share.Value * saddle.SensitivityPrior.Scale,
                    reach
                )
                + _inner.Set(
                    saddle.FalsePositivePrior,
                    saddle.FalsePositive,
                    saddle.Share.Complement * saddle.FalsePositivePrior.Scale,
                    reach
                )
                + _solved.Set(negatives, saddle.Apparent.Mirrored, 1.0, reach);
            Variable<T>.Order(ref _outer, ref _inner);
            Variable<T>.Order(ref _inner, ref _solved);
            Variable<T>.Order(ref _outer, ref _inner);
            _sum = -saddle.Gap;
            return logPeak;
        }

        [MethodImpl(Stage)]
        public readonly T Integrate<TMemory>(TMemory memory, int rule, int points)
            where TMemory : struct, IMemory
        {
            T least = (_inner.Least * _inner.Weight) + (_solved.Least * _solved.Weight);
            T most = (_inner.Most * _inner.Weight) + (_solved.Most * _solved.Weight);
            _outer.Limit(_sum, least, most, out T from, out T to);
            T total = 0.0;
            for (int point = rule; point < rule + (2 * points); point += 2)
            {
                T distance = T.MultiplyAdd(to - from, T.Broadcast(memory, point), from);
                T line = Line(memory, rule, points, _sum - (distance * _outer.Weight), _outer.LogDensity(distance));
                total = T.MultiplyAdd(line, T.Broadcast(memory, point + 1), total);
            }

            return total * (to - from) / _solved.Weight;
        }

        /// <summary>The integral along the inner variable, on which all four ratios are linear.</summary>
        [MethodImpl(Stage)]
        private readonly T Line<TMemory>(TMemory memory, int rule, int points, T sum, T logOuter)
            where TMemory : struct, IMemory
        {
            _inner.Limit(sum, _solved.Least * _solved.Weight, _solved.Most * _solved.Weight, out T from, out T to);
            T inverse = 1.0 / _solved.Weight;
            T solvedFrom = (sum - (from * _inner.Weight)) * inverse;
            T solvedTo = (sum - (to * _inner.Weight)) * inverse;
            var inner = new Ramp<T>(_inner.Ratio(from), _inner.Ratio(to));
            var innerComplement = new Ramp<T>(_inner.ComplementRatio(from), _inner.ComplementRatio(to));
            var solved = new Ramp<T>(_solved.Ratio(solvedFrom), _solved.Ratio(solvedTo));
            var solvedComplement = new Ramp<T>(_solved.ComplementRatio(solvedFrom), _solved.ComplementRatio(solvedTo));
            T total = 0.0;
            for (int point = rule; point < rule + (2 * points); point += 2)
            {
                T place = T.Broadcast(memory, point);
                T ofInner = T.MultiplyAdd(_inner.Power, T.Log(inner.At(place)), logOuter);
                ofInner = T.MultiplyAdd(_inner.ComplementPower, T.Log(innerComplement.At(place)), ofInner);
                T ofSolved = T.MultiplyAdd(
                    _solved.Power,
                    T.Log(solved.At(place)),
                    _solved.ComplementPower * T.Log(solvedComplement.At(place))
                );
                total = T.MultiplyAdd(T.Exp(ofInner + ofSolved), T.Broadcast(memory, point + 1), total);
            }

            return total * (to - from);
        }
    }

    [method: MethodImpl(Inline)]
    private readonly struct Ramp<T>(T from, T to)
        where T : unmanaged, ILane<T>
    {
        private readonly T _from = from;
        private readonly T _rise = to - from;

        [MethodImpl(Inline)]
        public T At(T place) => T.MultiplyAdd(place, _rise, _from);
    }
}
