using System.Buffers;
using GpuPrev.Backends;
using GpuPrev.Intervals;
using GpuPrev.Posterior;

namespace GpuPrev.Estimation;

/// <summary>Scores a chunk of surveys: marks the rows that cannot be scored, and hands the rest to each method's batch.</summary>
internal static class Scorer
{
    private static readonly Method[] Defaults = [Method.Blaker, Method.ClopperPearson, Method.Bayes];

    /// <summary>Enough rows to fill a GPU; on a CPU, few enough to stay in cache and to share out evenly.</summary>
    public static int ChunkRows(Engine engine, EstimateOptions options) =>
        engine.IsReference ? 4
        : engine.IsGpu ? options.MayUseBayes ? 16_384 : 65_536
        : options.MayUseBayes ? Math.Clamp(1_280_000 / options.EffectiveDraws, 1, 128)
        : 2048;

    /// <summary>A rough time on one core for <paramref name="rows"/> rows like <paramref name="sample"/>. Intervals cost less than their rows' text.</summary>
    public static double CpuSeconds(EstimateOptions options, ReadOnlySpan<Survey> sample, long rows)
    {
        bool usesBayes = options.Methods?.Contains(Method.Bayes) ?? (sample.Length > 0 && Screening.DefaultMethod(sample[0], options) == Method.Bayes);
        return rows * (usesBayes ? options.EffectiveDraws * 5e-9 : 1e-7 * options.ResultsPerSurvey);
    }

    public static void Score(Worker worker, EstimateOptions options, ReadOnlyMemory<Survey> surveys, Memory<Estimate> results, Action<int, Draws>? keepDraws = null)
    {
        int[] chosen = ArrayPool<int>.Shared.Rent(surveys.Length);
        IReadOnlyList<Method> methods = options.Methods ?? Defaults;
        for (int position = 0; position < methods.Count; position++)
        {
            var job = new ScoringJob(methods[position], options, surveys, results, options.Methods is null ? 0 : position);
            job = job with { Rows = chosen.AsMemory(0, Screen(job, chosen)) };
            if (job.Rows.IsEmpty)
            {
                continue;
            }

            if (worker.IsReference)
            {
                ReferenceScorer.Score(job, worker.Cancellation);
            }
            else if (job.Method == Method.Bayes)
            {
                worker.Run(workbench => PosteriorBatch.Score(workbench, job, keepDraws));
            }
            else
            {
                worker.Run(workbench => IntervalBatch.Score(workbench, job));
            }
        }

        ArrayPool<int>.Shared.Return(chosen);
    }

    private static int Screen(ScoringJob job, int[] chosen)
    {
        ReadOnlySpan<Survey> surveys = job.Surveys.Span;
        int count = 0;
        for (int row = 0; row < surveys.Length; row++)
        {
            ref readonly Survey survey = ref surveys[row];
            if (job.Options.Methods is null && Screening.DefaultMethod(survey, job.Options) != job.Method)
            {
                continue;
            }

            if (survey.Tested is <= 0 or > Survey.MostTested || (ulong)survey.Positive > (ulong)survey.Tested)
            {
                job.Result(row) = Screening.RefuseCounts(survey.Positive, survey.Tested, job.Method).GetValueOrDefault();
            }
            else if (Screening.Objection(survey, job.Method, job.Options) is { } objection)
            {
                job.Result(row) = Estimate.Unscored(job.Method, Status.Invalid, objection, survey.Apparent);
            }
            else
            {
                chosen[count++] = row;
            }
        }

        return count;
    }
}

/// <summary>One method's share of a chunk.</summary>
internal sealed record ScoringJob(Method Method, EstimateOptions Options, ReadOnlyMemory<Survey> Surveys, Memory<Estimate> Results, int Position)
{
    private readonly int _width = Options.ResultsPerSurvey;

    /// <summary>The rows to score, in any order.</summary>
    public Memory<int> Rows { get; init; }

    public ref Estimate Result(int row) => ref Results.Span[(row * _width) + Position];

    public double Alpha(in Survey survey) => Options.Alpha(survey.Level ?? Options.Level);

    public bool WantsShortest => Options.Interval == CredibleInterval.Hdi && Options.Side == Side.Both;

    public bool WantsPValue => Options.NullPrevalence is not null && Method.IsExact();
}
