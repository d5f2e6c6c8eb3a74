using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Posterior;

/// <summary>
/// R-hat from running sums, where no draws are kept. Each group of chains is cut in two near its middle, and the
/// halves are compared by their means, and by their mean distances from the row's centre.
/// </summary>
/// <param name="memory">The buffers.</param>
/// <param name="layout">The rows.</param>
/// <param name="row">The row.</param>
/// <param name="batches">How many batches each chain has kept.</param>
/// <param name="draws">How many draws all the chains have kept.</param>
internal readonly struct ChainAgreement<TMemory>(
    TMemory memory,
    PosteriorLayout layout,
    int row,
    int batches,
    double draws
)
    where TMemory : struct, IMemory
{
    /// <summary>So that R-hat means the same for a GPU's many short chains.</summary>
    private const int Groups = 16;

    /// <summary>Distances that hold less of the variance than this are all but equal, and show only rounding.</summary>
    private const double LeastShareOfDistances = 1e-3;

    /// <param name="squares">The sum of the squared deviations from the centre.</param>
    /// <param name="variance">The draws' variance.</param>
    [MethodImpl(Stage)]
    public double RHat(double squares, double variance)
    {
        // A power of two from a third to two thirds of the batches; or 0, for a single batch, which cannot be cut.
        int early = 0;
        for (int power = 1; 3 * power <= 2 * batches; power *= 2)
        {
            early = power;
        }

        int mark = ChainField.MarkAfter(early);
        double ofMeans = Compare(ChainField.Sum, mark, early, squares, variance);
        double ofSpreads = Compare(ChainField.Distances, mark + 1, early, squares, variance);
        return variance > 0 ? Scalar.Max(ofMeans, ofSpreads) : 1;
    }

    [MethodImpl(Stage)]
    private double Compare(int field, int mark, int early, double squares, double variance)
    {
        double earlyDraws = draws / Groups * early / batches;
        double lateDraws = (draws / Groups) - earlyDraws;
        double sum = 0;
        double between = 0;
        for (int group = 0; group < Groups; group++)
        {
            double whole = SumOf(field, group);
            double first = early > 0 ? SumOf(mark, group) : 0;
            sum += whole;
            between += (first * first / Scalar.Max(earlyDraws, 1)) + ((whole - first) * (whole - first) / lateDraws);
        }

        double ofMean = sum * sum / draws;
        double total = (squares - ofMean) / variance;
        between = Scalar.Max(between - ofMean, 0) / variance;
        int parts = early > 0 ? 2 * Groups : Groups;
        return total > LeastShareOfDistances * draws ? Diagnostics.RHat(between, total - between, parts, draws) : 1;
    }

    [MethodImpl(Stage)]
    private double SumOf(int field, int group)
    {
        double sum = 0;
        for (int part = group; part < layout.Parts; part += Groups)
        {
            sum += memory.Doubles(layout.PartsOf(row, field) + part);
        }

        return sum;
    }
}
