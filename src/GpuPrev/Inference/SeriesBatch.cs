using GpuPrev.Backends;
using GpuPrev.Kernels.Series;

namespace GpuPrev.Inference;

/// <summary>Runs <see cref="SeriesKernel"/>, and unpacks its summaries.</summary>
internal sealed class SeriesBatch(Executor executor, double level, CredibleInterval interval, double? threshold)
    : IDrawSummaries
{
    /// <summary>How many chains each series holds.</summary>
    public int Chains { get; init; } = Draws.UsualChains;

    /// <summary>
    /// Summarises a few series that are on the host. They stay there, since a GPU would give each only one slow thread.
    /// </summary>
    public PosteriorSummary[] Summarise(int count, Func<int, ReadOnlySpan<double>> series)
    {
        if (executor.IsWide)
        {
            using var host = new CpuExecutor(CpuExecutor.WidestBits);
            return new SeriesBatch(host, level, interval, threshold) { Chains = Chains }.Summarise(count, series);
        }

        var summaries = new PosteriorSummary[count];
        int draws = count == 0 ? 0 : series(0).Length;
        // However long the series are, each thread gets one.
        long seriesBytes = Math.Min(20L * (draws + 1024), executor.BatchBytes / executor.Threads);
        executor.InBatches(count, seriesBytes, (start, length) =>
        {
            executor.Reserve(
                (length * draws) + ((length + 1) * SeriesKernel.Fields),
                0,
                length * SeriesKernel.ScratchLength(draws)
            );
            executor.ForEach(length, each => executor.Write(each * draws, series(start + each)));
            Summarise(0, draws, length * draws, 0, Precision.Double, summaries.AsSpan(start, length));
        });
        return summaries;
    }

    /// <summary>Summarises series that are in the executor, at the offsets that the kernel describes.</summary>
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
        executor.Write<double>(offset, values.AsSpan(0, SeriesKernel.Fields));
        executor.Launch(new SeriesKernel(draws, length, Chains, offset, scratch), summaries.Length, precision);
        executor.Read<double>(offset, values);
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
                BulkEffectiveDraws = own[SeriesKernel.BulkEffectiveDraws],
                TailEffectiveDraws = own[SeriesKernel.TailEffectiveDraws],
                LimitError = own[SeriesKernel.LimitError],
                Quartiles = (own[SeriesKernel.LowerQuartile], own[SeriesKernel.UpperQuartile]),
                IsShortest = interval == CredibleInterval.Hdi,
            };
        }
    }

    /// <summary>A draw from deep in a spike stops at the exponential's floor, whose digits mean nothing.</summary>
    private static double Floored(double quantile) => quantile < 1e-30 ? 0 : quantile;
}
