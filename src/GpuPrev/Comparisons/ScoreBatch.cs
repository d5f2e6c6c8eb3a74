using GpuPrev.Backends;
using GpuPrev.Intervals;
using GpuPrev.Kernels.Comparisons;

namespace GpuPrev.Comparisons;

/// <summary>Packs pairs for <see cref="ScoreKernel"/>, four limits to each, and makes results of the limits.</summary>
internal static class ScoreBatch
{
    /// <summary>The difference's lower and upper, and then the ratio's.</summary>
    private const int LimitsEach = 4;

    public static PairResult[] Score(Executor executor, Pair[] pairs, CompareOptions options)
    {
        int count = LimitsEach * pairs.Length;
        int stride = Executor.Pad(count);
        double z = IntervalBatch.TwoSidedQuantile(1 - options.Level);
        double[] data = new double[ScoreKernel.Columns * stride];
        for (int index = 0; index < stride; index++)
        {
            Pair pair = pairs[Math.Min(index, count - 1) / LimitsEach];
            Measure measure = index % LimitsEach < 2 ? Measure.Difference : Measure.Ratio;
            data[(ScoreKernel.ReferenceShare * stride) + index] = ShareOf(pair, pair.Reference, measure);
            data[(ScoreKernel.ReferenceTested * stride) + index] = pair.Reference.Tested;
            data[(ScoreKernel.OtherShare * stride) + index] = ShareOf(pair, pair.Other, measure);
            data[(ScoreKernel.OtherTested * stride) + index] = pair.Other.Tested;
            data[(ScoreKernel.BothShare * stride) + index] = pair.BothShare ?? -1;
            data[(ScoreKernel.FalsePositive * stride) + index] = pair.FalsePositive;
            data[(ScoreKernel.IsRatio * stride) + index] = measure == Measure.Ratio ? 1 : 0;
            data[(ScoreKernel.Statistic * stride) + index] = index % 2 == 0 ? z : -z;
        }

        executor.Reserve(data.Length, 0, 0);
        executor.Write<double>(0, data);
        executor.Launch(new ScoreKernel(stride), stride);
        double[] limits = new double[count];
        executor.Read<double>(ScoreKernel.Limit * stride, limits);
        return
        [
            .. pairs.Zip(limits.Chunk(LimitsEach), (pair, own) => ResultOf(pair, (own[0], own[1]), (own[2], own[3]))),
        ];
    }

    /// <summary>A prevalence below zero would turn a ratio's sign, so there it counts as zero.</summary>
    public static double ShareOf(Pair pair, EffectiveCounts group, Measure measure) =>
        Math.Max(group.Share, measure == Measure.Ratio && pair.BothShare is null ? pair.FalsePositive : 0);

    /// <param name="pair">The pair.</param>
    /// <param name="apparent">The limits of the apparent prevalences' difference.</param>
    /// <param name="logRatio">Those of the ratio's logarithm.</param>
    public static PairResult ResultOf(
        Pair pair,
        (double Lower, double Upper) apparent,
        (double Lower, double Upper) logRatio
    )
    {
        static double Clip(double difference) => Math.Clamp(difference, -1, 1);
        static double Ratio(double log) =>
            Math.Exp(Math.Abs(log) > ScoreKernel.Reach - 0.01 ? log * double.PositiveInfinity : log);
        double reference = pair.Unclipped(pair.Reference);
        double other = pair.Unclipped(pair.Other);
        return new(
            new()
            {
                Value = Clip(other - reference),
                Lower = Clip(apparent.Lower / pair.Youden),
                Upper = Clip(apparent.Upper / pair.Youden),
            },
            new()
            {
                Value = Math.Max(other, 0) / Math.Max(reference, 0),
                Lower = Ratio(logRatio.Lower),
                Upper = Ratio(logRatio.Upper),
            }
        );
    }
}
