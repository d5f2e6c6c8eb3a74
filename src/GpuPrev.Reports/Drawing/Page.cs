using System.Net;
using System.Security.Cryptography;
using System.Text;
using GpuPrev.Tables.Reading;
using OxyPlot;

namespace GpuPrev.Reports;

/// <summary>
/// One self-contained HTML page. All text enters through here and is escaped, and the page's policy lets only its own
/// script run.
/// </summary>
internal sealed partial class Page(string title)
{
    private const int FirstRows = 100;

    private static readonly Dictionary<string, string> PlainHeadings = new()
    {
        ["prob_free"] = "chance of none",
        ["prob_zero"] = "chance of none",
        ["prob_above"] = "chance above threshold",
        ["prob_below"] = "chance below threshold",
        ["prob_greater"] = "chance greater",
        ["or_lower"] = "its lower",
        ["or_upper"] = "its upper",
        ["rhat"] = "R-hat",
        ["ess"] = "effective draws",
    };

    private readonly StringBuilder _body = new();
    private int _figures;

    /// <summary>What a browser's policy must allow for the page's script to run.</summary>
    public static string ScriptSource =>
        $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(Resource("report.js"))))}'";

    public static string Percent(double share) => NumberText.Readable(share, ColumnKind.Share);

    public static string Level(double level) => Text.Of($"{100 * level:G8}%");

    public static string Interval(double level, Side side = Side.Both) =>
        $"{(side == Side.Both ? "" : "one-sided ")}{Level(level)} interval";

    public static string KindOf(CredibleInterval interval) =>
        interval == CredibleInterval.Hdi ? "shortest" : "equal-tailed";

    /// <summary>A sentence for the methods, if samples were pooled.</summary>
    public static string EqualPools(int? size) =>
        size > 1
            ? $"Samples were tested in pools of {size}; the apparent prevalence is of pools, and the results are for individuals. "
            : "";

    public void Heading(string text, int depth = 2) => _body.Append(null, $"<h{depth}>{Escape(text)}</h{depth}>\n");

    public void Paragraph(string text, bool isCaution = false) =>
        _body.Append(null, $"<p{(isCaution ? " class=\"caution\"" : "")}>{Escape(text)}</p>\n");

    /// <summary>The page's first words: what was found, and then what was assumed.</summary>
    public void Open(string finding, string assumed)
    {
        _body.Append(null, $"<p class=\"finding\">{Escape(finding)}</p>\n");
        Paragraph(assumed);
    }

    /// <summary>A part that the reader opens, unless it is open already.</summary>
    public void Fold(string summary, bool isOpen, Action addContent)
    {
        _body.Append(null, $"<details{(isOpen ? " open" : "")}><summary>{Escape(summary)}</summary>\n");
        addContent();
        _body.Append("</details>\n");
    }

    public void Warnings(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            Paragraph($"Warning: {warning}.", isCaution: true);
        }
    }

    public void Preformatted(string text) => _body.Append(null, $"<pre>{Escape(text)}</pre>\n");

    public void Figure(PlotModel chart, string caption, int height = 340) => Add(chart, caption, height, isHalf: false);

    /// <summary>Half-width figures, two to a line.</summary>
    public void Figures(IEnumerable<(PlotModel Chart, string Caption)> figures, int height = 270)
    {
        _body.Append("<div class=\"figures\">\n");
        foreach ((PlotModel chart, string caption) in figures)
        {
            Add(chart, caption, height, isHalf: true);
        }

        _body.Append("</div>\n");
    }

    /// <summary>
    /// A sortable table without its empty columns. A cell is a string, a number, a <see cref="Bar"/> or null.
    /// </summary>
    public void Table(Column[] columns, IReadOnlyList<object?[]> rows, Func<int, bool>? isFlagged = null)
    {
        int[] shown =
        [
            .. Enumerable
                .Range(0, columns.Length)
                .Where(column => rows.Any(row => row[column] is not (null or "" or double.NaN))),
        ];
        _body.Append("<div class=\"scroll\"><table><thead><tr>");
        foreach (int column in shown)
        {
            _body.Append(HeadingCell(columns[column]));
        }

        _body.Append("</tr></thead><tbody>\n");
        foreach ((int number, object?[] row) in rows.Index())
        {
            _body
                .Append("<tr")
                .Append(isFlagged?.Invoke(number) == true ? " class=\"flagged\"" : "")
                .Append(number < FirstRows ? ">" : " hidden>");
            Array.ForEach(shown, column => _body.Append(Cell(row[column], columns[column])));
            _body.Append("</tr>\n");
        }

        _body.Append("</tbody></table></div>\n");
    }

    public string Finish(string methods, Provenance provenance)
    {
        AddFlow(provenance.Terminal.Flow);
        Heading("Methods");
        Paragraph(PreparationMethods.Of(provenance.Terminal) + methods);
        Heading("To reproduce this");
        IEnumerable<(string Name, string Value)> lines = provenance.Lines;
        IEnumerable<string> entries = lines.Select(line =>
            $"<dt>{Escape(line.Name)}</dt><dd>{Escape(line.Value)}</dd>"
        );
        _body.Append(null, $"<dl>{string.Concat(entries)}</dl>\n");
        string script = Resource("report.js");

        return $$"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src {{ScriptSource}}">
            <title>{{Escape(title)}}</title>
            <style>{{Resource("report.css")}}</style>
            <noscript><style>tr[hidden] { display: table-row; }</style></noscript>
            </head>
            <body>
            <h1>{{Escape(title)}}</h1>
            {{_body}}<script>{{script}}</script>
            </body>
            </html>

            """;
    }

    private static string Escape(string text) => WebUtility.HtmlEncode(Terminal.Printable(text));

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    private static string Cell(object? cell, Column column) =>
        cell switch
        {
            null or double.NaN => "<td></td>",
            string text => $"<td>{Escape(text)}</td>",
            Bar bar => $"<td><div class=\"bar\">{BarMarks(bar)}</div></td>",
            _ => NumberCell(Convert.ToDouble(cell, null), column),
        };

    private static string HeadingCell(Column column)
    {
        string attributes = column.IsComputed ? " class=\"number\"" : "";
        string words = column.IsComputed
            ? PlainHeadings.GetValueOrDefault(column.Name, column.Name.Replace('_', ' '))
            : column.Name;
        string name = column.Scale == RateScale.Percent ? words : $"{words}, {column.Scale.Unit}";
        string button = name == "" ? "" : $"<button>{Escape(name)}</button>";
        return $"<th{attributes}>{button}</th>";
    }

    private static string NumberCell(double number, Column column) =>
        Text.Of($"<td class=\"number\" data-value=\"{number:G9}\">{Escape(column.Readable(number))}</td>");

    private static string BarMarks(Bar bar)
    {
        static string Length(double share) => Text.Of($"{100 * share:0.#}%");
        string interval = $"<i style=\"left:{Length(bar.Lower)};width:{Length(bar.Upper - bar.Lower)}\"></i>";
        string hollow = double.IsNaN(bar.Hollow) ? "" : $"<u style=\"left:{Length(bar.Hollow)}\"></u>";
        return $"{interval}{hollow}<b style=\"left:{Length(bar.Solid)}\"></b>";
    }

    /// <summary>A table whose every row was analysed needs none.</summary>
    private void AddFlow(IReadOnlyList<FlowStep> flow)
    {
        if (flow is [var read, .., var analysed] && (flow.Count > 3 || read.Rows != analysed.Rows))
        {
            Heading("What became of the rows");
            Table(Column.List("rows step:"), [.. flow.Select(step => (object?[])[step.Rows, step.Words])]);
        }
    }

    private void Add(PlotModel chart, string caption, int height, bool isHalf) =>
        AddFigure(
            Svg.Of(chart, (isHalf ? 500 : 1000, height), Text.Of($"figure{++_figures}"), Escape(caption)),
            caption,
            isHalf
        );

    private void AddFigure(string svg, string caption, bool isHalf) =>
        _body.Append(
            null,
            $"<figure{(isHalf ? " class=\"half\"" : "")}>{svg}<figcaption>{Escape(caption)}</figcaption></figure>\n"
        );

    /// <summary>One line of a forest plot inside a table, as shares of its width.</summary>
    internal sealed record Bar(double Lower, double Upper, double Solid, double Hollow);
}
