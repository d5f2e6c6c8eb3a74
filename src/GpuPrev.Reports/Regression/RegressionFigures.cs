using GpuPrev.Regression;
using OxyPlot;

namespace GpuPrev.Reports;

/// <summary>The charts of a regression's page.</summary>
internal sealed class RegressionFigures(Page page, RegressionProblem problem, RegressionFit fit)
{
    private const int MostNamedEffects = 40;
    private const int MostDots = 3000;

    private string Interval => $"{Page.Level(problem.Options.Level)} interval";

    public void DrawEffects()
    {
        foreach (Term term in problem.RandomTerms)
        {
            (string Label, PosteriorSummary Effect)[] effects =
            [
                .. term.Labels.Zip(term.Names.Select(name => fit.Effects[name])),
            ];
            string column = term.Column;
            if (term.Timeline is { } times)
            {
                IEnumerable<(double, double, double, double)> band = effects.Select(
                    (each, time) => (times.Steps[time], each.Effect.Lower, each.Effect.Mean, each.Effect.Upper)
                );
                page.Figure(
                    Charts
                        .Create(
                            new TimeAxis(column, times.Steps.Zip(times.Labels), mostTicks: 8),
                            Charts.Number("Log odds")
                        )
                        .Band(band, null),
                    $"The walk over {column}, with its {Interval}.",
                    260
                );
            }
            else
            {
                DrawGroups(column, [.. effects.OrderByDescending(each => each.Effect.Mean)]);
            }
        }
    }

    public void DrawFit()
    {
        int stride = (problem.Cells.Length / MostDots) + 1;
        (double Expected, double Observed)[] cells =
        [
            .. fit
                .Expected.Zip(problem.Cells, (expected, cell) => (expected, (double)cell.Positive))
                .Where((_, cell) => cell % stride == 0),
        ];
        double[] counts = [.. Charts.Steps(0, cells.Max(cell => cell.Expected))];
        PlotModel chart = Charts
            .Create(Charts.Number("Fitted positives"), Charts.Number("Observed positives"))
            .Line(counts.Select(count => (count, count)), null, Charts.Grey)
            .Line(counts.Select(count => (count, count + (2 * Math.Sqrt(count)))), null, Charts.Grey, 1, LineStyle.Dash)
            .Line(
                counts.Select(count => (count, Math.Max(count - (2 * Math.Sqrt(count)), 0))),
                null,
                Charts.Grey,
                1,
                LineStyle.Dash
            )
            .Dots(cells, null, Charts.Blue, size: 2);
        page.Heading("Observed against fitted");
        page.Figure(
            chart,
            $"The positives of {(stride == 1 ? "each cell" : $"one cell in {stride}")}. If the model fits, "
                + "about 19 in 20 lie between the dashed lines."
        );
    }

    public void DrawChains() => ChainFigures.AddWorst(page, fit.Core, fit.Parameters);

    private void DrawGroups(string column, (string Label, PosteriorSummary Effect)[] ranked)
    {
        int count = Math.Min(ranked.Length, MostNamedEffects);
        (string Label, PosteriorSummary Effect)[] shown =
        [
            .. Enumerable
                .Range(0, count)
                .Select(place => ranked[(int)((long)place * (ranked.Length - 1) / (count - 1))]),
        ];
        PlotModel chart = Charts
            .Create(Charts.Number("Log odds"), Charts.Names(shown.Select(each => each.Label)))
            .Strokes(
                shown.Select((each, place) => (each.Effect.Lower, each.Effect.Upper, (double)place)),
                Charts.Blue,
                2
            )
            .Dots(shown.Select((each, place) => (each.Effect.Mean, (double)place)), null, Charts.Blue);
        string which = count < ranked.Length ? $"{count} values of {column}, evenly spaced by rank" : $"each {column}";
        page.Figure(chart, $"The effect of {which}, with its {Interval}.", 80 + (20 * count));
    }
}
