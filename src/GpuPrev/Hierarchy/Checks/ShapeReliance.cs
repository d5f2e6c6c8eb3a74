using GpuPrev.Estimation;
using GpuPrev.Intervals;
using GpuPrev.Kernels.Intervals;
using GpuPrev.Kernels.Lanes;
using GpuPrev.Priors;
using MathNet.Numerics.Statistics;

namespace GpuPrev.Hierarchy.Checks;

/// <summary>
/// Finds the results that rest on the Beta's shape. The counts alone only bound the test: its false-positive rate
/// cannot lie above the lowest group's share of positives, nor its sensitivity below the highest. The model learns more
/// than that by taking the prevalences to follow one Beta, so that a single hot spot makes the other groups look free.
/// Here each result is corrected again, by the test's priors and those bounds alone.
/// </summary>
internal sealed class ShapeReliance
{
    /// <summary>
    /// A change smaller than this share of a prevalence, or of its complement, is not worth a warning.
    /// </summary>
    private const double MaterialShare = 0.1;

    private readonly int _poolSize;
    private readonly (double Sensitivity, double Specificity) _fitted;
    private readonly (double Sensitivity, double Specificity) _shapeFree;

    public ShapeReliance(HierarchyProblem problem, SharedDraw[] draws, IEnumerable<PosteriorSummary> groups)
    {
        _fitted = (
            draws.Average(draw => draw.Point.Sensitivity.Value),
            draws.Average(draw => draw.Point.Specificity.Value)
        );
        _shapeFree = _fitted;
        _poolSize = problem.Options.PoolSize;
        Tally data = problem.Tally;
        if (data.Groups == 0 || !PilesUpAtAnEnd(problem))
        {
            return;
        }

        // Every group is a chance to set a bound by luck, so each is taken at a level that allows for their number.
        double z = IntervalBatch.TwoSidedQuantile(0.1 / data.Groups);
        (double Positive, double Negative)[] samples =
        [
            (data.Positive, data.Negative),
            .. problem.Distinct.Select(group => ((double)group.Positive, (double)group.Negative)),
        ];
        _shapeFree = (
            MedianAbove(
                problem.Options.Sensitivity,
                samples.Max(sample => LowerLimit(sample.Positive, sample.Negative, z))
            ),
            MedianAbove(
                problem.Options.Specificity,
                samples.Max(sample => LowerLimit(sample.Negative, sample.Positive, z))
            )
        );

        PosteriorSummary pooled = Pooled(data, draws);
        IEnumerable<double> shares = samples.Select(sample => sample.Positive / (sample.Positive + sample.Negative));
        Warning = groups.Prepend(pooled).Zip(shares, Affects).Contains(true) ? Describe(pooled.Mean) : null;
    }

    /// <summary>Null if neither a group nor all of them together are affected.</summary>
    public string? Warning { get; }

    /// <summary>
    /// The prevalence that gives the same share of positives under the test that the shape has had no part in.
    /// </summary>
    public double Alternative(double prevalence) =>
        Corrected(Rates.Apparent(Rates.ToPools(prevalence, _poolSize), _fitted.Sensitivity, _fitted.Specificity));

    /// <summary>
    /// Whether the alternative lies outside a result's 95% range and differs by enough to matter, as far as its own
    /// counts bear that out.
    /// </summary>
    /// <param name="result">A group's or a total's posterior.</param>
    /// <param name="apparent">Its observed share of positives.</param>
    /// <remarks>Once the test is in doubt, a lesser shift already costs an interval its coverage.</remarks>
    public bool Affects(PosteriorSummary result, double apparent)
    {
        double own = Corrected(apparent);
        double alternative = Math.Min(
            Math.Max(Alternative(result.Mean), Math.Min(own, result.Mean)),
            Math.Max(own, result.Mean)
        );
        double change = Math.Abs(alternative - result.Mean);
        (double deviations, double share) = Warning is null ? (1.96, MaterialShare) : (0.6, MaterialShare / 4);
        bool isOutside = change > (deviations * result.StandardDeviation) + 1e-9;
        return isOutside && change > share * Math.Min(alternative, 1 - alternative);
    }

