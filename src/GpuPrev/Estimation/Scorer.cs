using System.Buffers;
using GpuPrev.Backends;
using GpuPrev.Intervals;
using GpuPrev.Melding;
using GpuPrev.Pools;
using GpuPrev.Posterior;
using GpuPrev.Quadrature;

namespace GpuPrev.Estimation;

/// <summary>
/// Scores a chunk of surveys: marks the rows that cannot be scored, and hands the rest to each method's batch.
/// </summary>
internal static class Scorer
{
    private static readonly Method[] Defaults = [Method.Blaker, Method.ClopperPearson, Method.Bayes, Method.Firth];

    /// <summary>Enough rows to fill a GPU; on a CPU, few enough to stay in cache and to share out evenly.</summary>
    public static int ChunkRows(Engine engine, bool usesChains, int effectiveDraws) =>
        (engine, usesChains) switch
        {
            ({ IsReference: true }, _) => 4,
            ({ IsGpu: true }, true) => 16_384,
            ({ IsGpu: true }, false) => 65_536,
            (_, true) => Math.Clamp(1_280_000 / effectiveDraws, 1, 128),
            (_, false) => 2048,
        };

    public static void Score(
        Worker worker,
        EstimateOptions options,
        ReadOnlyMemory<Survey> surveys,
        Memory<Estimate> results,
        Action<int, Draws>? keepDraws = null
    )
    {
        int[] chosen = ArrayPool<int>.Shared.Rent(surveys.Length);
        IReadOnlyList<Method> methods = options.Methods ?? Defaults;
        for (int position = 0; position < methods.Count; position++)
        {
            var job = new ScoringJob(
                methods[position],
                options,
                surveys,
                results,
                options.Methods is null ? 0 : position
            );
            job = job with { Rows = chosen.AsMemory(0, Screen(job, chosen)) };
            if (!job.Rows.IsEmpty)
            {
                Dispatch(worker, job, keepDraws);
                DoubtKnownTests(job);
            }
        }

        ArrayPool<int>.Shared.Return(chosen);
    }

    private static void DoubtKnownTests(ScoringJob job)
    {
        ReadOnlySpan<Survey> surveys = job.Surveys.Span;
        foreach (int row in job.Rows.Span)
        {
            ref readonly Survey survey = ref surveys[row];
            if (
                survey.HasUncertainTest && Undercoverage.OfKnownTest(survey, job.Method, job.Alpha(survey)) is { } doubt
            )
            {
                job.Result(row) = job.Result(row).With(doubt);
            }
        }
    }

    private static void Dispatch(Worker worker, ScoringJob job, Action<int, Draws>? keepDraws)
    {
        switch (job.Method, worker.IsReference)
        {
            case (Method.Bayes, true):
                ReferencePosterior.Score(job, worker.Cancellation);
                break;
            case (Method.Bayes, false) when job.Options.Solver == Solver.Quadrature && keepDraws is null:
                worker.Run(executor => new QuadratureBatch(executor, job).Score());
                break;
            case (Method.Bayes, false):
                worker.Run(executor => PosteriorBatch.Score(executor, job, keepDraws));
                break;
            case (Method.Firth, true):
                ReferencePools.ScoreByFirth(job, worker.Cancellation);
                break;
            case (Method.Firth, false):
                worker.Run(executor => FirthBatch.Score(executor, job));
                break;
            case (_, true):
                ReferenceIntervals.Score(job, worker.Cancellation);
                break;
            case (Method.Melded, false):
                worker.Run(executor => MeldedBatch.Score(executor, job));
                break;
            case (_, false):
                worker.Run(executor => IntervalBatch.Score(executor, job));
                break;
        }
    }

    /// <summary>
    /// Gives the rows that the method cannot score their results, lists the rest in <paramref name="chosen"/>, and
    /// returns their number.
    /// </summary>
    private static int Screen(ScoringJob job, int[] chosen)
    {
        ReadOnlySpan<Survey> surveys = job.Surveys.Span;
        int count = 0;
        for (int row = 0; row < surveys.Length; row++)
        {
            ref readonly Survey survey = ref surveys[row];
            if (job.Options.Methods is null && Methods.DefaultFor(survey, job.Options) != job.Method)
            {
                continue;
            }

            if (!Screening.AreUsable(survey.Positive, survey.Tested))
            {
                job.Result(row) = Screening
                    .RefuseCounts(survey.Positive, survey.Tested, job.Method)
                    .GetValueOrDefault();
            }
            else if (Screening.Objection(survey, job.Method, job.Options) is { } objection)
            {
                job.Result(row) = Screening.Refuse(job.Method, objection, survey.Apparent);
            }
            else
            {
                chosen[count++] = row;
            }
        }

        return count;
    }
}
