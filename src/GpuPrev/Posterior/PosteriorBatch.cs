using System.Buffers;
using System.Numerics;
using GpuPrev.Backends;
using GpuPrev.Estimation;
using GpuPrev.Kernels;
using GpuPrev.Kernels.Pools;
using GpuPrev.Kernels.Posterior;
using GpuPrev.Pools;

namespace GpuPrev.Posterior;

/// <summary>
/// Takes rows through the posterior's kernels: fit the proposal, run the chains until they suffice, read the summaries.
/// </summary>
internal static class PosteriorBatch
{
    /// <summary>
    /// A log density errs by up to 4e-7 per count in single precision on a GPU, so rows with more counts than this use
    /// double.
    /// </summary>
    public const double MostCountsInSingle = 20_000;

    /// <summary>Unequal pools of more individuals can show a prevalence too near zero for single precision.</summary>
    private const double MostIndividualsInSingle = 2e6;

    public static void Score(Executor executor, ScoringJob job, Action<int, Draws>? keepDraws)
    {
        int chainsLog2 = ChainsLog2(executor, job.Options.EffectiveDraws);
        var kinds = new OrderedDictionary<Kind, List<int>>();
        foreach (int row in job.Rows.Span)
        {
            ref readonly Survey survey = ref job.Surveys.Span[row];
            if ((survey.Infected ?? job.Options.Infected).High == 0)
            {
                job.Result(row) = PosteriorResult.From(
                    survey,
                    job.Options.Side,
                    PosteriorSummary.Constant(0, job.Options.Threshold)
                );
            }
            else
            {
                var kind = Kind.Of(survey, job.Options);
                kinds.TryAdd(kind, []);
                kinds[kind].Add(row);
            }
        }

        foreach ((Kind kind, List<int> rows) in kinds)
        {
            var one = new PosteriorLayout(1, chainsLog2, isDouble: true, kind.MostTerms);
            long rowBytes = keepDraws is null ? (8L * one.Draws) + (4L * one.IntegerLength) : long.MaxValue;
            executor.InBatches(rows.Count, rowBytes, (start, length) =>
                Run(executor, job, rows.GetRange(start, length), kind, chainsLog2, keepDraws)
            );
        }
    }

    /// <summary>The cap on a row's draws, warm-up included.</summary>
    public static double MostDraws(int effectiveDraws) => Math.Clamp(400.0 * effectiveDraws, 2e7, 1.5e9);

    /// <summary>
    /// It depends on the back end and the request alone, so that a row's result does not depend on its batch. Each
    /// chain spends 32 steps on warm-up, so past 16,384 chains, which fill a small card, each must give more draws.
    /// </summary>
    private static int ChainsLog2(Executor executor, int effectiveDraws)
    {
        if (!executor.IsWide)
        {
            return 4;
        }

        int shortChains = Math.Clamp(BitOperations.Log2((uint)effectiveDraws / 32), 5, 14);
        int longerChains = Math.Min(BitOperations.Log2((uint)effectiveDraws / 128), 17);
        return Math.Max(shortChains, longerChains);
    }

    public static bool NeedsDouble(in Survey survey, EstimateOptions options)
    {
        Proportion prior = survey.Prior ?? options.Prior;
        Proportion se = survey.Sensitivity;
        Proportion sp = survey.Specificity;
        double counts = survey.Tested + prior.A + prior.B + se.A + se.B + sp.A + sp.B;
        bool isPriorNarrow = prior.High - prior.Low < 0.01;
        bool isRare = survey.HasUnequalPools ? survey.Individuals > MostIndividualsInSingle : survey.PoolSize > 1;
        return isRare || isPriorNarrow || counts > MostCountsInSingle;
    }

