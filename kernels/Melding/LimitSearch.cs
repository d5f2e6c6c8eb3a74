using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Melding;

/// <summary>
/// Finds the prevalence at which a rising chance reaches a tail's mass, by secants inside a bracket. It moves in the
/// logit of the apparent prevalence that is expected, and follows -√(-2 log chance), since the two are nearly in line.
/// </summary>
internal struct LimitSearch<T>
    where T : unmanaged, ILane<T>
{
    private const int MostSteps = 60;

    /// <summary>A secant from this close errs by far less.</summary>
    private const double Tolerance = 2e-5;

    /// <summary>The positions still searching.</summary>
    public T Open;

    private readonly T _atZero;
    private readonly T _atOne;
    private readonly T _lowest;
    private readonly T _highest;
    private readonly T _target;
    private T _logit;
    private T _previousLogit;
    private T _previousError;
    private T _slope;

    // An end of the bracket lies outside the range until a trial has taken its place.
    private T _low;
    private T _high;
    private int _steps;

    [MethodImpl(Stage)]
    public LimitSearch(in Term<T> apparent, in Term<T> sensitivity, in Term<T> falsePositive, T tail, T z)
    {
        _atZero = falsePositive.Mean;
        _atOne = T.Max(sensitivity.Mean, _atZero + 1e-9);
        _lowest = Logit(_atZero);
        _highest = Logit(_atOne);
        _low = _lowest - 1.0;
        _high = _highest + 1.0;
        _target = Straightened(tail);

        // The start is the normal limit on the logit's scale.
        T mean = apparent.Mean;
        T guess = Functions.Clamp((mean - _atZero) / (_atOne - _atZero), 0.0, 1.0);
        T variance = apparent.Variance + sensitivity.Times(guess).Variance + falsePositive.Times(1.0 - guess).Variance;
        T spread = T.Min(T.Sqrt(variance) / (mean * (1.0 - mean)), 3.0);
        _logit = Functions.Clamp(Logit(mean) - (z * spread), _lowest, _highest);
        _slope = 0.9 / spread;
        _previousLogit = _logit;
        _previousError = 0.0;
        _steps = 0;

        // With no positives the apparent prevalence is a known zero, and so is the limit.
        Open = apparent.Scale > 0.0;
        _logit = T.Select(Open, _logit, _lowest);
    }

    public readonly bool Continues => _steps < MostSteps && T.Any(Open);

    /// <summary>The next to try, or at the end the answer.</summary>
    public readonly Fraction<T> Prevalence
    {
        [MethodImpl(Stage)]
        get
        {
            T share = (Fraction<T>.FromLogit(_logit).Value - _atZero) / (_atOne - _atZero);
            T inside = Functions.Clamp(share, 0.0, 1.0);
            T prevalence = T.Select(_logit > _lowest, T.Select(_logit < _highest, inside, 1.0), 0.0);
            return new(prevalence, 1.0 - prevalence);
        }
    }

    /// <param name="chance">Its value at <see cref="Prevalence"/>.</param>
    [MethodImpl(Stage)]
    public void Step(T chance)
    {
        T error = Straightened(chance) - _target;
        T isAbove = error > 0.0;
        _high = T.Select(isAbove, _logit, _high);
        _low = T.Select(isAbove, _low, _logit);

        // Where the chance is flat, at 0 or at 1, the steps double until they find its rise.
        if (_steps > 0)
        {
            T secant = (error - _previousError) / (_logit - _previousLogit);
            _slope = T.Select(secant > _slope * 0.25, secant, _slope * 0.25);
        }

        T proposed = Functions.Clamp(_logit - (error / _slope), _lowest, _highest);
        T isClose = T.Abs(error) < Tolerance;
        T isPastEnd = T.AndNot(_logit >= _highest, isAbove) | (isAbove & (_logit <= _lowest));
        T isInside = (proposed > _low) & (proposed < _high);
        T middle = (T.Max(_low, _lowest) + T.Min(_high, _highest)) * 0.5;
        T next = T.Select(isInside | isClose | isPastEnd, proposed, middle);

        _previousLogit = _logit;
        _previousError = error;
        _logit = T.Select(Open, next, _logit);
        Open = T.AndNot(Open, isClose | isPastEnd) & (_high - _low > 1e-12);
        _steps++;
    }

    [MethodImpl(Stage)]
    private static T Logit(T share)
    {
        Fraction<T> inside = Term<T>.Inside(share);
        return Functions.Clamp(T.Log(inside.Value / inside.Complement), -100.0, 36.0);
    }

    [MethodImpl(Stage)]
    private static T Straightened(T chance) => -T.Sqrt(T.Max(T.Log(T.Max(chance, Functions.Tiny<T>())) * -2.0, 0.0));
}
