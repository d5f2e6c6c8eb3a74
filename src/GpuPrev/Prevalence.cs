using GpuPrev.Backends;
using GpuPrev.Estimation;

namespace GpuPrev;

/// <summary>Estimates true prevalence. An impossible survey is marked in its result's <see cref="Estimate.Status"/>, and never throws.</summary>
public static partial class Prevalence
{
    /// <summary>Estimates one survey by one method.</summary>
    /// <exception cref="ArgumentException">The options are impossible, or name more than one method.</exception>
    /// <exception cref="BackendException">The back end that was asked for is absent or has failed.</exception>
    public static Estimate Estimate(Survey survey, EstimateOptions? options = null, CancellationToken cancellation = default)
    {
        Require.That((options?.ResultsPerSurvey ?? 1) == 1, "Estimate gives one result: use EstimateAll for several methods");
        return EstimateAll([survey], options, null, cancellation)[0];
    }

    /// <summary>Estimates a batch, giving one result per survey and method, in order.</summary>
    /// <param name="surveys">The surveys.</param>
    /// <param name="options">How to estimate.</param>
    /// <param name="progress">Is told how many surveys are done.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">The options are impossible.</exception>
    /// <exception cref="BackendException">The back end that was asked for is absent or has failed.</exception>
    public static IReadOnlyList<Estimate> EstimateAll(
        IReadOnlyCollection<Survey> surveys, EstimateOptions? options = null, IProgress<long>? progress = null, CancellationToken cancellation = default) =>
        [.. EstimateStream(surveys, options, progress, cancellation)];

    /// <summary>As <see cref="EstimateAll"/>, but reads the surveys a few thousand at a time, so that memory does not grow with their number.</summary>
    /// <inheritdoc cref="EstimateAll"/>
    public static IEnumerable<Estimate> EstimateStream(
        IEnumerable<Survey> surveys, EstimateOptions? options = null, IProgress<long>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(surveys);
        options ??= new();
        options.Validate();
        return Stream(surveys, options, progress, cancellation);
    }

    private static IEnumerable<Estimate> Stream(IEnumerable<Survey> surveys, EstimateOptions options, IProgress<long>? progress, CancellationToken cancellation)
    {
        using IEnumerator<Survey> source = surveys.GetEnumerator();
        var wave = new List<Survey>();
        bool hasMore = true;
        void Fill(int size)
        {
            while (wave.Count < size && (hasMore = hasMore && source.MoveNext()))
            {
                wave.Add(source.Current);
            }
        }

        // A stream of unknown length is taken to be long if it outlasts its first wave.
        const int FirstWave = 8192;
        Fill(FirstWave);
        long expected = surveys.TryGetNonEnumeratedCount(out int count) ? count : hasMore ? 100L * FirstWave : wave.Count;
        using var engine = Engine.Open(options, Scorer.CpuSeconds(options, System.Runtime.InteropServices.CollectionsMarshal.AsSpan(wave), expected));
        int chunk = Scorer.ChunkRows(engine, options), width = options.ResultsPerSurvey;
        for (long done = 0; wave.Count > 0; Fill(Math.Max(FirstWave, 2 * chunk * engine.Workers)))
        {
            Survey[] rows = [.. wave];
            var results = new Estimate[rows.Length * width];
            wave.Clear();
            engine.RunInOrder(
                (rows.Length + chunk - 1) / chunk,
                (worker, part) =>
                {
                    int start = part * chunk, length = Math.Min(chunk, rows.Length - start);
                    Scorer.Score(worker, options, rows.AsMemory(start, length), results.AsMemory(start * width, length * width));
                    return length;
                },
                length => progress?.Report(done += length),
                cancellation);
            foreach (Estimate result in results)
            {
                yield return result;
            }
        }
    }
}
