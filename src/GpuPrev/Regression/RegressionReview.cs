using GpuPrev.Estimation;
using GpuPrev.Hamiltonian;
using GpuPrev.Posterior;
using GpuPrev.Priors;
using MathNet.Numerics;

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

    private readonly RegressionProblem _problem;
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
        _run = run;
        _parameters = parameters;
        Draws draws = run.Result.Draws;
        _few =
        [
            .. Enumerable
                .Range(0, DrawsForFit)
                .Select(place => draws.At(place * (draws.Chains * draws.Steps / DrawsForFit))),
        ];
    }

    /// <summary>A fit with its verdict and its rows.</summary>
    public RegressionFit Finish()
    {
        double[] expected = Array.ConvertAll(_problem.Cells, cell => cell.Tested * ExpectedShare(cell.Entries));
        string[] failures = [.. _run.Failures()];
        string[] conflicts = [.. Conflicts()];
        string[] warnings =
        [
            .. failures,
            .. conflicts,
            .. Overdispersion(expected),
            .. HeldSlopes(),
            .. _problem.Doubts,
        ];
        Status status = (failures, conflicts) switch
        {
            ([_, ..], _) => Status.NotConverged,
            (_, [_, ..]) => Status.OutOfRange,
            _ => Status.Ok,
        };
        return new()
        {
            Status = status,
            Warnings = warnings,
            Rows =
            [
                .. _problem.Rows.Zip(_run.Result.Rows, (row, posterior) => Complete(row, posterior, status, warnings)),
            ],
            Expected = expected,
        };
    }

    private double ExpectedShare(Entry[] entries)
    {
        double sum = 0;
        foreach (double[] draw in _few)
        {
            sum += Rates.Apparent(SpecialFunctions.Logistic(entries.Weigh(draw)), draw[^2], draw[^1]);
        }

        return sum / _few.Length;
    }

    private IEnumerable<string> Conflicts()
    {
        string?[] conflicts =
        [
            PriorConflict.Of("sensitivity", _problem.Sensitivity, _parameters["se"]),
            PriorConflict.Of("specificity", _problem.Specificity, _parameters["sp"]),
            Rates.Unclipped(_problem.Whole) is (< 0 or > 1) and var unclipped
                ? $"the whole sample has {Misfit.RangeNote(unclipped, contradicts: false)}"
                : null,
            Array.Exists(_few, draw => draw[^2] + draw[^1] <= 1) ? "the test may be no better than chance" : null,
        ];
        return conflicts.OfType<string>();
    }

    /// <summary>Pearson's statistic, against its mean and variance for binomial counts, however small.</summary>
    private IEnumerable<string> Overdispersion(double[] expected)
    {
        const double LeastExcess = 1.2;
        double statistic = 0;
        double variance = 0;
        foreach ((CodedCell cell, double mean) in _problem.Cells.Zip(expected))
        {
            double binomial = mean * (1 - (mean / cell.Tested));
            statistic += Math.Pow(cell.Positive - mean, 2) / binomial;
            variance += 2 + (1 / binomial) - (6.0 / cell.Tested);
        }

        if (statistic > Math.Max(LeastExcess * expected.Length, expected.Length + (MostMiss * Math.Sqrt(variance))))
        {
            yield return Text.Of(
                $"the cells vary {statistic / expected.Length:0.0} times as much as the model allows, so the limits are too narrow: it lacks a term"
            );
        }
    }

    /// <summary>
    /// A column of numbers far from zero, such as a year, lets the intercept's prior hold its slope down; one in small
    /// units lets the slope's own prior do so. A normal prior adds a precision, and moves the slope by its variance
    /// times the prior's pull.
    /// </summary>
    private IEnumerable<string> HeldSlopes()
    {
        const double MostShare = 0.2;
        const double MostShift = 0.3;
        static bool Holds(double deviation, double multiple, double value, double scale) =>
            Math.Pow(deviation * multiple / scale, 2) > MostShare
            || deviation * Math.Abs(multiple * value) / (scale * scale) > MostShift;
        RegressionOptions options = _problem.Options;
        foreach (Predictor predictor in _problem.Predictors.Where(predictor => predictor.IsNumeric))
        {
            string column = predictor.Term.Column;
            PosteriorSummary slope = _parameters[predictor.Names.Single()];
            double mean = _problem.MeanOf(predictor);
            if (Holds(slope.StandardDeviation, mean, _parameters["intercept"].Mean, options.InterceptScale))
            {
                yield return Text.Of(
                    $"'{column}' is far from zero, so the intercept's prior biases its slope and the prevalences: take about {mean:G4} off it"
                );
            }
            else if (Holds(slope.StandardDeviation, 1, slope.Mean, options.SlopeScale))
            {
                yield return $"the slope of '{column}' rests much on its prior: if its unit is a large step, "
                    + "give it in smaller ones";
            }
        }
    }

    private RegressionRow Complete(OutputRow row, PosteriorSummary posterior, Status status, string[] warnings)
    {
        long? positive = row.Sample?.Sum(cell => cell.Positive);
        long? tested = row.Sample?.Sum(cell => cell.Tested);
        string? own = tested == 0 ? "no sample here: it is predicted by the model" : MissNote(row);
        string? note = Text.JoinNotes([.. warnings, own, PosteriorResult.LimitNote(posterior)]);
        return new()
        {
            Labels = row.Labels,
            Positive = positive,
            Tested = tested,
            Estimate = Estimate.Unscored(
                Method.Bayes,
                status,
                note,
                apparent: (double?)positive / tested ?? double.NaN
            ) with
            {
                Value = posterior.Mean,
                Lower = posterior.Lower,
                Upper = posterior.Upper,
                Posterior = posterior with { Converged = status != Status.NotConverged },
            },
        };
    }

    private string? MissNote(OutputRow row)
    {
        if (row.Sample is not { } cells)
        {
            return null;
        }

        long positive = cells.Sum(cell => cell.Positive);
        long tested = cells.Sum(cell => cell.Tested);
        double expected = cells.Sum(cell =>
            cell.Tested * ExpectedShare(_problem.EntriesOf(column => cell.Values[column]))
        );
        bool misses = Misfit.StandardErrors(new(positive, tested, 1, 1), expected / tested) > MostMiss;
        return misses
            ? Text.Of(
                $"the model expects {expected:0.#} positives here, and the sample has {positive}: it does not fit this row"
            )
            : null;
    }
}
