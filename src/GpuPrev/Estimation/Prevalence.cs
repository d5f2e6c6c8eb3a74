using GpuPrev.Backends;
using GpuPrev.Estimation;

namespace GpuPrev;

/// <summary>
/// Estimates true prevalence. An impossible survey is marked in its result's <see cref="Estimate.Status"/>, and never
/// throws.
/// </summary>
public static partial class Prevalence
{
    /// <summary>Estimates one survey by one method.</summary>
    /// <exception cref="ArgumentException">The options are impossible, or name more than one method.</exception>
    /// <exception cref="BackendException">The back end that was asked for is absent or has failed.</exception>
    public static Estimate Estimate(
        Survey survey,
        EstimateOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        Require.That(
            (options?.ResultsPerSurvey ?? 1) == 1,
            "Estimate gives one result: use EstimateAll for several methods"
        );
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
        IReadOnlyCollection<Survey> surveys,
        EstimateOptions? options = null,
        IProgress<long>? progress = null,
        CancellationToken cancellation = default
    ) => [.. EstimateStream(surveys, options, progress, cancellation)];

    /// <summary>
    /// As <see cref="EstimateAll"/>, but reads the surveys a few thousand at a time, so that memory does not grow with
    /// their number.
    /// </summary>
    /// <inheritdoc cref="EstimateAll"/>
    public static IEnumerable<Estimate> EstimateStream(
        IEnumerable<Survey> surveys,
        EstimateOptions? options = null,
        IProgress<long>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(surveys);
        options ??= new();
        options.Validate();
        return Stream(surveys, options, progress, cancellation);
    }

    private static IEnumerable<Estimate> Stream(
        IEnumerable<Survey> surveys,
        EstimateOptions options,
        IProgress<long>? progress,
        CancellationToken cancellation
    )
    {
        // A stream of unknown length is taken to be long if it outlasts its first wave.
        const int FirstWave = 8192;
        using IEnumerator<Survey> source = surveys.GetEnumerator();
        bool isCounted = surveys.TryGetNonEnumeratedCount(out int count);
        Survey[] wave = new Survey[isCounted ? Math.Min(count + 1L, FirstWave) : FirstWave];
        int rows = Fill(wave, source);
        long guess = rows < FirstWave ? rows : 100L * FirstWave;
        long expected = isCounted ? count : guess;
        using var engine = Engine.Open(options, Workload.OfRows(options, wave.Take(rows), expected));
        int chunkRows = Scorer.ChunkRows(
            engine,
            options.MayUseBayes && options.Solver == Solver.Mcmc,
            options.EffectiveDraws
        );
        int waveRows = Math.Max(FirstWave, 2 * chunkRows * engine.Workers);
        long done = 0;
        void CountDone(int scored)
        {
            done += scored;
            progress?.Report(done);
        }

        // The arrays serve every wave, since the collector would spend longer on fresh ones than a card does on their rows.
        Estimate[] results = [];
        while (rows > 0)
        {
            int length = rows * options.ResultsPerSurvey;
            results = results.Length < length ? new Estimate[length] : results;
            ScoreWave(engine, options, wave.AsMemory(0, rows), results, chunkRows, CountDone, cancellation);
            for (int place = 0; place < length; place++)
            {
                yield return results[place];
            }

            if (rows < wave.Length)
            {
                yield break;
            }

            int nextRows = (int)Math.Clamp(expected - done + 1, FirstWave, waveRows);
            wave = wave.Length < nextRows ? new Survey[nextRows] : wave;
            rows = Fill(wave, source);
        }
    }

    /// <returns>How many surveys it has taken.</returns>
    private static int Fill(Survey[] wave, IEnumerator<Survey> source)
    {
        int rows = 0;
        while (rows < wave.Length && source.MoveNext())
        {
            wave[rows++] = source.Current;
        }

        return rows;
    }

    internal static void ScoreWave(
        Engine engine,
        EstimateOptions options,
        ReadOnlyMemory<Survey> wave,
        Estimate[] results,
        int chunkRows,
        Action<int> countDone,
        CancellationToken cancellation
    )
    {
        int width = options.ResultsPerSurvey;

        int ScoreChunk(Worker worker, int chunk)
        {
            int start = chunk * chunkRows;
            int length = Math.Min(chunkRows, wave.Length - start);
            Scorer.Score(worker, options, wave.Slice(start, length), results.AsMemory(start * width, length * width));
            return length;
        }

        engine.RunInOrder((wave.Length + chunkRows - 1) / chunkRows, ScoreChunk, countDone, cancellation);
    }
}
