using System.Buffers;
using System.Numerics;
using GpuPrev.Backends;
using GpuPrev.Estimation;
using GpuPrev.Kernels.Intervals;
using static GpuPrev.Kernels.Intervals.IntervalColumns;

namespace GpuPrev.Intervals;

/// <summary>Packs rows into columns, runs a frequentist kernel and unpacks the limits.</summary>
internal static class IntervalBatch
{
    private const int CostClasses = 64;

    /// <summary>Rows are sorted in blocks of this many, so that reading them in their new order stays within the cache.</summary>
    private const int SortedRows = 2048;

    public static void Score(Executor executor, ScoringJob job)
    {
        int count = job.Method.IsExact() ? GroupByCost(job) : job.Rows.Length;
        executor.InBatches(count, IntervalColumns.Count * sizeof(double), (start, length) =>
            Run(executor, job, job.Rows.Span.Slice(start, length))
        );
        foreach (int row in job.Rows.Span[count..])
        {
            job.Result(row) = FiniteLimits.Score(job, job.Surveys.Span[row], executor.Cancellation);
        }
    }

    /// <summary>z with P(|Z| > z) = alpha.</summary>
    public static double TwoSidedQuantile(double alpha) =>
        Math.Sqrt(2) * MathNet.Numerics.SpecialFunctions.ErfcInv(alpha);

    /// <summary>Puts finite populations last, sorts the rest by cost, and returns their number.</summary>
    private static int GroupByCost(ScoringJob job)
    {
        Span<int> rows = job.Rows.Span;
        int infinite = 0;
        for (int start = 0; start < rows.Length; start += SortedRows)
        {
            Span<int> block = rows[start..Math.Min(start + SortedRows, rows.Length)];
            foreach (ref int row in block[..SortByCost(block, job.Surveys.Span)])
            {
                (rows[infinite], row) = (row, rows[infinite]);
                infinite++;
            }
        }

        return infinite;
    }

    /// <summary>
    /// A lane or warp runs as long as its slowest row, and the work grows with the rarer outcome's count, so rows are sorted
    /// by that. Finite populations go last; the number before them is returned.
    /// </summary>
    private static int SortByCost(Span<int> rows, ReadOnlySpan<Survey> surveys)
    {
        // Each class is half an octave.
        static int Class(in Survey survey)
        {
            ulong rarer = (ulong)Math.Min(survey.Positive, survey.Tested - survey.Positive);
            return survey.Population is null ? BitOperations.Log2((rarer * rarer) + 1) : CostClasses - 1;
        }

        Span<int> starts = stackalloc int[CostClasses + 1];
        Span<int> unsorted = stackalloc int[rows.Length];
        rows.CopyTo(unsorted);
        foreach (int row in rows)
        {
            starts[Class(surveys[row]) + 1]++;
        }

        for (int cost = 1; cost <= CostClasses; cost++)
        {
            starts[cost] += starts[cost - 1];
        }

        int infinite = starts[CostClasses - 1];
        foreach (int row in unsorted)
        {
            rows[starts[Class(surveys[row])]++] = row;
        }

        return infinite;
    }

    private static void Run(Executor executor, ScoringJob job, ReadOnlySpan<int> rows)
    {
        // An odd multiple of 16, so that the columns do not share cache sets.
        int count = Executor.Pad(rows.Length);
        int stride = count | 16;
        var columns = new IntervalColumns(stride);
        double[] data = ArrayPool<double>.Shared.Rent(IntervalColumns.Count * stride);
        Pack(job, rows, count, stride, data);
        executor.Reserve(IntervalColumns.Count * stride, 0, 0);
        executor.Write<double>(0, data.AsSpan(0, Inputs * stride));

        PValues[]? pValues = job.WantsPValue ? Test(executor, job, rows, columns) : null;
        Launch(executor, job.Method, columns, count);
        executor.Read(Lower * stride, data.AsSpan(Lower * stride, 2 * stride));
        ReadOnlySpan<Survey> surveys = job.Surveys.Span;
        for (int position = 0; position < rows.Length; position++)
        {
            job.Result(rows[position]) = IntervalResult.From(
                surveys[rows[position]],
                job.Method,
                job.Options.Side,
                data[(Lower * stride) + position],
                data[(Upper * stride) + position],
                pValues?[position] ?? PValues.None
            );
        }

        ArrayPool<double>.Shared.Return(data);
    }

