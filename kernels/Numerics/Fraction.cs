namespace GpuPrev.Kernels.Numerics;

/// <summary>A number in [0, 1] and its complement, each to full relative precision.</summary>
internal struct Fraction<T>(T value, T complement)
    where T : unmanaged, ILane<T>
{
    public T Value = value;
    public T Complement = complement;

    public readonly Fraction<T> Mirrored
    {
        [MethodImpl(Inline)]
        get => new(Complement, Value);
    }

    [MethodImpl(Inline)]
    public static Fraction<T> Select(T mask, in Fraction<T> whenTrue, in Fraction<T> whenFalse) =>
        new(T.Select(mask, whenTrue.Value, whenFalse.Value), T.Select(mask, whenTrue.Complement, whenFalse.Complement));

    [MethodImpl(Stage)]
    public static Fraction<T> FromLogit(T logit)
    {
        T odds = T.Exp(logit);
        T complement = 1.0 / (odds + 1.0);
        return new(odds * complement, complement);
    }

    [MethodImpl(Inline)]
    public readonly Fraction<T> Moved(T step) => new(Value + step, Complement - step);
}
