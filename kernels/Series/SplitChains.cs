using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Series;

/// <summary>
/// R-hat and the effective size of some chains, each cut in two (Vehtari and others, 2021, section 3). The values are
/// the bits of floats, in the integers.
/// </summary>
internal struct SplitChains<TMemory>(TMemory memory, int values, int length, int chains)
    where TMemory : struct, IMemory
{
    /// <summary>
    /// Chains that are still correlated here are far too slow to be accepted, and a GPU's thread must end.
    /// </summary>
    private const int MostLags = 256;

    private const int LagsAtOnce = 4;

    private readonly int _halves = 2 * chains;
    private readonly int _steps = length / (2 * chains);

    /// <summary>The sums of squares between the halves' means, and about them.</summary>
    private double _between;
    private double _within;

    /// <summary>Takes each half's mean off its values. It must follow each change of them.</summary>
    [MethodImpl(Stage)]
    public void Centre()
    {
        double means = 0;
        double squaredMeans = 0;
        double within = 0;
        for (int first = 0; first < length; first += _steps)
        {
            double sum = 0;
            for (int draw = first; draw < first + _steps; draw++)
            {
                sum += At(draw);
            }

            double mean = sum / _steps;
            for (int draw = first; draw < first + _steps; draw++)
            {
                double deviation = At(draw) - mean;
                memory.Integers(values + draw) = BitConverter.SingleToInt32Bits((float)deviation);
                within += deviation * deviation;
            }

            means += mean;
            squaredMeans += mean * mean;
        }

        _between = _steps * Scalar.Max(squaredMeans - (means * means / _halves), 0);
        _within = within;
    }

    public readonly double RHat() => Diagnostics.RHat(_between, _within, _halves, length);

    /// <summary>
    /// The draws over their autocorrelation time, 2 Σ ρ - 1. The ρ are added in pairs, for as long as a pair's sum is
    /// positive, and no pair counts for more than the one before (Geyer, 1992).
    /// </summary>
    [MethodImpl(Stage)]
    public readonly double EffectiveDraws()
    {
        double withinVariance = _within / (length - _halves);
        double variance = (_within / length) + (_between / _steps / (_halves - 1));
        if (variance < Diagnostics.NoVariance)
        {
            return length;
        }

        double time = -1;
        double lastPair = 2;
        Products products = default;
        for (int lag = 0; ; lag += 2)
        {
            bool isFirstOfFour = (lag & (LagsAtOnce - 1)) == 0;
            if (isFirstOfFour)
            {
                products = ProductsFrom(lag);
            }

            double evenCovariance =
                lag == 0 ? withinVariance : (isFirstOfFour ? products.First : products.Third) / length;
            double oddCovariance = (isFirstOfFour ? products.Second : products.Fourth) / length;
            double even = 1 - ((withinVariance - evenCovariance) / variance);
            double odd = 1 - ((withinVariance - oddCovariance) / variance);
            if (!(even + odd > 0) || lag >= _steps - 5 || lag >= MostLags)
            {
                // Antithetic chains may claim no more than log₁₀(draws) times their draws.
                double leastTime = 2.302585092994046 / Scalar.Log(length);
                return length / Scalar.Max(time + Scalar.Max(even, 0), leastTime);
            }

            lastPair = Scalar.Min(even + odd, lastPair);
            time += 2 * lastPair;
        }
    }

    [MethodImpl(Inline)]
    private readonly float At(int draw) => BitConverter.Int32BitsToSingle(memory.Integers(values + draw));

    /// <summary>
    /// The sums of the products of draws that lie this far apart, and one, two and three steps further.
    /// </summary>
    [MethodImpl(Stage)]
    private readonly Products ProductsFrom(int lag)
    {
        Products sums = default;
        for (int first = 0; first < length; first += _steps)
        {
            double oneBefore = 0;
            double twoBefore = 0;
            double threeBefore = 0;
            for (int draw = first; draw < first + _steps - lag; draw++)
            {
                double earlier = At(draw);
                double later = At(draw + lag);
                sums.First += later * earlier;
                sums.Second += later * oneBefore;
                sums.Third += later * twoBefore;
                sums.Fourth += later * threeBefore;
                threeBefore = twoBefore;
                twoBefore = oneBefore;
                oneBefore = earlier;
            }
        }

        return sums;
    }

    private struct Products
    {
        public double First;
        public double Second;
        public double Third;
        public double Fourth;
    }
}
