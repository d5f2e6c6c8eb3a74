using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Regression;

/// <summary>How a field's sd is shared between its smooth part and its independent part.</summary>
internal struct FieldScales<T>
    where T : unmanaged, ILane<T>
{
    /// <summary>The coordinates take the data to say at least this much of the field's level, so that it stays near zero.</summary>
    private const double LeastInformation = 0.25;

    /// <summary>v² and that least information's share: an effect's information times this is its D.</summary>
    public T Observed;

    /// <summary>Half the derivative of its log by log v.</summary>
    public T ObservedShare;

    /// <summary>The logit of φ.</summary>
    public T Logit;

    /// <summary>φ and 1 - φ.</summary>
    public Fraction<T> Mixing;

    /// <summary>σ √φ.</summary>
    public T Smooth;

    /// <summary>σ √(1 - φ).</summary>
    public T Independent;

    [MethodImpl(Stage)]
    public static FieldScales<T> Of<TMemory>(in TermState<T, TMemory> term)
        where TMemory : struct, IMemory
    {
        FieldScales<T> scales = default;
        T square = term.PredictiveValue * term.PredictiveValue;
        scales.Observed = square + (LeastInformation / term.Real(RegressionLayout.TotalInformation));
        scales.ObservedShare = square / scales.Observed;
        scales.Mixing.Value = 1.0;
        int coordinate = term.Integer(RegressionLayout.Mixing);
        if (coordinate > 0)
        {
            scales.Logit = term.Load(term.Chain.Position, coordinate);
            scales.Mixing = Fraction<T>.FromLogit(Functions.Clamp<T>(scales.Logit, -40.0, 40.0));
        }

        scales.Smooth = term.Deviation * T.Sqrt(scales.Mixing.Value);
        scales.Independent = term.Deviation * T.Sqrt(scales.Mixing.Complement);
        return scales;
    }
}
