namespace GpuPrev.Backends;

/// <summary>How many instructions a card can run in a second, over all its threads.</summary>
/// <param name="Singles">Of single precision.</param>
/// <param name="Doubles">Of double precision.</param>
internal readonly record struct CardRates(double Singles, double Doubles)
{
    /// <param name="multiprocessors">How many the card has.</param>
    /// <param name="hertz">Their clock.</param>
    /// <param name="singleLanes">How many single-precision results each gives in a cycle.</param>
    /// <param name="singlesPerDouble">How many times slower double precision is.</param>
    public static CardRates Of(int multiprocessors, double hertz, int singleLanes, int singlesPerDouble)
    {
        double singles = multiprocessors * hertz * singleLanes;
        return new(singles, singles / Math.Max(singlesPerDouble, 1));
    }
}
