using GpuPrev.Backends;
using GpuPrev.Estimation;
using GpuPrev.Intervals;
using GpuPrev.Kernels.Pools;
using static GpuPrev.Kernels.Pools.FirthLayout;

namespace GpuPrev.Pools;

/// <summary>Packs rows for <see cref="FirthKernel"/>, with those of about as many sizes in one tile.</summary>
internal static class FirthBatch
{
    public static void Score(Executor executor, ScoringJob job)
    {
        (int Row, int Terms)[] rows =
        [
            .. job
                .Rows.ToArray()
                .Select(row => (Row: row, Terms: PoolTerms.Count(job.Surveys.Span[row])))
                .OrderBy(each => each.Terms),
        ];
        long rowBytes = sizeof(double) * (Terms + (PoolTerm.Length * (long)rows.Average(each => each.Terms + 1)));
        executor.InBatches(rows.Length, rowBytes, (start, length) => Run(executor, job, rows[start..(start + length)]));
    }

    private static void Run(Executor executor, ScoringJob job, (int Row, int Terms)[] rows)
    {
        int count = Executor.Pad(rows.Length);
        (int Row, int Terms) At(int index) => rows[Math.Min(index, rows.Length - 1)];

        int[] starts = new int[(count / TileRows) + 1];
        for (int tile = 1; tile < starts.Length; tile++)
        {
            int mostTerms = At((tile * TileRows) - 1).Terms;
            starts[tile] = starts[tile - 1] + (TileRows * (Terms + (PoolTerm.Length * mostTerms)));
        }

        double[] data = new double[starts[^1]];
        Span<double> FieldsOf(int index) => data.AsSpan(starts[index / TileRows] + (index % TileRows));
        for (int index = 0; index < count; index++)
        {
            Pack(job, job.Surveys.Span[At(index).Row], FieldsOf(index));
        }

        executor.Reserve(data.Length, 0, starts.Length);
        executor.Write<double>(0, data);
        executor.Write<int>(0, starts);
        executor.Launch(new FirthKernel(tileStarts: 0), count);
        executor.Read<double>(0, data);

        foreach ((int index, (int row, _)) in rows.Index())
        {
            Span<double> fields = FieldsOf(index);
            job.Result(row) = FirthResult.From(
                job.Surveys.Span[row],
                job.Options.Side,
                (fields[FirthLayout.Estimate * TileRows], fields[Lower * TileRows], fields[Upper * TileRows])
            );
        }
    }

    private static void Pack(ScoringJob job, in Survey survey, Span<double> fields)
    {
        fields[Sensitivity * TileRows] = survey.Sensitivity.Value;
        fields[Specificity * TileRows] = survey.Specificity.Value;
        fields[Statistic * TileRows] = IntervalBatch.TwoSidedQuantile(job.Alpha(survey));
        fields[LogTail * TileRows] = Math.Log(job.Alpha(survey) / 2);
        fields[Individuals * TileRows] = survey.Individuals;
        fields[SmallestSize * TileRows] = survey.SmallestPool;
        fields[HasBothResults * TileRows] = survey.Apparent is > 0 and < 1 ? 1 : 0;
        PoolTerms.Write(survey, fields[(Terms * TileRows)..], TileRows);
    }
}
