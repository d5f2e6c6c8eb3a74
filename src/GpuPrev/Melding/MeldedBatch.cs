using GpuPrev.Backends;
using GpuPrev.Estimation;
using GpuPrev.Intervals;
using GpuPrev.Kernels.Melding;
using MathNet.Numerics.Integration;
using static GpuPrev.Melding.ConfidenceDistribution;

namespace GpuPrev.Melding;

/// <summary>Packs rows for <see cref="MeldedKernel"/>: all their lower limits, and then all their upper ones.</summary>
internal static class MeldedBatch
{
    private static readonly GaussLegendreRule Rule = new(0, 1, MeldedKernel.Nodes);

    public static void Score(Executor executor, ScoringJob job) =>
        executor.InBatches(job.Rows.Length, 2 * sizeof(double) * (MeldedColumns.Limit + 1), (start, length) =>
            Run(executor, job, job.Rows.Span.Slice(start, length))
        );

    private static void Run(Executor executor, ScoringJob job, ReadOnlySpan<int> rows)
    {
        var columns = new MeldedColumns(Executor.Pad(2 * rows.Length));
        double[] data = new double[columns.Length];
        for (int index = 0; index < columns.Stride; index++)
        {
            // The padding is a survey with no positives, which takes no work.
            Survey survey = index < 2 * rows.Length ? job.Surveys.Span[rows[index % rows.Length]] : new(0, 1, 1, 1);
            bool isUpper = index >= rows.Length && index < 2 * rows.Length;
            Pack(survey, job.Alpha(survey), isUpper, columns.Stride, data.AsSpan(index));
        }

        Rule.Abscissas.CopyTo(data, columns.Rule);
        Rule.Weights.CopyTo(data, columns.Rule + MeldedKernel.Nodes);
        executor.Reserve(columns.Length, 0, 0);
        executor.Write<double>(0, data);
        executor.Launch(new MeldedKernel(columns), columns.Stride);

        double[] limits = new double[2 * rows.Length];
        executor.Read<double>(MeldedColumns.Limit * columns.Stride, limits);
        for (int position = 0; position < rows.Length; position++)
        {
            job.Result(rows[position]) = IntervalResult.From(
                job.Surveys.Span[rows[position]],
                Method.Melded,
                job.Options.Side,
                limits[position],
                1 - limits[rows.Length + position],
                PValues.None
            );
        }
    }

    /// <summary>To the negatives, Sp is the sensitivity, and 1 - Se the rate of false positives.</summary>
    private static void Pack(in Survey survey, double alpha, bool isUpper, int stride, Span<double> cells)
    {
        double count = isUpper ? survey.TestedCount - survey.PositiveCount : survey.PositiveCount;
        (Proportion detecting, Proportion clearing) = isUpper
            ? (survey.Specificity, survey.Sensitivity)
            : (survey.Sensitivity, survey.Specificity);
        cells[MeldedColumns.Tail * stride] = alpha / 2;
        cells[MeldedColumns.NormalQuantile * stride] = IntervalBatch.TwoSidedQuantile(alpha);
        Pack(Lower(count, survey.TestedCount), stride, cells[(MeldedColumns.Apparent * stride)..]);
        Pack(Upper(detecting), stride, cells[(MeldedColumns.Sensitivity * stride)..]);
        Pack(Lower(clearing).Mirrored, stride, cells[(MeldedColumns.FalsePositive * stride)..]);
    }

    private static void Pack(ConfidenceDistribution distribution, int stride, Span<double> cells)
    {
        cells[MeldedColumns.A * stride] = distribution.A;
        cells[MeldedColumns.B * stride] = distribution.B;
        cells[MeldedColumns.Offset * stride] = distribution.Offset;
        cells[MeldedColumns.Scale * stride] = distribution.Scale;
    }
}
