using GpuPrev.Backends;
using GpuPrev.Posterior;
using GpuPrev.Reference;

namespace GpuPrev.Inference;

/// <summary>Summarises series of draws that are never negative.</summary>
internal interface IDrawSummaries
{
    PosteriorSummary[] Summarise(int count, Func<int, ReadOnlySpan<double>> series);
}

/// <summary>Gives a way to summarise series of so many chains, each against a threshold or none.</summary>
internal delegate IDrawSummaries DrawSummariser(int chains, double? threshold);

internal static class DrawSummaries
{
    public static DrawSummariser ByKernel(Executor executor, ISamplingOptions options) =>
        (chains, threshold) =>
            new SeriesBatch(executor, options.Level, options.Interval, threshold) { Chains = chains };

    public static DrawSummariser ByReference(ISamplingOptions options) =>
        (chains, threshold) => new ReferenceSummaries(options.Level, options.Interval, chains, threshold);

    public static PosteriorSummary[] Summarise(this IDrawSummaries summaries, IReadOnlyList<double[]> series) =>
        summaries.Summarise(series.Count, number => series[number]);

    /// <summary>For quantities that may be negative. Each is raised first.</summary>
    public static PosteriorSummary[] SummariseSigned(this IDrawSummaries summaries, Draws draws, int[] quantities)
    {
        const int BatchQuantities = 32;
        IEnumerable<PosteriorSummary> SummariseBatch(int[] batch)
        {
            double[][] series = Array.ConvertAll(batch, quantity => draws[quantity].ToArray());
            double[] rises = Array.ConvertAll(series, values => Math.Max(-2 * values.Min(), 0));
            foreach ((double[] values, double rise) in series.Zip(rises))
            {
                for (int draw = 0; draw < values.Length; draw++)
                {
                    values[draw] += rise;
                }
            }

            return summaries.Summarise(series).Zip(rises, (summary, rise) => summary.Moved(value => value - rise));
        }

        return [.. quantities.Chunk(BatchQuantities).SelectMany(SummariseBatch)];
    }

    private sealed class ReferenceSummaries(double level, CredibleInterval interval, int chains, double? threshold)
        : IDrawSummaries
    {
        public PosteriorSummary[] Summarise(int count, Func<int, ReadOnlySpan<double>> series) =>
            [.. Enumerable.Range(0, count).Select(number => Summarise(series(number).ToArray()))];

        private PosteriorSummary Summarise(double[] draws)
        {
            if (!draws.AsSpan().ContainsAnyExcept(draws[0]))
            {
                return PosteriorSummary.Constant(draws[0], threshold);
            }

            var diagnostics = new ChainDiagnostics(draws, chains);
            var distribution = Distribution.OfDraws(draws.Select(draw => (draw, 1.0)));
            return distribution.ToSummary(1 - level, interval == CredibleInterval.Hdi, threshold) with
            {
                RHat = diagnostics.RHat,
                EffectiveDraws = Math.Min(diagnostics.MeanEffectiveDraws, draws.Length),
                BulkEffectiveDraws = diagnostics.BulkEffectiveDraws,
                TailEffectiveDraws = diagnostics.TailEffectiveDraws,
            };
        }
    }
}
