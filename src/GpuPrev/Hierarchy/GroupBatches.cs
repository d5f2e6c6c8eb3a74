using System.Runtime.CompilerServices;
using GpuPrev.Backends;
using GpuPrev.Kernels.Hierarchy;
using GpuPrev.Kernels.Numerics;
using GpuPrev.Kernels.Series;
using static GpuPrev.Kernels.Hierarchy.HierarchyLayout;

namespace GpuPrev.Hierarchy;

/// <summary>Packs points and groups for the hierarchy's kernels, and runs them.</summary>
internal sealed class GroupBatches(Executor executor, HierarchyOptions options, Counts[] distinct)
{
    /// <summary>Single precision errs by about 1e-7 per count in a group, and psi acts as a count.</summary>
    private const double MostInSingle = 20_000;

    private readonly bool _countsNeedDouble =
        options.PoolSize > 1
        || distinct.Any(counts => counts.Tested > MostInSingle || (double)counts.Tested * counts.Copies > 1e6);
    private readonly Tally _tally = Tally.Of(distinct);
    private readonly SeriesBatch _series = new(executor, options.Level, options.Interval, options.Threshold);

    /// <summary>The likelihood if every group is free, on the same scale as <see cref="LogLikelihoods"/>.</summary>
    public double[] FreeLogLikelihoods(SharedPoint[] points)
    {
        double offset = distinct.Sum(counts => counts.PeakLogLikelihood * counts.Copies);
        double LogLikelihood(Share specificity) =>
            Counts.TimesLog(_tally.Positive, specificity.Complement)
            + Counts.TimesLog(_tally.Negative, specificity.Value);
        return Array.ConvertAll(points, point => LogLikelihood(point.Specificity) - offset);
    }

    public double[] LogLikelihoods(SharedPoint[] points)
    {
        double[] sums = new double[points.Length];
        List<int>[] byPrecision =
        [
            [],
            [],
        ];
        for (int point = 0; point < points.Length; point++)
        {
            byPrecision[(int)PrecisionFor(points[point].Psi, _tally.Groups)].Add(point);
        }

        int blockGroups = BlockGroups(points.Length);
        int blocks = (distinct.Length + blockGroups - 1) / blockGroups;
        foreach (Precision precision in (ReadOnlySpan<Precision>)[Precision.Double, Precision.Single])
        {
            List<int> chosen = byPrecision[(int)precision];
            executor.InBatches(blocks == 0 ? 0 : chosen.Count, 2L * (PointColumns + blocks), (start, length) =>
            {
                var layout = new HierarchyLayout(Executor.Pad(length), distinct.Length, options.PoolSize);
                Load(
                    layout,
                    PackPoints(chosen.GetRange(start, length).ConvertAll(point => points[point]), precision),
                    distinct,
                    precision,
                    blocks,
                    0,
                    0
                );
                executor.Launch(new MarginalKernel(layout, blockGroups), blocks * layout.Points, precision);
                double[] partial = new double[blocks * layout.Points];
                executor.ReadReals(precision, layout.Results, partial);
                for (int point = 0; point < length; point++)
                {
                    for (int block = 0; block < blocks; block++)
                    {
                        sums[chosen[start + point]] += partial[(block * layout.Points) + point];
                    }
                }
            });
        }

        return sums;
    }

