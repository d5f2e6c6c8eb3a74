using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Melding;

/// <summary>A chance that rises with a number, from next to 0 at one value to next to 1 at another.</summary>
internal interface IRising<T>
    where T : unmanaged, ILane<T>
{
    T Start { get; }

    T End { get; }

    T At<TMemory>(TMemory memory, T value, T wanted)
        where TMemory : struct, IMemory;
}

/// <summary>The chance that a term is below a number.</summary>
internal readonly struct Below<T>(Term<T> term) : IRising<T>
    where T : unmanaged, ILane<T>
{
    private readonly Term<T> _term = term;

    public T Start => _term.Lowest;

    public T End => _term.Highest;

    [MethodImpl(Inline)]
    public T At<TMemory>(TMemory memory, T value, T wanted)
        where TMemory : struct, IMemory => _term.Tails((value - _term.Offset) / _term.Scale, wanted).Value;
}

/// <summary>
/// The mean of a rising chance at a number plus a term. Gauss and Legendre's rule covers just the range where both
/// the chance and the term's distribution change. So neither is ever a narrow step to the other, and a corner in
/// either lies at the range's end, where it does no harm.
/// </summary>
/// <param name="inner">The chance.</param>
/// <param name="term">The term.</param>
/// <param name="rule">Where the rule's nodes and then its weights are, for the range 0 to 1.</param>
internal readonly struct Convolution<T, TInner>(TInner inner, Term<T> term, int rule) : IRising<T>
    where T : unmanaged, ILane<T>
    where TInner : struct, IRising<T>
{
    private readonly TInner _inner = inner;
    private readonly Term<T> _term = term;

    public T Start => _inner.Start - _term.Highest;

    public T End => _inner.End - _term.Lowest;

    [MethodImpl(Stage)]
    public T At<TMemory>(TMemory memory, T value, T wanted)
        where TMemory : struct, IMemory
    {
        T origin = value + _term.Offset;
        T varies = _term.Scale > 0.0;
        T scale = T.Select(varies, _term.Scale, 1.0);
        T from = Functions.Clamp((_inner.Start - origin) / scale, _term.Least, _term.Most);
        T to = Functions.Clamp((_inner.End - origin) / scale, _term.Least, _term.Most);

        // A small shape that is not whole makes one end rough. The nodes crowd towards it, and get the mass that they
        // miss.
        T isRoughAtStart = _term.A < _term.B;
        T lesserShape = T.Min(_term.A, _term.B);
        T isRough = (lesserShape < 3.0) & (T.Floor(lesserShape) < lesserShape);

        T sum = 0.0;
        T mass = 0.0;
        T first = 0.0;
        T last = 0.0;
        int nodes = T.Any(varies & wanted) ? MeldedKernel.Nodes : 1;
        for (int node = 0; node < nodes; node++)
        {
            T place = T.Broadcast(memory, rule + node);
            T fromRough = T.Select(isRoughAtStart, place, 1.0 - place);
            T crowded = T.Select(isRoughAtStart, fromRough * fromRough, 1.0 - (fromRough * fromRough));
            T range = (to - from) * T.Select(isRough, fromRough * 2.0, 1.0);
            Fraction<T> w = Term<T>.Inside(T.MultiplyAdd(T.Select(isRough, crowded, place), to - from, from));
            T density = _term.LogitDensity(w) / (w.Value * w.Complement);
            T weight = T.Broadcast(memory, rule + MeldedKernel.Nodes + node) * range * density;
            last = _inner.At(memory, T.MultiplyAdd(w.Value, _term.Scale, origin), wanted);
            first = node == 0 ? last : first;
            sum = T.MultiplyAdd(weight, last, sum);
            mass += weight;
        }

        T beyond = _term.Tails(to, wanted & varies).Complement;
        if (T.Any(isRough))
        {
            T missed = _term.Tails(from, wanted & isRough).Complement - beyond - mass;
            sum += T.Select(isRough, missed * T.Select(isRoughAtStart, first, last), 0.0);
        }

        // Past the range the chance is 1, or else next to no mass is left.
        return T.Select(varies, sum + beyond, first);
    }
}
