using GpuPrev.Backends;

namespace GpuPrev.Comparisons;

/// <summary>Shares contrasts out to the workers, and gathers their results.</summary>
internal static class ContrastScorer
{
    /// <exception cref="ArgumentException">The test is no better than chance.</exception>
    public static void CheckTest(Proportion sensitivity, Proportion specificity)
    {
        Require.BetterThanChance(sensitivity.Value, specificity.Value);
        Require.BetterThanChance(sensitivity.PriorMean, specificity.PriorMean);
    }

    public static Engine OpenEngine(CompareOptions options, ComparisonMethod method, int contrasts) =>
        Engine.Open(
            options,
            method == ComparisonMethod.Bayes
                ? new((UnitCost.Pair, (double)contrasts * options.EffectiveDraws / UnitCost.UsualDraws))
                : Workload.None
        );

    public static Comparison[] Score(
        Engine engine,
        Contrast[] contrasts,
        ComparisonMethod method,
        CompareOptions options,
        CancellationToken cancellation
    )
    {
        // A difference and a ratio share their pair, unless the design has separated them.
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
                ? ComparisonReview.Judge(byPair[pair].By(contrast.Measure), contrast, pair, options)
                : new() { Notices = contrast.Notices };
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
        worker.Run(executor =>
            results = isBayes
                ? new PairChains(executor, options).Score(pairs)
                : ScoreBatch.Score(executor, pairs, options)
        );
        return results;
    }
}
