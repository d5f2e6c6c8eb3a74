using GpuPrev.Kernels.Numerics;
using GpuPrev.Kernels.Posterior;

namespace GpuPrev.Kernels.Multitest;

/// <summary>
/// A variable with a Beta prior that is held above a floor f of its unit range. Its odds are the floor's plus the
/// exponential of its coordinate, so far from the floor the coordinate is its plain logit.
/// </summary>
internal struct Bounded<T>
    where T : unmanaged, ILane<T>
{
    public Factor<T> Prior;

    /// <summary>On the prior's unit scale.</summary>
    public Fraction<T> Unit;

    private T _coordinate;
    private T _growth;

    /// <summary>(1 - Unit) / (1 - f).</summary>
    private T _shrinkage;

    public readonly Fraction<T> Value
    {
        [MethodImpl(Inline)]
        get => Prior.Place(Unit);
    }

    [MethodImpl(Inline)]
    public static Bounded<T> At(in Factor<T> prior, T coordinate, in Fraction<T> floor)
    {
        Bounded<T> variable;
        variable.Prior = prior;
        variable._coordinate = coordinate;
        variable._growth = T.Exp(
            Functions.Clamp(coordinate, T.IsDouble ? (T)(-600.0) : (T)(-60.0), T.IsDouble ? (T)600.0 : (T)60.0)
        );
        T excess = floor.Complement * variable._growth;
        variable._shrinkage = 1.0 / (excess + 1.0);
        variable.Unit = new((floor.Value + excess) * variable._shrinkage, floor.Complement * variable._shrinkage);
        return variable;
    }

    /// <summary>The log prior density of the coordinate, whose Jacobian is (1 - Unit)² exp(coordinate).</summary>
    [MethodImpl(Stage)]
    public readonly T LogDensity()
    {
        T isInReach = T.Abs(_coordinate) < (T.IsDouble ? (T)600.0 : (T)60.0);
        T logDensity =
            ((Prior.A - 1.0) * T.Log(Unit.Value))
            + ((Prior.B + 1.0) * T.Log(T.Max(Unit.Complement, T.IsDouble ? (T)1e-300 : (T)1e-36)))
            + _coordinate;
        return T.Select(isInReach, logDensity, -1e30);
    }

    /// <summary>The log posterior's slope in the coordinate, from the log likelihood's in the value.</summary>
    [MethodImpl(Inline)]
    public readonly Line<T> ByCoordinate()
    {
        Line<T> line = TimesComplement().Times(Unit.Complement * _growth);
        return new(line.Constant + 1.0, line.Slope);
    }

    /// <summary>Its slope in the floor, likewise.</summary>
    [MethodImpl(Inline)]
    public readonly Line<T> ByFloor() =>
        TimesComplement().Times(_shrinkage * _shrinkage / T.Max(Unit.Complement, Functions.Tiny<T>()));

    /// <summary>Its slope in <see cref="Unit"/>, times 1 - Unit.</summary>
    [MethodImpl(Inline)]
    private readonly Line<T> TimesComplement() =>
        new(((Prior.A - 1.0) * Unit.Complement / Unit.Value) - (Prior.B + 1.0), Prior.Scale * Unit.Complement);
}
