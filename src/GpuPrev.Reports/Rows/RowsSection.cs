using OxyPlot;

namespace GpuPrev.Reports;

/// <summary>The part of a page that shows each row's result, and the totals.</summary>
internal static class RowsSection
{
    private const int MostNamed = 50;
    private const int NamedAmongMany = 15;
    private const int MostStrokes = 500;

    public static void Add(Page page, ShownRows shown, double level, MapSection? map)
    {
        ShownRow[] rows = [.. shown.All];
        Introduce(page, shown, rows.Length, level);
        ShownRow[][] methods = shown.ByMethod;
        foreach ((int number, ShownRow[] ofMethod) in methods.Index())
        {
            string name = EstimateMethods.NameOf(ofMethod[0].Result.Method);
            string intervals = $"{Page.Interval(level, shown.Side)}{(methods.Length > 1 ? $", by {name}" : "")}";
            if (number == 0)
            {
                Draw(page, shown, ofMethod, intervals);
            }
            else
            {
                page.Fold($"The same by {name}", isOpen: false, () => Draw(page, shown, ofMethod, intervals));
            }
        }

        map?.Add(page, shown, level);
    }

    public static void AddTable(Page page, ShownRows shown)
    {
        ShownRow[] rows = [.. shown.All];

        IEnumerable<double> reaches = rows.Where(row => row.IsScored)
            .Select(row => double.MaxNumber(row.Result.Upper, row.Apparent));
        double widest = reaches.DefaultIfEmpty().Max() + 1e-300;
        Column[] columns =
        [
            .. Column.List("name: positive tested method: apparent% true% lower% upper%"),
            new("", ColumnKind.Text),
            .. Column.List("prob_free% prob_above% status: note:"),
        ];
        page.Heading("Every row");
        page.Table(shown.Scale.ApplyTo(columns), Array.ConvertAll(rows, row => CellsOf(row, widest)), row =>
            rows[row].IsFlagged
        );
    }

    public static void AddTotals(Page page, IEnumerable<(string Prefix, Total Total)> totals)
    {
        static object?[] CellsOf(string prefix, Total total) =>
            [
                prefix + (total.Stratum ?? "Overall"),
                total.Groups,
                total.Weight,
                .. Figures(total.Estimate),
                Text.Name(total.Estimate.Status),
                total.Estimate.Note,
            ];
        object?[][] rows = [.. totals.Select(each => CellsOf(each.Prefix, each.Total))];
        if (rows.Length > 0)
        {
            page.Heading("Weighted totals");
            page.Table(Column.List("total: groups weight method: apparent% true% lower% upper% status: note:"), rows);
        }
    }

    private static object?[] Figures(Estimate result) =>
        [Text.Name(result.Method), result.Apparent, result.Value, result.Lower, result.Upper];

    private static object?[] CellsOf(ShownRow row, double widest)
    {
        Estimate result = row.Result;
        object?[] counts = row.Survey.Tested == 0 ? [null, null] : [row.Survey.Positive, row.Survey.Tested];
        Page.Bar? bar = row.IsScored
            ? new(result.Lower / widest, result.Upper / widest, result.Value / widest, row.Apparent / widest)
            : null;
        double? free = result.Posterior?.ProbabilityZero is > 0 and var zero ? zero : null;
        return
        [
            row.Name,
            .. counts,
            .. Figures(result),
            bar,
            free,
            result.Posterior?.ProbabilityAbove,
            Text.Name(result.Status),
            result.Note,
        ];
    }