    private static void Run(
        Executor executor,
        ScoringJob job,
        List<int> rows,
        Kind kind,
        int chainsLog2,
        Action<int, Draws>? keepDraws
    )
    {
        Precision precision = kind.Precision;
        var layout = new PosteriorLayout(rows.Count, chainsLog2, precision == Precision.Double, kind.MostTerms);
        int working = layout.Draws + (keepDraws is null ? 0 : DrawCollector.Capacity(layout));
        int doubles = precision == Precision.Double ? working : layout.SetUpLength;
        int singles = precision == Precision.Double ? 0 : working;
        executor.Reserve(doubles, singles, layout.IntegerLength);

        int recordLength = PosteriorLayout.RecordOf(rows.Count);
        int inputLength = layout.TermsOf(rows.Count);
        int controlLength = PosteriorLayout.ControlOf(rows.Count);
        double[] records = ArrayPool<double>.Shared.Rent(inputLength);
        int[] controls = ArrayPool<int>.Shared.Rent(controlLength);
        controls.AsSpan(0, controlLength).Clear();
        for (int position = 0; position < rows.Count; position++)
        {
            Pack(
                job,
                job.Surveys.Span[rows[position]],
                records.AsSpan(PosteriorLayout.RecordOf(position), Record.Length),
                records.AsSpan(layout.TermsOf(position), layout.TermsLength),
                controls.AsSpan(PosteriorLayout.ControlOf(position))
            );
        }

        executor.Write<double>(0, records.AsSpan(0, inputLength));
        executor.Write<int>(0, controls.AsSpan(0, controlLength));
        if (kind.MostTerms == 0)
        {
            FitProposals(executor, layout, new KnotKernel(layout), new ConditionalKernel(layout));
        }
        else
        {
            FitProposals(executor, layout, new PoolKnotKernel(layout), new PoolConditionalKernel(layout));
        }

        executor.Launch(new CopyTableKernel(layout), rows.Count * Table.Cells, precision);
        var fold = new FoldKernel(layout);
        DrawCollector? collector = keepDraws is null ? null : new(executor, layout, precision);
        do
        {
            executor.Launch(new ChainKernel(layout, collector?.Chains ?? 0), rows.Count << chainsLog2, precision);
            collector?.Collect();
            executor.Launch(fold, fold.Count, precision);
            executor.Launch(new ReviewKernel(layout), rows.Count, precision);
        } while (TakeUnfinished(executor));

        executor.Read(0, records.AsSpan(0, recordLength));
        for (int position = 0; position < rows.Count; position++)
        {
            PosteriorSummary summary = PosteriorRecords.OfChains(
                records.AsSpan(PosteriorLayout.RecordOf(position)),
                job.Options
            );
            job.Result(rows[position]) = PosteriorResult.From(
                job.Surveys.Span[rows[position]],
                job.Options.Side,
                summary
            );
        }

        keepDraws?.Invoke(rows[0], collector!.Finish());
        ArrayPool<double>.Shared.Return(records);
        ArrayPool<int>.Shared.Return(controls);
    }

    private static void FitProposals<TKnots, TConditional>(
        Executor executor,
        PosteriorLayout layout,
        TKnots knots,
        TConditional conditional
    )
        where TKnots : unmanaged, IKernel
        where TConditional : unmanaged, IKernel
    {
        bool ResolvesAll()
        {
            executor.Launch(knots, layout.Rows * Table.Cells);
            executor.Launch(new ResolveKernel(layout), layout.Rows);
            return !TakeUnfinished(executor);
        }

        while (!ResolvesAll())
        {
            executor.Launch(new RegridKernel(layout), layout.Rows);
        }

        executor.Launch(conditional, layout.Rows * Table.Cells);
    }

    private static bool TakeUnfinished(Executor executor)
    {
        Span<int> count = [0];
        executor.Read(PosteriorLayout.Unfinished, count);
        executor.Write<int>(PosteriorLayout.Unfinished, [0]);
        return count[0] > 0;
    }

    private static void Pack(
        ScoringJob job,
        in Survey survey,
        Span<double> record,
        Span<double> terms,
        Span<int> control
    )
    {
        EstimateOptions options = job.Options;
        PosteriorRecords.Pack(job, survey, record);
        ReadOnlySpan<double> data = record[..Record.DataLength];
        if (survey.HasUnequalPools)
        {
            terms.Clear();
            PoolTerms.Write(survey, terms, stride: 1);
            control[Control.PoolTerms] = PoolTerms.Count(survey);
            data = (double[])[.. data, .. terms[..(control[Control.PoolTerms] * PoolTerm.Length)]];
        }

        StreamKey.Write(options.Seed, data, control[Control.Key..]);

        record[Record.WantedDraws] = options.EffectiveDraws;
        record[Record.MostDraws] = options.MostDraws ?? MostDraws(options.EffectiveDraws);
        control[Control.IsPooled] = survey.IsPooled ? 1 : 0;
        control[Control.MixesParameterisations] = survey.Sensitivity.IsSpiked || survey.Specificity.IsSpiked ? 1 : 0;
        control[Control.WantsShortest] = job.WantsShortest ? 1 : 0;
    }

    /// <summary>Rows that can share a batch.</summary>
    /// <param name="Precision">That of their chains.</param>
    /// <param name="MostTerms">The room for unequal pools: a power of two, so that no row wastes much; or 0.</param>
    private readonly record struct Kind(Precision Precision, int MostTerms)
    {
        public static Kind Of(in Survey survey, EstimateOptions options) =>
            new(
                NeedsDouble(survey, options) ? Precision.Double : Precision.Single,
                survey.HasUnequalPools
                    ? (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(PoolTerms.Count(survey), 64))
                    : 0
            );
    }
}
