using GpuPrev.Regression;
using OxyPlot;

namespace GpuPrev.Reports;

/// <summary>The charts of a regression's page.</summary>
internal sealed class RegressionFigures(Page page, RegressionProblem problem, RegressionFit fit, RateScale scale)
{
    private const int MostNamedEffects = 40;
    private const int MostDots = 3000;

    private string Interval => $"{Page.Level(problem.Options.Level)} interval";

    public void DrawEffects()
    {
        foreach (RandomTerm term in problem.RandomTerms)
        {
            (string Label, PosteriorSummary Effect)[] effects =
            [
                .. term
                    .Labels.Select(label => label.Replace('\0', ':'))
                    .Zip(term.Names.Select(name => fit.Effects[name])),
            ];
            string column = term.Name;
            if (term is WalkTerm walk)
            {
                DrawWalks(walk, Array.ConvertAll(effects, each => each.Effect));
            }
            else
            {
                DrawGroups(column, [.. effects.OrderByDescending(each => each.Effect.Mean)]);
            }
        }
    }

    /// <summary>How far each row was drawn towards the rest, and how sure its rank is.</summary>
    public void DrawBorrowing(IEnumerable<string> names)
    {
        (string Name, RegressionRow Row)[] rows =
        [
            .. names
                .Zip(fit.Rows)
                .Where(each => each.Second.Rank is not null)
                .OrderBy(each => each.Second.Rank!.Value.Median)
                .Take(MostDots),
        ];
        (double Direct, double Smoothed)[] pairs =
        [
            .. rows.Select(each => (each.Row.Direct?.Value ?? double.NaN, each.Row.Estimate.Value))
                .Where(pair => pair.Item1 >= 0),
        ];
        if (rows.Length == 0)
        {
            return;
        }

        page.Heading("Direct and smoothed estimates, and ranks");
        if (pairs.Length > 1)
        {
            double[] ends = [0, pairs.Max(pair => Math.Max(pair.Direct, pair.Smoothed))];
            PlotModel chart = Charts
                .Create(Charts.Share("Direct", scale), Charts.Share("Smoothed", scale))
                .Line(ends.Select(end => (end, end)), null, Charts.Grey)
                .Dots(pairs, null, Charts.Blue, size: 2.5);
            page.Figure(
                chart,
                "Each row's estimate against that from its own sample alone. The farther from the line, the more it has borrowed."
            );
        }

        static object?[] CellsOf((string Name, RegressionRow Row) each) =>
            [
                each.Name,
                each.Row.Estimate.Value,
                each.Row.Direct?.Value,
                each.Row.Direct?.Lower,
                each.Row.Direct?.Upper,
                each.Row.Rank?.Median,
                each.Row.Rank?.Lower,
                each.Row.Rank?.Upper,
            ];

        page.Paragraph(
            $"Rank 1 has the highest prevalence. Where two ranks' {Interval}s overlap much, the data do not put the rows in order."
        );
        page.Table(
            scale.ApplyTo(Column.List("name: true% direct% direct_lower% direct_upper% rank rank_lower rank_upper")),
            Array.ConvertAll(rows, CellsOf)
        );
    }

    public void DrawFit()
    {
        int stride = (problem.Cells.Length / MostDots) + 1;
        (double Expected, double Observed)[] cells =
        [
            .. fit
                .Expected.Zip(problem.Cells, (expected, cell) => (expected, cell.Positive))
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

    private void DrawWalks(WalkTerm walk, PosteriorSummary[] effects)
    {
        (double[] steps, string time) = (walk.Timeline.Steps, walk.Columns[0]);
        PlotModel chart = Charts.Create(
            new TimeAxis(time, steps.Zip(walk.Timeline.Labels), mostTicks: 8),
            Charts.Number("Log odds")
        );
        if (!walk.IsGrouped)
        {
            chart.Band(steps.Zip(effects, (step, effect) => (step, effect.Lower, effect.Mean, effect.Upper)), null);
            page.Figure(chart, $"The walk over {time}, with its {Interval}.", 260);
            return;
        }

        foreach (PosteriorSummary[] own in effects.Chunk(steps.Length).Take(MostNamedEffects))
        {
            chart.Line(steps.Zip(own, (step, effect) => (step, effect.Mean)), null, Charts.Blue, 1);
        }

        string which = walk.Groups.Length > MostNamedEffects ? $"the first {MostNamedEffects} values of" : "each";
        page.Figure(chart, $"The mean walk over {time} of {which} {walk.Columns[1]}.", 260);
    }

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