    private static void Introduce(Page page, ShownRows shown, int kept, double level)
    {
        string count = shown.RowCount == 1 ? "" : Text.Of($"There are {shown.RowCount:N0} rows. ");
        page.Paragraph(
            $"{count}The apparent prevalence is the share that tested positive. "
                + "The true prevalence corrects that for the test's errors, "
                + $"and has a {Page.Interval(level, shown.Side)}."
        );
        if (shown.Flagged.Count > 0)
        {
            static string FlagOf(Status status) => status == Status.Ok ? "with a caution" : Text.Name(status);
            IEnumerable<string> flags = shown
                .Flagged.CountBy(row => row.Result.Status)
                .Select(each => $"{each.Value} {FlagOf(each.Key)}");
            page.Paragraph(
                $"Flagged results: {string.Join(", ", flags)}. They come first in the table, each with its reason.",
                isCaution: true
            );
        }

        if (kept < shown.ResultCount)
        {
            page.Paragraph(
                Text.Of(
                    $"This page holds {kept:N0} of the {shown.ResultCount:N0} results. The output table has them all."
                ),
                isCaution: true
            );
        }
    }

    private static void Draw(Page page, ShownRows shown, ShownRow[] rows, string intervals)
    {
        ShownRow[] ranked = [.. rows.Where(row => row.IsScored).OrderByDescending(row => row.Result.Value)];
        if (ranked.Length == 0)
        {
            return;
        }

        if (Trends.Find(shown, rows) is { } trends)
        {
            trends.Draw(page, intervals);
            return;
        }

        bool areMany = ranked.Length > MostNamed;
        if (areMany)
        {
            string strokes =
                ranked.Length > MostStrokes ? " Each stroke spans the intervals of neighbouring rows." : "";
            page.Figure(
                Ranked(ranked, shown.Scale),
                Text.Of(
                    $"All {ranked.Length:N0} true prevalences, highest first, each with its {intervals}.{strokes} The table below names them."
                )
            );
        }

        ShownRow[] named = areMany ? ranked[..NamedAmongMany] : ranked;
        string which = areMany ? $"The {named.Length} highest, each" : "The true prevalence,";
        string marks = Array.Exists(named, row => row.IsFlagged) ? " A name with ! has a note in the table." : "";
        page.Figure(Forest(named, shown.Scale), $"{which} with its {intervals}.{marks}", 100 + (20 * named.Length));
    }

    private static PlotModel Forest(ShownRow[] rows, RateScale scale)
    {
        IEnumerable<string> names = rows.Select(row => (row.IsFlagged ? "! " : "") + row.Name);
        (Estimate Result, double Place)[] results = [.. rows.Select((row, place) => (row.Result, (double)place))];
        return Charts
            .Create(Charts.Share("Prevalence", scale), Charts.Names(names))
            .Strokes(results.Select(each => (each.Result.Lower, each.Result.Upper, each.Place)), Charts.Blue, 2)
            .Dots(
                rows.Select((row, place) => (row.Apparent, (double)place)),
                "tested positive",
                Charts.Orange,
                isHollow: true
            )
            .Dots(results.Select(each => (each.Result.Value, each.Place)), "true, with its interval", Charts.Blue);
    }

    private static PlotModel Ranked(ShownRow[] rows, RateScale scale)
    {
        int size = (rows.Length + MostStrokes - 1) / MostStrokes;
        Run[] runs =
        [
            .. rows.Chunk(size).Select((some, run) => new Run((run * size) + ((some.Length + 1) / 2.0), some)),
        ];
        return Charts
            .Create(Charts.Number("Rank"), Charts.Share("Prevalence", scale))
            .Line(
                runs.SelectMany(run => run.Stroke),
                "intervals",
                OxyColor.Parse("#a9c5e6"),
                Math.Min(850.0 / runs.Length, 3)
            )
            .Dots(runs.Select(run => run.Apparent), "tested positive", Charts.Orange, size: 1.5)
            .Line(runs.Select(run => run.True), "true", Charts.Blue);
    }

    /// <summary>Neighbouring rows that are drawn as one.</summary>
    private sealed record Run(double Rank, ShownRow[] Rows)
    {
        public (double, double)[] Stroke =>
            [
                (Rank, Rows.Min(row => row.Result.Lower)),
                (Rank, Rows.Max(row => row.Result.Upper)),
                (double.NaN, double.NaN),
            ];

        public (double, double) Apparent => (Rank, Rows.Average(row => row.Apparent));

        public (double, double) True => (Rank, Rows.Average(row => row.Result.Value));
    }
}
