using GpuPrev.Kernels.Hamiltonian;
using GpuPrev.Kernels.Numerics;
using static GpuPrev.Kernels.Regression.RegressionLayout;

namespace GpuPrev.Kernels.Regression;

/// <summary>
/// One term of one chain, at the chain's position. Its effects may be nested in other terms', their parents, as villages are in
/// areas. The data then speak of each effect plus its parents.
/// </summary>
internal readonly struct TermState<T, TMemory>
    where T : unmanaged, ILane<T>
    where TMemory : struct, IMemory
{
    public readonly TMemory Memory;
    public readonly RegressionLayout Layout;
    public readonly ChainArrays Chain;
    public readonly int Number;

    /// <summary>Its coefficients are from this one to before the end.</summary>
    public readonly int First;
    public readonly int End;

    /// <summary>0 for the slopes, whose sd is known.</summary>
    public readonly T LogDeviation;
    public readonly T Deviation;
    public readonly T PredictiveValue;
    public readonly T Sensitivity;

    private readonly int _coefficientReals;
    private readonly int _parents;
    private readonly int _parentIntegers;

    [MethodImpl(Stage)]
    public TermState(TMemory memory, RegressionLayout layout, ChainArrays chain, int number, in TestCoordinates<T> test)
    {
        Memory = memory;
        Layout = layout;
        Chain = chain;
        Number = number;
        First = memory.Integers(TermInIntegers(number) + FirstCoefficient);
        End = First + memory.Integers(TermInIntegers(number) + CoefficientCount);
        _coefficientReals = layout.Coefficient(0);
        _parents = memory.Integers(TermInIntegers(number) + ParentCount);
        _parentIntegers = memory.Integers(TermInIntegers(number) + ParentIntegers);
        PredictiveValue = test.PredictiveValue;
        Sensitivity = test.Sensitivity.Value;
        LogDeviation = 0.0;
        if (number < layout.RandomTerms)
        {
            T coordinate = chain.Position.Load<T, TMemory>(memory, layout.LogDeviations + number);
            T exponent = T.Broadcast(memory, TermInReals(number) + PredictiveExponent);
            LogDeviation = coordinate - (exponent * Functions.Log(PredictiveValue));
        }

        Deviation = T.Exp(Functions.Clamp<T>(LogDeviation, -30.0, 10.0));
    }

    public TermKind Kind => (TermKind)Integer(RegressionLayout.Kind);

    public bool IsRandom => Number < Layout.RandomTerms;

    /// <summary>What it adds to the variance of the intercept's prior.</summary>
    public T MeanVariance => Deviation * Deviation * Real(MeanShare);

    [MethodImpl(Inline)]
    public int Integer(int field) => Memory.Integers(TermInIntegers(Number) + field);

    [MethodImpl(Inline)]
    public T Real(int field) => T.Broadcast(Memory, TermInReals(Number) + field);

    [MethodImpl(Inline)]
    public T Real(int coefficient, int field) =>
        T.Broadcast(Memory, _coefficientReals + (coefficient * CoefficientReals) + field);

    /// <summary>The sum of the effects that one is nested in.</summary>
    [MethodImpl(Inline)]
    public T OfParents(int effect)
    {
        T sum = 0.0;
        for (int parent = 0; parent < _parents; parent++)
        {
            sum += Load(Chain.Output, ParentOf(effect, parent));
        }

        return sum;
    }

    /// <summary>Adds so many times an effect's information to the derivative by each of its parents.</summary>
    [MethodImpl(Inline)]
    public void AddToParents(int effect, T perInformation)
    {
        for (int parent = 0; parent < _parents; parent++)
        {
            Chain.Scratch.Add(Memory, ParentOf(effect, parent), perInformation, Real(effect, Information));
        }
    }

    /// <summary>The part of P that goes with the predictive value. <see cref="Recentring"/> says what P is.</summary>
    [MethodImpl(Inline)]
    public T OffsetOf(int coefficient)
    {
        T offset = T.MultiplyAdd(Real(coefficient, OffsetPerSensitivity), Sensitivity, Real(coefficient, MeanOffset));
        return _parents == 0 ? offset : offset - (Real(coefficient, Information) * OfParents(coefficient));
    }

    /// <summary>P.</summary>
    [MethodImpl(Inline)]
    public T ScaledMeanOf(int coefficient, T offset) =>
        T.MultiplyAdd(offset, PredictiveValue, Real(coefficient, ScaledMean));

    [MethodImpl(Inline)]
    public T Load(StridedArray array, int place) => array.Load<T, TMemory>(Memory, place);

    /// <summary>The lists of parents end with that of the last effect.</summary>
    [MethodImpl(Inline)]
    private int ParentOf(int effect, int parent) =>
        Memory.Integers(_parentIntegers - ((End - effect) * _parents) + parent);
}