    /// <summary>
    /// Whether many groups cannot be told from wholly free ones, or wholly diseased ones, under the fitted test. Then the
    /// fit takes their sameness for the test's errors. Groups that thin out towards an end show the shape themselves.
    /// </summary>
    private bool PilesUpAtAnEnd(HierarchyProblem problem)
    {
        const double ManyGroups = 0.4;
        const double NearInErrors = 2;
        int GroupsAt(double share) =>
            problem
                .Distinct.Where(group =>
                    Misfit.StandardErrors(new(group.Positive, group.Tested, 1, 1), share) < NearInErrors
                )
                .Sum(group => group.Copies);
        int most = Math.Max(GroupsAt(1 - _fitted.Specificity), GroupsAt(_fitted.Sensitivity));
        return most > ManyGroups * problem.Tally.Groups;
    }

    /// <summary>Wilson's lower limit for the share of one result.</summary>
    private static double LowerLimit(double count, double others, double z)
    {
        Wilson.Limits<DoubleLane>(count, count + others, z, out DoubleLane lower, out _);
        return DoubleLane.First(lower);
    }

    /// <summary>
    /// The median of a prior that is cut off below a bound. Where that leaves next to nothing, it is the bound.
    /// </summary>
    private static double MedianAbove(Proportion prior, double bound)
    {
        if (prior.IsExact)
        {
            return prior.Value;
        }

        double range = prior.High - prior.Low;
        double cutOff = BetaFit.RoughlyBelow(prior.A, prior.B, (bound - prior.Low) / range);
        return cutOff > 1 - 1e-9
            ? Math.Min(bound, prior.High)
            : prior.Low + (range * BetaFit.Quantile(prior.A, prior.B, (1 + cutOff) / 2));
    }

    /// <summary>
    /// The prevalence among all who were tested: their share of positives, corrected by each draw of the test.
    /// </summary>
    private PosteriorSummary Pooled(Tally data, SharedDraw[] draws)
    {
        double apparent = data.Positive / data.Tested;
        double CorrectedBy(SharedDraw draw) =>
            Math.Clamp(RoganGladen.Correct(apparent, draw.Point.Sensitivity.Value, draw.Point.Specificity.Value), 0, 1);
        (double mean, double testError) = draws.Select(CorrectedBy).MeanStandardDeviation();
        double samplingError =
            Math.Sqrt(apparent * (1 - apparent) / data.Tested) / draws.Average(draw => draw.Point.Youden);
        double prevalence = Rates.FromPools(mean, _poolSize);
        double slope = new Share(prevalence, 1 - prevalence).PoolingSlope(_poolSize);
        return new() { Mean = prevalence, StandardDeviation = double.Hypot(testError, samplingError) / slope };
    }

    private double Corrected(double apparent) =>
        Rates.FromPools(
            Math.Clamp(RoganGladen.Correct(apparent, _shapeFree.Sensitivity, _shapeFree.Specificity), 0, 1),
            _poolSize
        );

    private string Describe(double pooled) =>
        "some results rest on the assumption that the prevalences follow one Beta distribution. "
        + $"It leads to a sensitivity of {Text.Percent(_fitted.Sensitivity)} "
        + $"and a specificity of {Text.Percent(_fitted.Specificity)}, "
        + $"where the stated test and the counts alone suggest {Text.Percent(_shapeFree.Sensitivity)} "
        + $"and {Text.Percent(_shapeFree.Specificity)}. With those, "
        + $"the prevalence among all who were tested would be {Text.Percent(Alternative(pooled))}, "
        + $"not {Text.Percent(pooled)}. "
        + "The fit is right if the lowest groups are nearly free of the disease, "
        + "or the highest nearly all diseased, and wrong if they only look so beside a few outliers: "
        + "compare 'estimate'";
}
