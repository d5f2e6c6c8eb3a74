using System.Buffers;
using GpuPrev.Backends;
using GpuPrev.Estimation;
using GpuPrev.Kernels.Posterior;
using GpuPrev.Kernels.Quadrature;
using GpuPrev.Posterior;

namespace GpuPrev.Quadrature;

/// <summary>
/// Integrates rows' posteriors ever more finely until their errors are small, and gives the rest to the chains.
/// </summary>
internal sealed class QuadratureBatch(Executor executor, ScoringJob job)
{
    public const string HandedOver = "quadrature could not resolve this row, so it was sampled by chains";

    private const string NotForPools = "quadrature takes one pool size, so this row was sampled by chains";

    /// <summary>The estimated error that is accepted, in posterior standard deviations.</summary>
    private const double Tolerance = 0.002;

    /// <summary>Below this shape, a prior of Se or Sp has mass too near its end for any of the rules.</summary>
    private const double SmallestShape = 0.25;

    /// <summary>Is given each row's density, when it is resolved.</summary>
    public Action<int, (double Prevalence, double Density)[]>? KeepDensity { get; init; }

    public void Score()
    {
        if (Integrate() is not [_, ..] rest)
        {
            return;
        }

        PosteriorBatch.Score(executor, job with { Rows = rest.ToArray() }, keepDraws: null);
        foreach (int row in rest.Where(row => job.Result(row).Posterior!.EffectiveDraws > 0))
        {
            string reason = job.Surveys.Span[row].HasUnequalPools ? NotForPools : HandedOver;
            job.Result(row) = job.Result(row).With(Notice.Remark(NoticeCode.OtherMethodUsed, reason));
        }
    }

    /// <returns>The rows that were not resolved.</returns>
    public List<int> Integrate()
    {
        // Few rows need the finer efforts, and each would keep one slow thread of a card busy while the rest idled.
        using var host = new CpuExecutor(CpuExecutor.WidestBits) { Cancellation = executor.Cancellation };
        List<int> open = [.. job.Rows.Span];
        foreach (Effort effort in Effort.All)
        {
            Executor chosen = executor.IsWide && effort.NeedsDouble ? host : executor;
            List<int> left = [];
            List<int> inSingle = [];
            List<int> inDouble = [];
            foreach (int row in open)
            {
                ref readonly Survey survey = ref job.Surveys.Span[row];
                List<int> worked =
                    effort.NeedsDouble || PosteriorBatch.NeedsDouble(survey, job.Options) ? inDouble : inSingle;
                (Suits(effort, survey) ? worked : left).Add(row);
            }

            RunAll(chosen, inSingle, effort, Precision.Single, left);
            RunAll(chosen, inDouble, effort, Precision.Double, left);
            open = left;
        }

        return open;
    }

    private bool Suits(Effort effort, in Survey survey)
    {
        double shape = Math.Min(
            Math.Min(survey.Sensitivity.A, survey.Sensitivity.B),
            Math.Min(survey.Specificity.A, survey.Specificity.B)
        );
        bool isTooCoarse = effort == Effort.All[0] && (survey.Prior ?? job.Options.Prior).IsSpiked;
        return !isTooCoarse
            && !survey.HasUnequalPools
            && shape >= (effort.SuitsSpikes ? SmallestShape : 1)
            && (survey.Infected ?? job.Options.Infected).High > 0;
    }

    private void RunAll(Executor chosen, List<int> rows, Effort effort, Precision precision, List<int> unresolved)
    {
        // Batches are of whole tiles, so that no lane is idle.
        const int TileRows = QuadratureLayout.TileRows;
        long tileBytes =
            (long)TileRows * sizeof(double) * new QuadratureLayout(1, effort.Fineness, isDouble: true).RowLength;
        chosen.InBatches(Executor.Pad(rows.Count) / TileRows, tileBytes, (start, tiles) =>
            Run(
                chosen,
                rows.GetRange(start * TileRows, Math.Min(tiles * TileRows, rows.Count - (start * TileRows))),
                effort,
                precision,
                unresolved
            )
        );
    }

    private void Run(Executor chosen, List<int> rows, Effort effort, Precision precision, List<int> unresolved)
    {
        var layout = new QuadratureLayout(rows.Count, effort.Fineness, precision == Precision.Double);
        int recordLength = PosteriorLayout.RecordOf(rows.Count);
        chosen.Reserve(
            precision == Precision.Double ? layout.Length : recordLength,
            precision == Precision.Double ? 0 : layout.Length,
            0
        );
        double[] records = ArrayPool<double>.Shared.Rent(recordLength);
        bool mayBeFree = false;
        for (int position = 0; position < rows.Count; position++)
        {
            Span<double> record = records.AsSpan(PosteriorLayout.RecordOf(position), Record.Length);
            PosteriorRecords.Pack(job, job.Surveys.Span[rows[position]], record);
            mayBeFree |= record[Record.Infected] < 1;
        }

        chosen.Write<double>(0, records.AsSpan(0, recordLength));
        chosen.WriteReals(precision, layout.Reach, effort.Rules);
        var nodes = new NodeKernel(layout, effort.Fineness.Nodes + (mayBeFree ? 2 : 0));
        chosen.Launch(new PrepareKernel(layout), layout.PaddedRows, precision);
        chosen.Launch(new SpanKernel(layout), rows.Count, precision);
        chosen.Launch(nodes, nodes.Count, precision);
        chosen.Launch(new CellKernel(layout), rows.Count, precision);
        chosen.Launch(new SummaryKernel(layout, job.WantsShortest ? 1 : 0), rows.Count, precision);
        chosen.Read(0, records.AsSpan(0, recordLength));

        for (int position = 0; position < rows.Count; position++)
        {
            ReadOnlySpan<double> record = records.AsSpan(PosteriorLayout.RecordOf(position), Record.Length);
            int row = rows[position];
            if (
                record[Record.Error] <= Tolerance
                && double.IsFinite(record[Record.StandardDeviation] + record[Record.Lower] + record[Record.Upper])
            )
            {
                job.Result(row) = PosteriorResult.From(
                    job.Surveys.Span[row],
                    job.Options.Side,
                    PosteriorRecords.OfQuadrature(record, job.Options)
                );
                KeepDensity?.Invoke(row, ReadDensity(chosen, layout, precision, position, record));
            }
            else
            {
                unresolved.Add(row);
            }
        }

        ArrayPool<double>.Shared.Return(records);
    }

    /// <summary>In each cell's middle. Its integral is the probability of a prevalence above zero.</summary>
    private static (double Prevalence, double Density)[] ReadDensity(
        Executor chosen,
        QuadratureLayout layout,
        Precision precision,
        int position,
        ReadOnlySpan<double> record
    )
    {
        double[] tile = new double[((layout.RowLength - 1) * QuadratureLayout.TileRows) + 1];
        chosen.ReadReals(precision, layout.Row(position).OffsetOf(0), tile);
        double At(int place) => tile[place * QuadratureLayout.TileRows];
        double low = record[Record.Prevalence + FactorField.Low];
        double scale = record[Record.Prevalence + FactorField.Scale];
        double factor = (1 - record[Record.ProbabilityZero]) / (scale * At(layout.Masses + layout.Fineness.Cells));
        double MiddleOf(int cell) => At(Figures.Centre) + ((At(layout.Edges + cell) + At(layout.Edges + cell + 1)) / 2);
        return
        [
            .. Enumerable
                .Range(0, layout.Fineness.Cells)
                .Select(cell => (low + (scale * MiddleOf(cell)), factor * At(layout.Heights + cell))),
        ];
    }
}