    /// <summary>
    /// Draws each group at each point and summarises it on the device. The draws come back only for
    /// <paramref name="wantsDraws"/>.
    /// </summary>
    public PosteriorSummary[] DrawGroups(
        SharedPoint[] points,
        Counts[] groups,
        int[] key,
        Func<int, bool> wantsDraws,
        Action<int, double[]> takeDraws
    )
    {
        // An error here is not multiplied by the number of groups.
        Precision precision = PrecisionFor(points.Max(point => point.Psi), 1);
        double[] packed = PackPoints(points, precision);
        var summaries = new PosteriorSummary[groups.Length];
        long groupBytes = (4L * points.Length) + (4L * SeriesKernel.ScratchLength(points.Length));
        executor.InBatches(groups.Length, executor.IsWide ? groupBytes : groupBytes / 16, (start, length) =>
        {
            var layout = new HierarchyLayout(points.Length, length, options.PoolSize);
            int summaryOffset = precision == Precision.Double ? layout.Results + (length * points.Length) : 0;
            int scratch = GroupNumbers + length;
            Load(
                layout,
                packed,
                groups[start..(start + length)],
                precision,
                length,
                (length + 1) * SeriesKernel.Fields,
                scratch + (length * SeriesKernel.ScratchLength(points.Length))
            );
            executor.Write<int>(Key, [.. key, .. Enumerable.Range(start, length)]);
            executor.Launch(new GroupDrawKernel(layout), length * points.Length, precision);
            _series.Summarise(
                layout.Results,
                points.Length,
                summaryOffset,
                scratch,
                precision,
                summaries.AsSpan(start, length)
            );
            List<(int Group, double[] Draws)> read = [];
            foreach (int group in Enumerable.Range(start, length).Where(wantsDraws))
            {
                read.Add((group, new double[points.Length]));
                executor.ReadReals(precision, layout.Results + ((group - start) * points.Length), read[^1].Draws);
            }

            read.ForEach(each => takeDraws(each.Group, each.Draws));
        });
        return summaries;
    }

    public PosteriorSummary[] Summarise(IReadOnlyList<double[]> series) => _series.Summarise(series);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] PackPoints(IReadOnlyList<SharedPoint> points, Precision precision)
    {
        int count = Executor.Pad(points.Count);
        double[] data = new double[PointColumns * count];
        double Rounded(double value) => precision == Precision.Double ? value : (float)value;

        // Rounding a pair apart would err by 1e-8 for every person tested, all in one direction.
        Share Paired(Share share) =>
            share.Complement is > 1e-3 and < 0.5 ? new(Rounded(share.Value), 1 - Rounded(share.Value)) : share;
        for (int position = 0; position < count; position++)
        {
            SharedPoint point = points[Math.Min(position, points.Count - 1)];
            double alpha = Rounded(Math.Max(point.Mu.Value * point.Psi, 1e-20));
            double beta = Rounded(Math.Max(point.Mu.Complement * point.Psi, 1e-20));
            data[(Alpha * count) + position] = alpha;
            data[(Beta * count) + position] = beta;
            (data[(Sensitivity * count) + position], data[(FalseNegative * count) + position]) = Paired(
                point.Sensitivity
            );
            (data[(Specificity * count) + position], data[(FalsePositive * count) + position]) = Paired(
                point.Specificity
            );
            data[(LogInfected * count) + position] =
                Math.Max(Math.Log(point.Infected.Value), -1e29) - Scalar.LogBeta(alpha, beta);
            data[(LogFree * count) + position] = Math.Max(Math.Log(point.Infected.Complement), -1e30);
        }

        return data;
    }

    /// <summary>
    /// How many groups one index sums. More make less to read back, but the few points of an adaptation would then give
    /// a GPU too few threads.
    /// </summary>
    private int BlockGroups(int points)
    {
        const int MostGroups = 32;
        const int WantedThreads = 1 << 17;
        long filling = (long)points * distinct.Length / WantedThreads;
        return executor.IsWide ? (int)Math.Clamp(filling, 1, MostGroups) : MostGroups;
    }

    /// <summary>
    /// The error that psi brings is partly common to all groups, so with more of them double precision starts sooner.
    /// </summary>
    private Precision PrecisionFor(double psi, double groups) =>
        _countsNeedDouble || psi > Math.Clamp(2e6 / groups, 500, MostInSingle) ? Precision.Double : Precision.Single;

    private void Load(
        HierarchyLayout layout,
        double[] points,
        Counts[] groups,
        Precision precision,
        int resultRows,
        int moreDoubles,
        int integers
    )
    {
        int length = checked(layout.Results + (resultRows * layout.Points));
        executor.Reserve(
            moreDoubles + (precision == Precision.Double ? length : 0),
            precision == Precision.Double ? 0 : length,
            integers
        );
        double[] fields = new double[groups.Length * GroupFields];
        for (int group = 0; group < groups.Length; group++)
        {
            Span<double> own = fields.AsSpan(group * GroupFields);
            own[Positive] = groups[group].Positive;
            own[Negative] = groups[group].Negative;
            own[Copies] = groups[group].Copies;
            own[Offset] = groups[group].PeakLogLikelihood;
        }

        executor.WriteReals(precision, 0, points);
        executor.WriteReals(precision, layout.Group(0), fields);
    }
}
