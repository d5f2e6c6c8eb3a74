using OxyPlot;

namespace GpuPrev.Reports;

/// <summary>Charts as SVG that can stand inside a page.</summary>
internal static class Svg
{
    /// <summary>
    /// OxyPlot gives a fixed size and numbers its clip paths from 1, so a view box and unique names are put in.
    /// </summary>
    /// <param name="chart">The chart.</param>
    /// <param name="size">In pixels.</param>
    /// <param name="name">Unique within its page.</param>
    /// <param name="label">For a screen reader, already escaped.</param>
    public static string Of(PlotModel chart, (int Width, int Height) size, string name, string label)
    {
        string svg = SvgExporter.ExportToString(
            chart,
            size.Width,
            size.Height,
            isDocument: false,
            new GenerousMeasure(size.Width, size.Height)
        );
        int start = svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1;
        string content = svg[start..svg.LastIndexOf("</svg>", StringComparison.Ordinal)]
            .Replace("id=\"clipPath", $"id=\"{name}-", StringComparison.Ordinal)
            .Replace("url(#clipPath", $"url(#{name}-", StringComparison.Ordinal);
        return Frame(content, size.Width, size.Height, label);
    }

    public static string Frame(string content, int width, int height, string label) =>
        Text.Of($"<svg viewBox=\"0 0 {width} {height}\" role=\"img\" aria-label=\"{label}\">{content}</svg>");

    /// <summary>The reader's fonts are unknown, so room is left for wide ones.</summary>
    private sealed class GenerousMeasure(int width, int height) : PdfRenderContext(width, height, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(((text?.Length ?? 0) * 0.58 * fontSize) + 8, 1.2 * fontSize);
    }
}
