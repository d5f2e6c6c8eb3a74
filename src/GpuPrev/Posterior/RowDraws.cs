using GpuPrev.Backends;
using GpuPrev.Estimation;

namespace GpuPrev.Posterior;

/// <summary>
/// A row's chains depend only on its values and the seed, so running it again gives the very draws behind its result.
/// </summary>
internal static class RowDraws
{
    public static Draws Of(Survey survey, EstimateOptions options)
    {
        using var engine = Engine.Open(options, Workload.None);
        Draws? kept = null;
        Scorer.Score(
            engine.WorkerAt(0, default),
            options with
            {
                Methods = [Method.Bayes],
            },
            new[] { survey },
            new Estimate[1],
            (_, draws) => kept = draws
        );
        return kept!;
    }
}
