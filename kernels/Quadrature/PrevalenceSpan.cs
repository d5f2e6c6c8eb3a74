using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Quadrature;

/// <summary>
/// The range of prevalences that holds a posterior. A place from -1 to 1 is mapped to Centre + Width · sinh y, for y
/// linear in the place, which spends few nodes on a long tail.
/// </summary>
internal struct PrevalenceSpan<T>
    where T : unmanaged, ILane<T>
{
    public Fraction<T> Centre;
    public T Width;

    /// <summary>The distances from the centre to its ends; the first is negative.</summary>
    public T Start;
    public T End;

    private T _middle;
    private T _halfLength;

    [MethodImpl(Stage)]
    public void Load<TMemory>(TMemory memory, StridedArray row)
        where TMemory : struct, IMemory
    {
        Centre = new(
            row.Load<T, TMemory>(memory, Figures.Centre),
            row.Load<T, TMemory>(memory, Figures.CentreComplement)
        );
        Width = row.Load<T, TMemory>(memory, Figures.Width);
        Start = row.Load<T, TMemory>(memory, Figures.Start);
        End = row.Load<T, TMemory>(memory, Figures.End);
        T below = InverseSinh(-Start / Width);
        T above = InverseSinh(End / Width);
        _middle = (above - below) * 0.5;
        _halfLength = (above + below) * 0.5;
    }

    /// <summary>The distance from the centre.</summary>
    [MethodImpl(Inline)]
    public readonly T OffsetAt(T place)
    {
        T growth = T.Exp(T.MultiplyAdd(place, _halfLength, _middle));
        return Functions.Clamp((growth - (1.0 / growth)) * Width * 0.5, Start, End);
    }

    [MethodImpl(Inline)]
    public readonly Fraction<T> PrevalenceAt(T offset) =>
        new(T.Max(Centre.Value + offset, Functions.Tiny<T>()), T.Max(Centre.Complement - offset, Functions.Tiny<T>()));

    [MethodImpl(Stage)]
    private static T InverseSinh(T value) => T.Log(value + T.Sqrt(T.MultiplyAdd(value, value, 1.0)));
}
