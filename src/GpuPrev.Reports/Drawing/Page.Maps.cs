namespace GpuPrev.Reports;

/// <summary>A page's maps. The outlines are written once, and each map colours them.</summary>
internal sealed partial class Page
{
    public void Shapes(string[] paths)
    {
        IEnumerable<string> shapes = paths.Select(
            (path, number) => Text.Of($"<path id=\"area{number}\" d=\"{path}\" vector-effect=\"non-scaling-stroke\"/>")
        );
        _body.Append(null, $"<svg class=\"shapes\" aria-hidden=\"true\"><defs>{string.Concat(shapes)}</defs></svg>\n");
    }

    public void Legend(IEnumerable<(string Colour, string Text)> entries)
    {
        IEnumerable<string> items = entries.Select(entry =>
            $"<li><i style=\"background:{entry.Colour}\"></i>{Escape(entry.Text)}</li>"
        );
        _body.Append(null, $"<ul class=\"legend\">{string.Concat(items)}</ul>\n");
    }

    /// <summary>
    /// One map across the page, or two side by side. Flagged areas come last, so that their edges show.
    /// </summary>
    public void Maps(Outlines outlines, params (Patch[] Patches, string Caption)[] maps)
    {
        static string Use((int Index, Patch Item) each)
        {
            string flag = each.Item.IsFlagged ? " class=\"flagged\"" : "";
            string title = $"<title>{Escape(each.Item.Title)}</title>";
            return Text.Of($"<use href=\"#area{each.Index}\" fill=\"{each.Item.Colour}\"{flag}>{title}</use>");
        }

        _body.Append("<div class=\"figures map\">\n");
        foreach ((Patch[] patches, string caption) in maps)
        {
            string uses = string.Concat(patches.Index().OrderBy(each => each.Item.IsFlagged).Select(Use));
            string names =
                maps.Length > 1
                    ? ""
                    : string.Concat(
                        outlines.Names.Select(name =>
                            Text.Of($"<text x=\"{name.X:0}\" y=\"{name.Y:0}\">{Escape(name.Text)}</text>")
                        )
                    );
            AddFigure(
                Svg.Frame(uses + names, Outlines.Width, outlines.Height, Escape(caption)),
                caption,
                isHalf: maps.Length > 1
            );
        }

        _body.Append("</div>\n");
    }

    /// <summary>How one of the shapes is shown.</summary>
    internal sealed record Patch(string Colour, string Title, bool IsFlagged);
}
