using GpuPrev.Estimation;
using GpuPrev.Posterior;
using GpuPrev.Priors;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace GpuPrev.Regression;

/// <summary>
/// Judges a run: whether its chains can be trusted, and whether the model and the test fit the counts.
/// </summary>
internal sealed class RegressionReview
{
    private const int DrawsForFit = 32;

    /// <summary>
    /// The standard errors by which counts may miss their fit. Among thousands of rows, chance gives three.
    /// </summary>
    private const double MostMiss = 4;

    /// <summary>Those by which they may miss even the nearer end of the fit's 95% range.</summary>
    private const double MostMissOfRange = 2.576;

    private readonly RegressionProblem _problem;
    private readonly ThinLabels _thinLabels;
    private readonly Sampled<RegressionSummaries> _run;
    private readonly IReadOnlyDictionary<string, PosteriorSummary> _parameters;

    /// <summary>Some draws of all the quantities, spread over the chains.</summary>
    private readonly double[][] _few;

    public RegressionReview(
        RegressionProblem problem,
        Sampled<RegressionSummaries> run,
        IReadOnlyDictionary<string, PosteriorSummary> parameters
    )
    {
        _problem = problem;
        _thinLabels = new(problem);
        _run = run;
        _parameters = parameters;
        Draws draws = run.Result.Draws;
        _few = Array.ConvertAll(draws.Spread(DrawsForFit), draws.At);
    }

    /// <summary>A fit with its verdict and its rows.</summary>
    public RegressionFit Finish()
    {
        NoticeList notices = _run.Failures()
            .With(_problem.Notices)
            .With(Conflicts())
            .With(Overdispersion())
            .With(_problem.IsWeighted ? WeightFit.Doubt(_problem, ExpectedShare) : null)
            .With(
                NoticeList.Of([
                    .. _problem
                        .SlopeTerms.Where(term =>
                            term.Covariates is [{ IsNumeric: true }]
                            && _problem.SlopeTerms.Count(other => other.Columns.Contains(term.Name)) == 1
                        )
                        .Select(HeldSlope),
                ])
            );
        RegressionRow[] rows =
        [
            .. _problem.Rows.Zip(_run.Result.Rows, (row, posterior) => Complete(row, posterior, notices)),
        ];
        return new(
            new ModelFit(Array.ConvertAll(rows, row => row.Estimate), _parameters, _run.Result.Stated.All, notices)
        )
        {
            Rows = rows,
            Expected = Array.ConvertAll(_problem.Cells, cell => cell.Tested * ExpectedShare(cell)),
        };
    }

    private static double ShareAt(double[] draw, CodedCell cell) =>
        cell.PositiveShare(SpecialFunctions.Logistic(cell.Entries.Weigh(draw)), draw[^2], draw[^1]);

    private double ExpectedShare(CodedCell cell)
    {
        double sum = 0;
        foreach (double[] draw in _few)
        {
            sum += ShareAt(draw, cell);
        }

        return sum / _few.Length;
    }

    private NoticeList Conflicts() =>
        NoticeList.Of(
            PriorConflict.Of("sensitivity", _problem.Sensitivity, _parameters["se"]),
            PriorConflict.Of("specificity", _problem.Specificity, _parameters["sp"]),
            Rates.Unclipped(_problem.Whole) is (< 0 or > 1) and var unclipped
                ? Misfit.OutsideRange(unclipped, contradicts: false).Prefixed("the whole sample has ")
                : null,
            Array.Exists(_few, draw => draw[^2] + draw[^1] <= 1)
                ? new(NoticeCode.WeakTest, Status.OutOfRange, "the test may be no better than chance")
                : null
        );

    /// <summary>
    /// Pearson's statistic, against its mean and variance for binomial counts, however small. The cells are split as
    /// the rows are, since a column that only splits the rows may be the term that is lacking.
    /// </summary>
    private Notice? Overdispersion()
    {
        const double LeastExcess = 1.2;
        double cells = 0;
        double statistic = 0;
        double variance = 0;
        string[] columns = [.. _problem.Data.Columns.Union(_problem.Options.By)];
        foreach (CodedCell cell in _problem.Grouped(columns).Select(_problem.Code))
        {
            double tested = cell.Tested;
            double share = ExpectedShare(cell);
            double binomial = tested * share * (1 - share);
            cells++;
            statistic += Math.Pow(cell.Positive - (tested * share), 2) / binomial;
            variance += 2 + (1 / binomial) - (6 / tested);
        }

        // With no column there is one cell, which the intercept fits.
        return columns.Length > 0 && statistic > Math.Max(LeastExcess * cells, cells + (MostMiss * Math.Sqrt(variance)))
            ? Notice.Doubt(
                NoticeCode.ModelMisfit,
                Text.Of($"the cells vary {statistic / cells:0.0} times as much as the model allows, ")
                    + $"so the limits are too narrow: add the term that it lacks, such as (1|{string.Join(':', columns.Select(Formula.Quoted))})",
                ("dispersion", statistic / cells)
            )
            : null;
    }