    /// <summary>Tests the packed rows against the stated prevalence.</summary>
    private static PValues[] Test(Executor executor, ScoringJob job, ReadOnlySpan<int> rows, IntervalColumns columns)
    {
        double[] shares = new double[rows.Length];
        for (int position = 0; position < rows.Length; position++)
        {
            shares[position] = Rates.ToPools(
                job.Options.NullPrevalence.GetValueOrDefault(),
                job.Surveys.Span[rows[position]].PoolSize
            );
        }

        double[] PValuesBy(int test)
        {
            double[] values = new double[shares.Length];
            executor.Write<double>(Lower * columns.Stride, shares);
            executor.Launch(new PValueKernel(columns, test), shares.Length);
            executor.Read<double>(Lower * columns.Stride, values);
            return values;
        }

        double[] twoSided = PValuesBy(
            job.Method switch
            {
                Method.Sterne => PValueKernel.ByMass,
                Method.Blaker => PValueKernel.ByTail,
                _ => PValueKernel.DoubledTail,
            }
        );
        double[]? oneSided = job.Options.Side switch
        {
            Side.Lower => PValuesBy(PValueKernel.AtLeast),
            Side.Upper => PValuesBy(PValueKernel.AtMost),
            _ => null,
        };
        return [.. twoSided.Select((value, position) => new PValues(value, oneSided?[position] ?? double.NaN))];
    }

    private static void Pack(ScoringJob job, ReadOnlySpan<int> rows, int count, int stride, double[] data)
    {
        ReadOnlySpan<Survey> surveys = job.Surveys.Span;
        double alpha = double.NaN;
        double quantile = 0;
        bool usesVariance = !job.Method.IgnoresTestUncertainty();
        for (int position = 0; position < count; position++)
        {
            ref readonly Survey survey = ref surveys[rows[Math.Min(position, rows.Length - 1)]];
            if (job.Alpha(survey) != alpha)
            {
                alpha = job.Alpha(survey);
                quantile = TwoSidedQuantile(alpha);
            }

            data[(Positive * stride) + position] = survey.PositiveCount;
            data[(Tested * stride) + position] = survey.TestedCount;
            data[(Alpha * stride) + position] = alpha;
            data[(NormalQuantile * stride) + position] = quantile;
            data[(Sensitivity * stride) + position] = survey.Sensitivity.Value;
            data[(Specificity * stride) + position] = survey.Specificity.Value;
            if (usesVariance)
            {
                data[(SensitivityStudySize * stride) + position] = survey.Sensitivity.StudySize;
                data[(SensitivityVariance * stride) + position] = survey.Sensitivity.Variance;
                data[(SpecificityStudySize * stride) + position] = survey.Specificity.StudySize;
                data[(SpecificityVariance * stride) + position] = survey.Specificity.Variance;
            }
        }
    }

    private static void Launch(Executor executor, Method method, IntervalColumns columns, int count)
    {
        switch (method)
        {
            case Method.Wald:
                executor.Launch(new WaldKernel(columns), count);
                break;
            case Method.Wilson:
                executor.Launch(new WilsonKernel(columns), count);
                break;
            case Method.LangReiczigel:
                executor.Launch(new LangReiczigelKernel(columns), count);
                break;
            case Method.ClopperPearson:
                executor.Launch(new ExactKernel<ClopperPearson>(columns), count);
                break;
            case Method.Sterne:
                executor.Launch(new ExactKernel<Sterne>(columns), count);
                break;
            default:
                executor.Launch(new ExactKernel<Blaker>(columns), count);
                break;
        }
    }
}
