using GpuPrev.Kernels.Hamiltonian;
using GpuPrev.Kernels.Numerics;
using static GpuPrev.Kernels.Regression.RegressionLayout;

namespace GpuPrev.Kernels.Regression;

/// <summary>What a term's gradient needs from the rest of the density, and what it adds to it.</summary>
internal struct TermSlopes<T>
    where T : unmanaged, ILane<T>
{
    /// <summary>The density's derivative by the cells' mean odds.</summary>
    public T ByMeanOdds;

    /// <summary>And by the sum that the intercept's prior is for, and by that prior's variance.</summary>
    public T ByLevel;
    public T ByLevelVariance;

    public T ByLogVisibility;
    public T BySensitivity;
    public T LogDensity;
}

/// <summary>
/// Normal coefficients: a term's groups or the waves that add up to a walk, with one unknown sd; or the slopes, with a
/// known one.
/// </summary>
/// <remarks>
/// A coefficient has the prior sd σ = sd · Spread. Times the visibility v, the data say about as much of it as a normal
/// likelihood with the precision Information and the centre P / Information, where P = Pull + (Bend + Lean · Se) v.
/// With q = 1 / (1 + Information σ² v²), it is then σ e, where e = q σ v P + √q z and z is its coordinate. So z is
/// nearly standard normal at any sd and prevalence: the term is centred where the data are rich, and non-centred where
/// they are not.
/// <para>
/// The mean of a term's groups cannot be told from the intercept. So the intercept's prior takes that mean's variance
/// in, and the mean here is a stand-in, which is given a prior that keeps z standard.
/// </para>
/// </remarks>
internal readonly struct ModelTerm<T, TMemory>
    where T : unmanaged, ILane<T>
    where TMemory : struct, IMemory
{
    private readonly TMemory _memory;
    private readonly RegressionLayout _layout;
    private readonly ChainArrays _chain;
    private readonly int _number;
    private readonly int _first;
    private readonly int _count;
    private readonly int _firstTime;
    private readonly T _logDeviation;
    private readonly T _deviation;
    private readonly T _visibility;
    private readonly T _sensitivity;

    [MethodImpl(Stage)]
    public ModelTerm(TMemory memory, RegressionLayout layout, ChainArrays chain, int number, in LevelChart<T> chart)
    {
        _memory = memory;
        _layout = layout;
        _chain = chain;
        _number = number;
        _first = memory.Integers(TermInIntegers(number) + FirstCoefficient);
        _count = memory.Integers(TermInIntegers(number) + CoefficientCount);
        _firstTime = memory.Integers(TermInIntegers(number) + FirstTime);
        _visibility = chart.Visibility;
        _sensitivity = chart.Sensitivity.Value;
        _logDeviation = 0.0;
        if (number < layout.RandomTerms)
        {
            T coordinate = chain.Position.Load<T, TMemory>(memory, layout.LogDeviations + number);
            _logDeviation =
                coordinate - (T.Broadcast(memory, TermInReals(number) + Follows) * Functions.Log(_visibility));
        }

        _deviation = T.Exp(Functions.Clamp<T>(_logDeviation, -30.0, 10.0));
    }

    /// <summary>What it adds to the variance of the intercept's prior.</summary>
    public T MeanVariance => _deviation * _deviation * Field(GroupShare);

    private bool IsRandom => _number < _layout.RandomTerms;

    private bool IsWalk => _firstTime != 0;

    /// <summary>Writes its outputs, and returns its part of the sum that the intercept's prior is for.</summary>
    [MethodImpl(Stage)]
    public T Expand()
    {
        T level = 0.0;
        for (int coefficient = _first; coefficient < _first + _count; coefficient++)
        {
            T effect = Standardised(coefficient, out T spread, out _) * spread;
            _chain.Output.Store(_memory, coefficient, effect);
            level = T.MultiplyAdd(effect, Field(coefficient, InLevel), level);
        }

        int basis = _memory.Integers(TermInIntegers(_number) + Basis);
        for (int time = 0; IsWalk && time <= _count; time++)
        {
            T value = _chain.Output.Dot<T, TMemory>(_memory, _first, _count, basis + (time * _count), 1);
            _chain.Output.Store(_memory, _firstTime + time, value);
        }

        return level;
    }

    /// <summary>Writes the gradient for its coefficients and its log sd.</summary>
    [MethodImpl(Stage)]
    public void Differentiate(ref TermSlopes<T> slopes, bool wantsValue)
    {
        GatherScores(slopes.ByMeanOdds);
        T byInformed = 0.0;
        T byEach = 0.0;
        T byLogSeen = IsRandom && !IsWalk ? HoldMean(ref slopes.LogDensity, out byInformed, out byEach) : 0.0;
        T byLogScale = 0.0;
        T byBends = 0.0;
        T byLeans = 0.0;
        for (int coefficient = _first; coefficient < _first + _count; coefficient++)
        {
            T standardised = Standardised(coefficient, out T spread, out T shrinkage);
            T byEffect = T.MultiplyAdd(
                slopes.ByLevel,
                Field(coefficient, InLevel),
                _chain.Scratch.Load<T, TMemory>(_memory, coefficient)
            );
            T ofPrior = T.MultiplyAdd(byInformed, Field(coefficient, Information), byEach - standardised);
            T byStandardised = T.MultiplyAdd(byEffect, spread, ofPrior);
            _chain.Gradient.Store(_memory, coefficient, byStandardised * T.Sqrt(shrinkage));

            // The derivative of e by log σ v, and that of the Jacobian, log √q.
            T pulled = shrinkage * shrinkage * spread * _visibility * PullOf(coefficient);
            T drift = pulled - ((1.0 - shrinkage) * standardised);
            byLogSeen += (byStandardised * drift) - (1.0 - shrinkage);
            T byPull = byStandardised * shrinkage * spread * _visibility;
            byBends = T.MultiplyAdd(byPull, BendOf(coefficient), byBends);
            byLeans = T.MultiplyAdd(byPull, Field(coefficient, Lean), byLeans);
            byLogScale = T.MultiplyAdd(byEffect * spread, standardised, byLogScale);
            if (wantsValue)
            {
                slopes.LogDensity += (Functions.Log(shrinkage) - (standardised * standardised)) * 0.5;
            }
        }

        slopes.ByLogVisibility += byLogSeen + (byBends * _visibility);
        slopes.BySensitivity += byLeans * _visibility;
        if (IsRandom)
        {
            WeighDeviation(ref slopes, byLogSeen + byLogScale);
        }
    }

    [MethodImpl(Inline)]
    private T Field(int field) => T.Broadcast(_memory, TermInReals(_number) + field);

    [MethodImpl(Inline)]
    private T Field(int coefficient, int field) => T.Broadcast(_memory, _layout.Coefficient(coefficient) + field);

    [MethodImpl(Inline)]
    private T BendOf(int coefficient) =>
        T.MultiplyAdd(Field(coefficient, Lean), _sensitivity, Field(coefficient, Bend));

    [MethodImpl(Inline)]
    private T PullOf(int coefficient) => T.MultiplyAdd(BendOf(coefficient), _visibility, Field(coefficient, Pull));

    /// <summary>The e of a coefficient, with its σ and its q.</summary>
    [MethodImpl(Inline)]
    private T Standardised(int coefficient, out T spread, out T shrinkage)
    {
        spread = _deviation * Field(coefficient, Spread);
        T seen = spread * _visibility;
        shrinkage = 1.0 / T.MultiplyAdd(Field(coefficient, Information), seen * seen, 1.0);
        T centre = shrinkage * seen * PullOf(coefficient);
        return T.MultiplyAdd(T.Sqrt(shrinkage), _chain.Position.Load<T, TMemory>(_memory, coefficient), centre);
    }

    /// <summary>
    /// Adds what its effects do through the mean odds, and takes a walk's derivatives back to its waves.
    /// </summary>
    [MethodImpl(Stage)]
    private void GatherScores(T byMeanOdds)
    {
        Strand scores = _chain.Scratch;
        int first = IsWalk ? _firstTime : _first;
        int end = first + _count + (IsWalk ? 1 : 0);
        for (int output = first; output < end; output++)
        {
            scores.Add(_memory, output, byMeanOdds, scores.Load<T, TMemory>(_memory, _layout.OddsSlopes + output));
        }

        int basis = _memory.Integers(TermInIntegers(_number) + Basis);
        for (int wave = 0; IsWalk && wave < _count; wave++)
        {
            scores.Store(
                _memory,
                _first + wave,
                scores.Dot<T, TMemory>(_memory, _firstTime, _count + 1, basis + wave, _count)
            );
        }
    }

    /// <summary>
    /// Holds s, the information-weighted mean of the e, near zero, by the factor exp(-G s² / 2) with
    /// G = ΣInformation σ² v². That is divided by its integral over their plain mean m, which is
    /// exp(-G (s - m)² / 2r) / √r with r = 1 + G / groups.
    /// </summary>
    /// <param name="logDensity">Gains the factor's log.</param>
    /// <param name="byInformed">The derivative by an e is this times its information...</param>
    /// <param name="byEach">...plus this.</param>
    /// <returns>The derivative by log σ v.</returns>
    [MethodImpl(Stage)]
    private T HoldMean(ref T logDensity, out T byInformed, out T byEach)
    {
        T sum = 0.0;
        T weightedSum = 0.0;
        for (int coefficient = _first; coefficient < _first + _count; coefficient++)
        {
            T effect = _chain.Output.Load<T, TMemory>(_memory, coefficient);
            sum += effect;
            weightedSum = T.MultiplyAdd(effect, Field(coefficient, Information), weightedSum);
        }

        T weighted = weightedSum / (Field(TotalInformation) * _deviation);
        T seenVariance = _deviation * _visibility * _deviation * _visibility;
        T hold = Field(TotalInformation) * seenVariance;
        T ratio = T.MultiplyAdd(hold, Field(GroupShare), 1.0);
        T gap = weighted - (sum * Field(GroupShare) / _deviation);
        T shrunkGap = gap / ratio;
        logDensity += ((hold * ((gap * shrunkGap) - (weighted * weighted))) + Functions.Log(ratio)) * 0.5;
        byInformed = seenVariance * (shrunkGap - weighted);
        byEach = -hold * shrunkGap * Field(GroupShare);
        return hold * ((shrunkGap * shrunkGap) - (weighted * weighted) + (Field(GroupShare) / ratio));
    }

    /// <summary>The sd's half-normal prior, and its part in the intercept's.</summary>
    [MethodImpl(Stage)]
    private void WeighDeviation(ref TermSlopes<T> slopes, T ofCoefficients)
    {
        int coordinate = _layout.LogDeviations + _number;

        T square = _deviation * _deviation * Field(PriorPrecision);
        T ofPriors = 1.0 - square + (slopes.ByLevelVariance * MeanVariance * 2.0);
        slopes.LogDensity += _logDeviation - (square * 0.5);
        _chain.Output.Store(_memory, coordinate, _logDeviation);
        slopes.ByLogVisibility -= (ofCoefficients + ofPriors) * Field(Follows);
        _chain.Gradient.Store(_memory, coordinate, ofCoefficients + ofPriors);
    }
}
