using GpuPrev.Kernels.Hamiltonian;
using GpuPrev.Kernels.Numerics;
using static GpuPrev.Kernels.Multitest.MultitestLayout;

namespace GpuPrev.Kernels.Multitest;

/// <summary>
/// Two tests whose results covary within one class (Dendukuri and Joseph, 2001). With chances a and b of a positive,
/// the covariance is a uniform share of its largest value, min(a (1 - b), b (1 - a)).
/// </summary>
internal struct DependentPair<T>
    where T : unmanaged, ILane<T>
{
    private int _firstTest;
    private int _secondTest;
    private Fraction<T> _first;
    private Fraction<T> _second;
    private Fraction<T> _share;
    private T _largest;

    /// <summary>
    /// Writes the covariance and the chances of the pair's slots, and returns the log prior if that is wanted.
    /// </summary>
    [MethodImpl(Stage)]
    public static T Forward<TMemory>(
        TMemory memory,
        MultitestLayout layout,
        ChainArrays chain,
        int pair,
        int health,
        bool wantsValue
    )
        where TMemory : struct, IMemory
    {
        DependentPair<T> own = Read(memory, layout, chain, pair, health);
        T covariance = own._share.Value * own._largest;
        T unused = own._share.Complement * own._largest;
        StridedArray chances = chain.Scratch.From(layout.SlotChances(health) + layout.PairSlot(pair));
        chances.Store(memory, 0, T.MultiplyAdd(own._first.Value, own._second.Value, covariance));
        chances.Store(memory, 1, T.Max((own._first.Value * own._second.Complement) - own._largest, 0.0) + unused);
        chances.Store(memory, 2, T.Max((own._first.Complement * own._second.Value) - own._largest, 0.0) + unused);
        chances.Store(memory, 3, T.MultiplyAdd(own._first.Complement, own._second.Complement, covariance));
        chain.Figures.Store(memory, layout.Covariance(pair, health), covariance);
        return wantsValue ? Functions.Log(own._share.Value * own._share.Complement) : 0.0;
    }

    /// <summary>Writes the share's gradient, and adds to the slopes of the two tests' chances.</summary>
    [MethodImpl(Stage)]
    public static void Backward<TMemory>(
        TMemory memory,
        MultitestLayout layout,
        ChainArrays chain,
        int pair,
        int health
    )
        where TMemory : struct, IMemory
    {
        DependentPair<T> own = Read(memory, layout, chain, pair, health);
        T both = Patterns<T>.SlotSlope(memory, layout, chain, health, layout.PairSlot(pair));
        T onlyFirst = Patterns<T>.SlotSlope(memory, layout, chain, health, layout.PairSlot(pair) + 1);
        T onlySecond = Patterns<T>.SlotSlope(memory, layout, chain, health, layout.PairSlot(pair) + 2);
        T neither = Patterns<T>.SlotSlope(memory, layout, chain, health, layout.PairSlot(pair) + 3);
        T byCovariance = both - onlyFirst - onlySecond + neither;
        T byLargest = byCovariance * own._share.Value;
        chain.Gradient.Store(
            memory,
            layout.Covariance(pair, health),
            (byLargest * own._largest * own._share.Complement) + own._share.Complement - own._share.Value
        );

        T isFirstLower = own._first.Value * own._second.Complement < own._first.Complement * own._second.Value;
        T byFirst =
            ((both - onlySecond) * own._second.Value)
            + ((onlyFirst - neither) * own._second.Complement)
            + (byLargest * T.Select(isFirstLower, own._second.Complement, -own._second.Value));
        T bySecond =
            ((both - onlyFirst) * own._first.Value)
            + ((onlySecond - neither) * own._first.Complement)
            + (byLargest * T.Select(isFirstLower, -own._first.Value, own._first.Complement));
        chain.Gradient.Add(memory, layout.Accuracy(own._firstTest, health), (T)1.0, byFirst);
        chain.Gradient.Add(memory, layout.Accuracy(own._secondTest, health), (T)1.0, bySecond);
    }

    [MethodImpl(Inline)]
    private static DependentPair<T> Read<TMemory>(
        TMemory memory,
        MultitestLayout layout,
        ChainArrays chain,
        int pair,
        int health
    )
        where TMemory : struct, IMemory
    {
        DependentPair<T> own;
        own._firstTest = memory.Integers(PairTests(pair));
        own._secondTest = memory.Integers(PairTests(pair) + 1);
        StridedArray first = chain.Scratch.From(layout.SlotChances(health) + TestSlot(own._firstTest));
        StridedArray second = chain.Scratch.From(layout.SlotChances(health) + TestSlot(own._secondTest));
        own._first = new(first.Load<T, TMemory>(memory, 0), first.Load<T, TMemory>(memory, 1));
        own._second = new(second.Load<T, TMemory>(memory, 0), second.Load<T, TMemory>(memory, 1));
        T odds = T.Exp(chain.Position.Load<T, TMemory>(memory, layout.Covariance(pair, health)));
        T complement = 1.0 / (odds + 1.0);
        own._share = new(odds * complement, complement);
        own._largest = T.Min(own._first.Value * own._second.Complement, own._first.Complement * own._second.Value);
        return own;
    }
}
