namespace GpuPrev.Kernels.Comparisons;

/// <summary>
/// The score statistic for persons who were each tested twice: Tango's (1998) for a difference, and its like for a
/// ratio. A hypothesis says that some contrast c of a person's two results has the mean zero. The likeliest chances of
/// the four outcomes under it are f / (1 + λ c), for their shares f, and the statistic's square is n λ Σ f c.
/// </summary>
internal struct PairedScore<T>
    where T : unmanaged, ILane<T>
{
    private const int Halvings = 70;

    public T Pairs;

    // The shares of the four outcomes.
    public T Both;
    public T OnlyReference;
    public T OnlyOther;

    private readonly T Neither => T.Max(1.0 - Both - OnlyReference - OnlyOther, 0.0);

    /// <summary>For the contrast: offset + ofOther · (the other result) - ofReference · (the reference's).</summary>
    [MethodImpl(Stage)]
    public readonly T Statistic(T offset, T ofReference, T ofOther)
    {
        T highest = offset + ofOther;
        T lowest = offset - ofReference;
        T whenBoth = highest - ofReference;

        // λ keeps every chance positive. At an end of its range, an outcome that was never seen takes what is left.
        T low = -1.0 / highest;
        T high = -1.0 / lowest;
        for (int halving = 0; halving < Halvings; halving++)
        {
            T middle = (low + high) * 0.5;
            T mean =
                Term(Both, whenBoth, middle)
                + Term(OnlyReference, lowest, middle)
                + Term(OnlyOther, highest, middle)
                + Term(Neither, offset, middle);
            low = T.Select(mean > 0.0, middle, low);
            high = T.Select(mean > 0.0, high, middle);
        }

        T observed = offset + (ofOther * (Both + OnlyOther)) - (ofReference * (Both + OnlyReference));
        T size = T.Sqrt(T.Abs(Pairs * (low + high) * 0.5 * observed));
        return T.Select(observed < 0.0, -size, size);
    }

    [MethodImpl(Inline)]
    private static T Term(T share, T contrast, T multiplier) =>
        share * contrast / T.Max(T.MultiplyAdd(multiplier, contrast, 1.0), 1e-100);
}
