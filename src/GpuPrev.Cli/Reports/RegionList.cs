using GpuPrev.Cli.Estimating;
using GpuPrev.Cli.Input;
using GpuPrev.Cli.Output;
using OxyPlot;

namespace GpuPrev.Cli.Reports;

internal sealed record Region(string Name, Survey Survey, Estimate Result)
{
    public bool IsFlagged => Result.Status != Status.Ok || Result.Note is not null;

    public bool IsScored => double.IsFinite(Result.Value);
}

/// <summary>The rows that a report shows. It keeps a bounded number, flagged ones apart, so that memory stays flat.</summary>
internal sealed class RegionList(SurveyTable table)
{
    private const int MostKept = 70_000;
    private const int MostNamed = 50;
    private const int MostStrokes = 500;

    private readonly int _label = table.LabelColumn();
    private readonly List<Region> _flagged = [];
    private readonly List<Region> _plain = [];
    private long _rows;
    private long _results;

    /// <summary>The worst first.</summary>
    public IEnumerable<Region> All => _flagged.OrderByDescending(region => region.Result.Status).Concat(_plain);

    public string NameOf(RowChunk rows, int row) => _label >= 0 && rows[row, _label].Trim() is { IsEmpty: false } name ? name.ToString() : $"line {rows.Line(row)}";

    public void Add(RowChunk rows, int row, in Survey survey, ReadOnlySpan<Estimate> results, string prefix = "")
    {
        (_rows, _results) = (_rows + 1, _results + results.Length);
        foreach (Estimate result in results)
        {
            var region = new Region(prefix + NameOf(rows, row), survey, result);
            List<Region> list = region.IsFlagged ? _flagged : _plain;
            list.AddRange(list.Count < MostKept ? [region] : (ReadOnlySpan<Region>)[]);
        }
    }

    public void Describe(Page page, double level)
    {
        Region[] regions = [.. All];
        IEnumerable<string> flags = _flagged.GroupBy(region => region.Result.Status).Select(status => $"{status.Count()} {(status.Key == Status.Ok ? "with a caution" : ResultColumns.Name(status.Key))}");
        page.Paragraph(Text.Of($"{_rows:N0} row{(_rows == 1 ? "" : "s")}. Apparent prevalence is the share that tested positive; true prevalence corrects it for the test's errors, and has a {Page.Level(level)} interval."));
        if (_flagged.Count > 0)
        {
            page.Paragraph($"Flagged results: {string.Join(", ", flags)}. They come first in the table, each with its reason.", isCaution: true);
        }

        if (regions.Length < _results)
        {
            page.Paragraph(Text.Of($"This page holds {regions.Length:N0} of the {_results:N0} results. The output table has them all."), isCaution: true);
        }

        foreach (IGrouping<Method, Region> method in regions.Where(region => region.IsScored).GroupBy(region => region.Result.Method).OrderByDescending(method => method.Key))
        {
            Region[] ranked = [.. method.OrderByDescending(region => region.Result.Value)];
            string name = ResultColumns.Name(method.Key);
            if (ranked.Length > MostNamed)
            {
                page.Figure(Ranked(ranked), Text.Of($"All {ranked.Length:N0} rows by {name}, highest first.{(ranked.Length > MostStrokes ? " Each stroke spans the intervals of neighbouring rows." : "")} The table below names each."));
            }

            Region[] named = ranked.Length > MostNamed ? ranked[..15] : ranked;
            page.Figure(Forest(named), $"{(named.Length < ranked.Length ? $"The {named.Length} highest" : "Each row")} by {name}.", 100 + (20 * named.Length));
        }

        double widest = regions.Where(region => region.IsScored).Select(region => Math.Max(region.Result.Upper, region.Result.Apparent)).DefaultIfEmpty().Max() + 1e-300;
        page.Heading("Every row");
        page.Table(
            [.. Column.List("name: positive tested method: apparent% true% lower% upper%"), new("", ColumnKind.Text), .. Column.List("prob_free% prob_above% status: note:")],
            [.. regions.Select(object?[] (region) =>
            {
                Estimate result = region.Result;
                return
                [
                    region.Name, region.Survey.Tested == 0 ? null : region.Survey.Positive, region.Survey.Tested == 0 ? null : region.Survey.Tested, ResultColumns.Name(result.Method),
                    result.Apparent, result.Value, result.Lower, result.Upper,
                    region.IsScored ? new Page.Bar(result.Lower / widest, result.Upper / widest, result.Value / widest, result.Apparent / widest) : null,
                    result.Posterior?.ProbabilityZero is > 0 and var zero ? zero : null, result.Posterior?.ProbabilityAbove, ResultColumns.Name(result.Status), result.Note,
                ];
            })],
            row => regions[row].IsFlagged);
    }

    public static void DescribeTotals(Page page, IEnumerable<(string Prefix, Total Total)> totals)
    {
        List<object?[]> rows = [.. totals.Select(object?[] (each) =>
        [
            each.Prefix + (each.Total.Stratum ?? "Overall"), each.Total.Groups, each.Total.Weight, ResultColumns.Name(each.Total.Estimate.Method), each.Total.Estimate.Apparent,
            each.Total.Estimate.Value, each.Total.Estimate.Lower, each.Total.Estimate.Upper, ResultColumns.Name(each.Total.Estimate.Status), each.Total.Estimate.Note,
        ])];
        if (rows.Count > 0)
        {
            page.Heading("Weighted totals");
            page.Table(Column.List("total: groups weight method: apparent% true% lower% upper% status: note:"), rows);
        }
    }

    private static PlotModel Forest(Region[] regions) => Charts.Create(Charts.Share("Prevalence"), Charts.Names(regions.Select(region => (region.IsFlagged ? "! " : "") + region.Name)))
        .Strokes(regions.Select((region, row) => (region.Result.Lower, region.Result.Upper, (double)row)), Charts.Blue, 2)
        .Dots(regions.Select((region, row) => (region.Result.Apparent, (double)row)), "apparent", Charts.Orange, isHollow: true)
        .Dots(regions.Select((region, row) => (region.Result.Value, (double)row)), "true, with its interval", Charts.Blue);

    private static PlotModel Ranked(Region[] regions)
    {
        int size = (regions.Length + MostStrokes - 1) / MostStrokes;
        (double Rank, Estimate[] Results)[] runs = [.. regions.Select(region => region.Result).Chunk(size).Select((results, run) => ((run * size) + ((results.Length + 1) / 2.0), results))];
        return Charts.Create(Charts.Number("Rank"), Charts.Share("Prevalence"))
            .Line(
                runs.SelectMany(run => new[] { (run.Rank, run.Results.Min(result => result.Lower)), (run.Rank, run.Results.Max(result => result.Upper)), (double.NaN, double.NaN) }),
                "intervals",
                OxyColor.Parse("#a9c5e6"),
                Math.Min(850.0 / runs.Length, 3))
            .Dots(runs.Select(run => (run.Rank, run.Results.Average(result => result.Apparent))), "apparent", Charts.Orange, size: 1.5)
            .Line(runs.Select(run => (run.Rank, run.Results.Average(result => result.Value))), "true", Charts.Blue);
    }
}