    /// <summary>
    /// A normal prior adds a precision, and moves the slope by the posterior's variance times its mean over the prior's.
    /// </summary>
    private Notice? HeldSlope(SlopeTerm term)
    {
        const double MostShareOfPrecision = 0.2;
        const double MostShiftInDeviations = 0.5;
        PosteriorSummary slope = _parameters[term.Name];
        double scale = term.Scale;
        bool isShifted = slope.StandardDeviation * Math.Abs(slope.Mean) / (scale * scale) > MostShiftInDeviations;

        // A stated prior is meant to hold the slope back, unless it made the data unlikely. Before they were seen,
        // the posterior mean had the variance scale² - sd².
        double expectedSquare = (scale * scale) - Math.Pow(slope.StandardDeviation, 2);
        bool isMeant =
            _problem.Options.StatedSlopeScale is not null
            && slope.Mean * slope.Mean < MostMissOfRange * MostMissOfRange * expectedSquare;
        return isShifted || Math.Pow(slope.StandardDeviation / scale, 2) > MostShareOfPrecision
            ? Notice.DoubtIf(
                isShifted && !isMeant,
                NoticeCode.RestsOnPrior,
                $"the slope of '{term.Name}' rests much on its prior: try a wider {Setting("slope-scale")}",
                ("column", term.Name)
            )
            : null;
    }

    private RegressionRow Complete(OutputRow row, PosteriorSummary posterior, NoticeList ofFit)
    {
        long? positive = row.Sample?.Sum(cell => cell.Positive);
        long? tested = row.Sample?.Sum(cell => cell.Tested);
        Notice? own = row.Sample switch
        {
            null => null,
            [] => Notice.Remark(NoticeCode.Predicted, "no sample here: it is predicted by the model"),
            var cells => MissOf(cells) ?? _thinLabels.DoubtOf(cells),
        };
        return new()
        {
            Labels = row.Labels,
            Positive = positive,
            Tested = tested,
            Estimate = Estimate.OfPosterior(
                posterior,
                ofFit.With(own, PosteriorResult.ImpreciseLimit(posterior)),
                apparent: row.Sample is [_, ..] sample ? Tally.Of(sample).Effective.Share : double.NaN
            ),
        };
    }

    /// <summary>Whether a row's own counts reject what the fit expects of them.</summary>
    private Notice? MissOf(RegressionCell[] cells)
    {
        CodedCell[] coded = Array.ConvertAll(cells, cell => _problem.Code([cell]));
        Survey own = new EffectiveCounts(coded.Sum(cell => cell.Positive), coded.Sum(cell => cell.Tested)).ToSurvey(
            1,
            1
        );
        (double expected, double deviation) = _few.Select(draw =>
                coded.Sum(cell => cell.Tested * ShareAt(draw, cell)) / own.TestedCount
            )
            .MeanStandardDeviation();
        double nearest = Math.Clamp(own.Apparent, expected - (2 * deviation), expected + (2 * deviation));
        // From 25 rows on the bar rises, so that chance alone would not put a doubt in every long series.
        double mostOfRange = Math.Max(
            MostMissOfRange,
            Intervals.IntervalBatch.TwoSidedQuantile(0.25 / _problem.Rows.Length)
        );
        return Misfit.StandardErrors(own, expected) > MostMiss || Misfit.StandardErrors(own, nearest) > mostOfRange
            ? Notice.Doubt(
                NoticeCode.PulledByModel,
                Text.Of(
                    $"the model expects {expected * own.TestedCount:0.#} positives here, and the sample has {own.PositiveCount:0.#}{(_problem.IsWeighted ? " in effect" : "")}: "
                ) + "it does not fit this row, so add a term, widen the priors, or use 'gpuprev estimate'",
                ("expected", expected * own.TestedCount)
            )
            : null;
    }
}
