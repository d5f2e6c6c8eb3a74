using GpuPrev.Backends;
using GpuPrev.Estimation;
using GpuPrev.Posterior;

namespace GpuPrev.Comparisons;

/// <summary>Shares contrasts out to the workers, and gives each result its status and note.</summary>
internal static class ContrastScorer
{
    /// <summary>A rough cost on one core, by which a job is judged large enough for a GPU.</summary>
    private const double SecondsPerDraw = 4e-7;

    /// <exception cref="ArgumentException">The test is no better than chance.</exception>
    public static void CheckTest(Proportion sensitivity, Proportion specificity)
    {
        Require.BetterThanChance(sensitivity.Value, specificity.Value);
        Require.BetterThanChance(sensitivity.PriorMean, specificity.PriorMean);
    }

    public static Engine OpenEngine(CompareOptions options, ComparisonMethod method, int contrasts) =>
        Engine.Open(
            options,
            method == ComparisonMethod.Bayes ? SecondsPerDraw * contrasts * options.EffectiveDraws : 0
        );

    public static Comparison[] Score(
        Engine engine,
        Contrast[] contrasts,
        ComparisonMethod method,
        CompareOptions options,
        CancellationToken cancellation
    )
    {
        // A difference and a ratio share their pair, unless the design has parted them.
        Pair[][] chunks =
        [
            .. contrasts.Select(contrast => contrast.Pair).OfType<Pair>().Distinct().Chunk(engine.IsGpu ? 1024 : 8),
        ];
        List<PairResult> results = [];
        engine.RunInOrder(
            chunks.Length,
            (worker, chunk) => Score(worker, chunks[chunk], method, options),
            results.AddRange,
            cancellation
        );
        Dictionary<Pair, PairResult> byPair = chunks.SelectMany(chunk => chunk).Zip(results).ToDictionary();
        Comparison ResultOf(Contrast contrast) =>
            contrast.Pair is { } pair
                ? Judge(byPair[pair].By(contrast.Measure), contrast, pair, method)
                : new() { Status = Status.NoData, Note = contrast.Note };
        return Array.ConvertAll(contrasts, contrast =>
            ResultOf(contrast) with
            {
                Measure = contrast.Measure,
                Method = method,
            }
        );
    }

    private static PairResult[] Score(Worker worker, Pair[] pairs, ComparisonMethod method, CompareOptions options)
    {
        bool isBayes = method == ComparisonMethod.Bayes;
        if (worker.IsReference)
        {
            return Array.ConvertAll(pairs, pair =>
                isBayes ? ReferenceComparisons.ByBayes(pair, options) : ReferenceComparisons.ByScore(pair, options)
            );
        }

        PairResult[] results = [];
        worker.Run(workbench =>
            results = isBayes
                ? new PairChains(workbench, options).Score(pairs)
                : ScoreBatch.Score(workbench, pairs, options)
        );
        return results;
    }

    private static Comparison Judge(Comparison result, Contrast contrast, Pair pair, ComparisonMethod method)
    {
        if (result.Status == Status.NotConverged || result.Posterior is { Converged: false })
        {
            return result with
            {
                Status = Status.NotConverged,
                Note = result.Note ?? "the chains did not converge: do not rely on these numbers",
            };
        }

        string? misfits = Text.JoinNotes(
            RangeNote(pair, pair.Other, "this group"),
            RangeNote(pair, pair.Reference, "the reference")
        );
        bool ignoresTest = method == ComparisonMethod.Score && !(pair.Sensitivity.IsExact && pair.Specificity.IsExact);
        return result with
        {
            Status = misfits is null ? Status.Ok : Status.OutOfRange,
            Note = Text.JoinNotes(
                contrast.Note,
                misfits,
                ignoresTest ? "too narrow: score limits leave out the test's uncertainty" : null,
                contrast.Measure == Measure.Ratio ? RatioNote(result, pair, method) : null,
                result.Posterior is { } posterior ? PosteriorResult.LimitNote(posterior) : null
            ),
        };
    }

    private static string? RangeNote(Pair pair, EffectiveCounts group, string whose)
    {
        Survey survey = group.ToSurvey(pair.Sensitivity, pair.Specificity);
        double unclipped = pair.Unclipped(group);
        return unclipped is >= 0 and <= 1
            ? null
            : $"in {whose}, {Misfit.RangeNote(unclipped, Misfit.ContradictsTest(survey))}";
    }

    /// <summary>Where a prevalence may be zero, the data set the ratio no bound on that side.</summary>
    private static string? RatioNote(Comparison result, Pair pair, ComparisonMethod method)
    {
        if (method == ComparisonMethod.Score)
        {
            return double.IsInfinity(result.Upper)
                ? "the reference may have no cases, so the ratio has no upper limit"
                : null;
        }

        bool MayBeZero(EffectiveCounts group) =>
            pair.Unclipped(group) <= 0
            || Misfit.StandardErrors(group.ToSurvey(pair.Sensitivity, pair.Specificity), prevalence: 0) < 2;
        return Text.JoinNotes(
            MayBeZero(pair.Other) ? "this group may have no cases, so the lower limit rests on the prior" : null,
            MayBeZero(pair.Reference) ? "the reference may have no cases, so the upper limit rests on the prior" : null
        );
    }
}
