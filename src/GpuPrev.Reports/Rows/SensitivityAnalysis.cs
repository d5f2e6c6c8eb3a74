using GpuPrev.Priors;
using OxyPlot;
using OxyPlot.Axes;

namespace GpuPrev.Reports;

/// <summary>The part of a page that shows how results would move if the test's figures were different.</summary>
/// <param name="sensitivity">As it was stated.</param>
/// <param name="specificity">Likewise.</param>
internal sealed class SensitivityAnalysis(Proportion sensitivity, Proportion specificity)
{
    public const string Rescored =
        "Each line repeats the calculation with one figure fixed at another value, and the other as stated.";

    public const string Approximate =
        "Each line fixes one figure at another value, and the other where the fit put it. "
        + "The model is not fitted again: the share of positives that it expects is held and corrected anew, "
        + "so these are approximate and have no intervals.";

    public RateScale Scale { get; init; } = RateScale.Percent;

    public string Quantity { get; init; } = "True prevalence";

    /// <summary>For the rows of a table that share the test of its highest one, and their total.</summary>
    public static void AddScored(Page page, ShownRows shown, EstimateOptions options, Total? total = null)
    {
        if (Rescorable.Representative(shown).ToArray() is not [var highest, ..] rows)
        {
            return;
        }

        (Proportion se, Proportion sp) = (highest.Survey.Sensitivity, highest.Survey.Specificity);
        List<Rescorable> results =
        [
            .. rows.Where(row => row.Survey.Sensitivity.Equals(se) && row.Survey.Specificity.Equals(sp))
                .Select(row => Rescorable.Scored(row.Name, row.Survey, row.Result, options)),
        ];
        if (total is { EffectiveSize: > 0, Estimate.Value: >= 0 })
        {
            Survey whole = new EffectiveCounts(
                total.Estimate.Apparent * total.EffectiveSize,
                total.EffectiveSize
            ).ToSurvey(se, sp);
            results =
            [
                Rescorable.Scored("Overall", whole, total.Estimate, options),
                .. results.Take(1),
                .. results.Skip(1).TakeLast(1),
            ];
        }

        new SensitivityAnalysis(se, sp) { Scale = shown.Scale }.Add(page, [.. results], Rescored);
    }

    public void Add(Page page, Rescorable[] results, string explanation)
    {
        if (results.Length == 0)
        {
            return;
        }

        static Estimate Usable(Estimate result) =>
            result.Notices.Has(NoticeCode.Mirrored) ? Estimate.Unscored(result.Method, result.Notices) : result;
        Scenario Try(string figure, double value, double? se, double? sp) =>
            new(figure, value, Array.ConvertAll(results, result => Usable(result.Under(se, sp))));
        Scenario[] bySensitivity =
        [
            .. Sensitivities()
                .Where(value => value + specificity.Value > 1.02)
                .Select(value => Try("Sensitivity", value, value, null)),
        ];
        Scenario[] bySpecificity =
        [
            .. Specificities()
                .Where(value => value + sensitivity.Value > 1.02)
                .Select(value => Try("Specificity", value, null, value)),
        ];
        object?[] RowOf(string name, IEnumerable<Estimate> estimates) => [name, .. estimates.Select(Cell)];

        page.Heading("If the test's accuracy is different");
        page.Paragraph(
            $"{explanation} A lower sensitivity means that more cases were missed, "
                + "and a lower specificity that more of the positives were false."
        );
        page.Figures(
            new[] { bySensitivity, bySpecificity }
                .Where(scenarios => scenarios.Length > 1)
                .Select(scenarios =>
                    (
                        Chart(scenarios, results),
                        $"{Quantity} by the {scenarios[0].Figure.ToLowerInvariant()} that is assumed."
                    )
                )
        );
        page.Table(
            Column.AfterLabels(
                [
                    "if",
                    .. results.Select(result =>
                        Scale == RateScale.Percent ? result.Name : $"{result.Name}, {Scale.Unit}"
                    ),
                ],
                []
            ),
            [
                RowOf("As stated", results.Select(result => result.Stated)),
                .. bySensitivity
                    .Concat(bySpecificity)
                    .Select(each => RowOf(Text.Of($"{each.Figure} {100 * each.Value:G5}%"), each.Results)),
            ]
        );
    }

    /// <summary>Some values, with the ends of the stated 95% range if they lie beyond.</summary>
    private static IEnumerable<double> Around(Proportion stated, double[] values, int digits)
    {
        double End(double below) => double.Lerp(stated.Low, stated.High, BetaFit.Quantile(stated.A, stated.B, below));
        double[] ends = stated.IsExact ? [] : [End(0.025), End(0.975)];
        return values
            .Concat(ends.Where(end => end < values.Min() || end > values.Max()))
            .Select(value => Math.Min(Math.Round(value, digits), 1))
            .Where(value => value > 0)
            .Distinct()
            .Order();
    }

    private IEnumerable<double> Sensitivities() =>
        Around(
            sensitivity,
            Array.ConvertAll<double, double>([-0.1, -0.05, 0, 0.05, 0.1], step => sensitivity.Value + step),
            digits: 2
        );

    /// <summary>It is the false-positive rate that matters, so the steps are multiples of that.</summary>
    private IEnumerable<double> Specificities()
    {
        double rate = 1 - specificity.Value;
        double[] rates = rate switch
        {
            < 0.0001 => [0, 0.001, 0.002, 0.005, 0.01],
            < 0.05 => [0, rate / 2, rate, 2 * rate, 3 * rate],
            _ => [rate - 0.05, rate - 0.025, rate, rate + 0.025, rate + 0.05],
        };
        return Around(
            specificity,
            Array.ConvertAll(rates, each => 1 - each),
            digits: rate < 0.002 ? 5 : (rate < 0.01 ? 4 : 3)
        );
    }

    private string Cell(Estimate result)
    {
        string limits = double.IsNaN(result.Lower)
            ? ""
            : $" ({Scale.Figure(result.Lower)} to {Scale.Figure(result.Upper)})";
        return double.IsNaN(result.Value)
            ? (result.Status == Status.NoData ? "needs a run of its own" : "ruled out by the data")
            : $"{Scale.Figure(result.Value)}{limits}{(result.Status == Status.Ok ? "" : $", {Text.Name(result.Status)}")}";
    }

    private PlotModel Chart(Scenario[] scenarios, Rescorable[] results)
    {
        Axis up = Charts.Share(Quantity, Scale);
        up.Minimum = scenarios.All(each => Array.TrueForAll(each.Results, result => !(result.Value < 0)))
            ? 0
            : double.NaN;
        up.MaximumPadding = 0.05;
        PlotModel chart = Charts.Create(Charts.Share(scenarios[0].Figure), up);
        chart.Band(
            scenarios.Select(each => (each.Value, each.Results[0].Lower, each.Results[0].Value, each.Results[0].Upper)),
            results.Length > 1 ? Charts.Clean(results[0].Name, 18) : null
        );
        foreach ((int place, Rescorable result) in results.Index().Skip(1))
        {
            chart.Line(
                scenarios.Select(each => (each.Value, each.Results[place].Value)),
                Charts.Clean(result.Name, 18),
                place == 1 ? Charts.Orange : Charts.Grey
            );
        }

        return chart;
    }

    private sealed record Scenario(string Figure, double Value, Estimate[] Results);
}
