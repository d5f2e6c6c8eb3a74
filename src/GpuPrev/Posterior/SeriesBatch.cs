using GpuPrev.Backends;
using GpuPrev.Kernels.Hierarchy;

namespace GpuPrev.Posterior;

/// <summary>Runs <see cref="SeriesKernel"/>, and unpacks its summaries.</summary>
internal sealed class SeriesBatch(Workbench workbench, double level, CredibleInterval interval, double? threshold)
{
    /// <summary>
    /// Summarises a few series that are on the host. They stay there, since a GPU would give each only one slow thread.
    /// </summary>
    public PosteriorSummary[] Summarise(IReadOnlyList<double[]> series) =>
        Summarise(series.Count, number => series[number]);

    /// <inheritdoc cref="Summarise(IReadOnlyList{double[]})"/>
    public PosteriorSummary[] Summarise(int count, Func<int, ReadOnlySpan<double>> series)
    {
        if (workbench.IsWide)
        {
            using var host = new CpuWorkbench(CpuWorkbench.WidestBits);
            return new SeriesBatch(host, level, interval, threshold).Summarise(count, series);
        }

        var summaries = new PosteriorSummary[count];
        int draws = count == 0 ? 0 : series(0).Length;
        workbench.InBatches(count, 16L * (draws + 1024), (start, length) =>
        {
            workbench.Reserve(
                (length * draws) + ((length + 1) * SeriesKernel.Fields),
                0,
                length * SeriesKernel.ScratchLength(draws)
            );
            for (int each = 0; each < length; each++)
            {
                workbench.Write(each * draws, series(start + each));
            }

            Summarise(0, draws, length * draws, 0, Precision.Double, summaries.AsSpan(start, length));
        });
        return summaries;
    }

    /// <summary>
    /// Summarises some quantities that may be negative, which the kernel's must not be. So each is raised first.
    /// </summary>
    public PosteriorSummary[] SummariseSigned(Draws draws, int[] quantities)
    {
        const int BatchQuantities = 256;
        IEnumerable<PosteriorSummary> SummariseBatch(int[] batch)
        {
            double[][] series = Array.ConvertAll(batch, quantity => draws.All(quantity).ToArray());
            double[] rises = Array.ConvertAll(series, values => Math.Max(-2 * values.Min(), 0));
            foreach ((double[] values, double rise) in series.Zip(rises))
            {
                for (int draw = 0; draw < values.Length; draw++)
                {
                    values[draw] += rise;
                }
            }

            return Summarise(series).Zip(rises, (summary, rise) => summary.Moved(value => value - rise));
        }

        return [.. quantities.Chunk(BatchQuantities).SelectMany(SummariseBatch)];
    }

    /// <summary>Summarises series that are in the workbench, at the offsets that the kernel describes.</summary>
    public void Summarise(
        int draws,
        int length,
        int offset,
        int scratch,
        Precision precision,
        Span<PosteriorSummary> summaries
    )
    {
        double[] values = new double[(summaries.Length + 1) * SeriesKernel.Fields];
        values[SeriesKernel.Alpha] = 1 - level;
        values[SeriesKernel.Threshold] = threshold ?? 1;
        values[SeriesKernel.WantsShortest] = interval == CredibleInterval.Hdi ? 1 : 0;
        workbench.Write<double>(offset, values.AsSpan(0, SeriesKernel.Fields));
        workbench.Launch(new SeriesKernel(draws, length, offset, scratch), summaries.Length, precision);
        workbench.Read<double>(offset, values);
        for (int series = 0; series < summaries.Length; series++)
        {
            Span<double> own = values.AsSpan((series + 1) * SeriesKernel.Fields);
            summaries[series] = new()
            {
                Mean = own[SeriesKernel.Mean],
                StandardDeviation = own[SeriesKernel.StandardDeviation],
                Median = Floored(own[SeriesKernel.Median]),
                Lower = Floored(own[SeriesKernel.Lower]),
                Upper = Floored(own[SeriesKernel.Upper]),
                ProbabilityZero = own[SeriesKernel.ProbabilityZero],
                ProbabilityAbove = threshold is null ? double.NaN : own[SeriesKernel.ProbabilityAbove],
                RHat = own[SeriesKernel.RHat],
                EffectiveDraws = own[SeriesKernel.EffectiveDraws],
                LimitError = own[SeriesKernel.LimitError],
                Quartiles = (own[SeriesKernel.LowerQuartile], own[SeriesKernel.UpperQuartile]),
            };
        }
    }

    /// <summary>A draw from deep in a spike stops at the exponential's floor, whose digits mean nothing.</summary>
    private static double Floored(double quantile) => quantile < 1e-30 ? 0 : quantile;
}
