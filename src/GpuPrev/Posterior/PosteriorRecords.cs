using GpuPrev.Estimation;
using GpuPrev.Kernels.Posterior;

namespace GpuPrev.Posterior;

/// <summary>Writes a row's <see cref="Record"/>, and reads its summary back.</summary>
internal static class PosteriorRecords
{
    public static void Pack(ScoringJob job, in Survey survey, Span<double> record)
    {
        EstimateOptions options = job.Options;
        Proportion prior = survey.Prior ?? options.Prior;
        Proportion se = survey.Sensitivity;
        Proportion sp = survey.Specificity;
        record.Clear();
        PackFactor(record[Record.Prevalence..], prior.A, prior.B, prior.Low, prior.High - prior.Low, 1 - prior.High);
        PackFactor(record[Record.Sensitivity..], se.A, se.B, se.Low, se.High - se.Low, 1 - se.High);
        PackFactor(record[Record.FalsePositive..], sp.B, sp.A, 1 - sp.High, sp.High - sp.Low, sp.Low);

        // Unequal pools have a likelihood of their own, and leave this factor flat.
        double positive = survey.HasUnequalPools ? 0 : survey.PositiveCount;
        double tested = survey.HasUnequalPools ? 0 : survey.TestedCount;
        PackFactor(record[Record.Apparent..], positive + 1, tested - positive + 1, low: 0, scale: 1, headroom: 0);
        record[Record.Infected] = (survey.Infected ?? options.Infected).PriorMean;
        record[Record.PoolSize] = survey.HasUnequalPools ? survey.Pools!.MeanSize : survey.SmallestPool;
        record[Record.Threshold] = options.Threshold ?? 1;
        record[Record.Alpha] = job.Alpha(survey);
    }

    public static void PackFactor(Span<double> factor, double a, double b, double low, double scale, double headroom)
    {
        factor[FactorField.A] = a;
        factor[FactorField.B] = b;
        factor[FactorField.Low] = low;
        factor[FactorField.Scale] = scale;
        factor[FactorField.Headroom] = headroom;
    }

    public static PosteriorSummary OfChains(ReadOnlySpan<double> record, EstimateOptions options) =>
        OfQuadrature(record, options) with
        {
            IsIntegrated = false,
            RHat = record[Record.RHat],
            EffectiveDraws = record[Record.EffectiveDraws],
            LimitError = record[Record.LimitError],
            Converged =
                record[Record.Converged] == 1
                && double.IsFinite(record[Record.Mean] + record[Record.Lower] + record[Record.Upper]),
        };

    public static PosteriorSummary OfQuadrature(ReadOnlySpan<double> record, EstimateOptions options) =>
        new()
        {
            Mean = record[Record.Mean],
            StandardDeviation = record[Record.StandardDeviation],
            Median = record[Record.Median],
            Lower = record[Record.Lower],
            Upper = record[Record.Upper],
            ProbabilityZero = record[Record.ProbabilityZero],
            ProbabilityAbove = options.Threshold is null ? double.NaN : record[Record.ProbabilityAbove],
            RHat = double.NaN,
            EffectiveDraws = double.NaN,
            IsIntegrated = true,
            IsShortest = options.WantsShortest,
        };
}
