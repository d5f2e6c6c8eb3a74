using GpuPrev.Tables.Reading;

namespace GpuPrev.Reports;

/// <summary>
/// The part of a page that maps the estimates, and beside them the lower and upper limits on the same scale.
/// </summary>
/// <param name="areas">The map's.</param>
/// <param name="property">The name of their key.</param>
/// <param name="terminal">Is told what did not match.</param>
internal sealed class MapSection(Area[] areas, string property, Terminal terminal)
{
    private const int MostMaps = 4;
    private const int MostNamed = 300;
    private const string NoResult = "#e3e5e8";

    private readonly HashSet<string> _keys = [.. areas.Select(area => KeyOf(area.Key)).Where(key => key.Length > 0)];

    /// <param name="page">The page.</param>
    /// <param name="shown">Its rows.</param>
    /// <param name="level">That of their intervals.</param>
    public void Add(Page page, ShownRows shown, double level)
    {
        ShownRow[] rows = shown.OfFirstMethod;
        page.Heading("The map");
        if (ColumnOf(page, shown, rows) is not { } label)
        {
            return;
        }

        page.Paragraph($"The areas are matched by the table's column '{shown.Headings[label]}'.");
        string AreaOf(ShownRow row) => KeyOf(row.Labels[label]);
        ShownRow[] matched = Array.FindAll(rows, row => _keys.Contains(AreaOf(row)));
        HashSet<string> unclear = SharedNames(page, [.. matched.Select(AreaOf)]);
        if (Parts(page, shown, Array.FindAll(matched, row => !unclear.Contains(AreaOf(row))), AreaOf) is [_, ..] parts)
        {
            Draw(page, parts, AreaOf, shown, Page.Interval(level, shown.Side));
        }

        HashSet<string> named = [.. rows.Select(AreaOf)];
        Unmatched(
            page,
            $"in the column '{shown.Headings[label]}' but not on the map",
            rows.Except(matched).Select(row => row.Labels[label])
        );
        Unmatched(
            page,
            "on the map but not in the table",
            areas.Select(area => area.Key).Where(key => !named.Contains(KeyOf(key)))
        );
    }

    /// <summary>A spreadsheet drops a code's leading zeros, so they do not count.</summary>
    private static string KeyOf(string name) =>
        Spelling.Key(name) is var key && key.Length > 1 && key.All(char.IsAsciiDigit)
            ? key.TrimStart('0').PadLeft(1, '0')
            : key;

    /// <summary>
    /// The keys, among those that the table has, that each name several places. It says which they are.
    /// </summary>
    private HashSet<string> SharedNames(Page page, HashSet<string> inTable)
    {
        IGrouping<string, Area>[] shared =
        [
            .. Namesakes
                .Among([.. areas.GroupBy(area => KeyOf(area.Key))])
                .Where(features => inTable.Contains(features.Key)),
        ];
        if (shared.Length > 0)
        {
            string[] names = Array.ConvertAll(shared, features =>
                $"{Wording.Quoted(features.First().Key)} ({features.Count()} places)"
            );
            Caution(
                page,
                $"not coloured, since the map has several places of one name: {Text.Some(names, MostNamed)}; "
                    + $"choose a {Setting("map-key")} that tells them apart, such as a code"
            );
        }

        return [.. shared.Select(features => features.Key)];
    }

    /// <summary>
    /// The label that matches most areas. Of several, one named as the property wins, and one that numbers the rows
    /// loses.
    /// </summary>
    private int? ColumnOf(Page page, ShownRows shown, ShownRow[] rows)
    {
        (int Matches, bool, bool) Merit(int label) =>
            (
                rows.Select(row => row.Labels[label]).Distinct().Select(KeyOf).Distinct().Count(_keys.Contains),
                ColumnNames.Key(shown.Headings[label]) == ColumnNames.Key(property),
                !rows.Index().All(each => each.Item.Labels[label] == Text.Of($"{each.Index + 1}"))
            );

        int[] best =
        [
            .. Enumerable
                .Range(0, shown.Headings.Count)
                .GroupBy(Merit)
                .Where(alike => alike.Key.Matches > 0)
                .MaxBy(alike => alike.Key)
                ?? Enumerable.Empty<int>(),
        ];
        if (
            best is [var first, ..]
            && best.All(other => rows.All(row => KeyOf(row.Labels[other]) == KeyOf(row.Labels[first])))
        )
        {
            return first;
        }

        Caution(
            page,
            best.Length == 0
                ? Message.Of(
                    $"no map is drawn: no column holds the map's names, "
                        + $"which are such as {Wording.Quoted(areas.Select(area => area.Key))}; check {Setting("map-key")}, "
                        + $"and that there is a row for each area"
                )
                : $"no map is drawn: the columns {Wording.Quoted(best.Select(label => shown.Headings[label]))} "
                    + $"match it equally; name the right one '{property}'"
        );
        return null;
    }

    /// <summary>
    /// Where an area has several rows: those of the latest time, and a map for each of the first other labels.
    /// </summary>
    private (string Name, ShownRow[] Rows)[] Parts(
        Page page,
        ShownRows shown,
        ShownRow[] rows,
        Func<ShownRow, string> areaOf
    )
    {
        string when = "";
        if (rows.DistinctBy(areaOf).Count() < rows.Length && TimeLabels.Find(shown, rows) is { } times)
        {
            double latest = rows.Select(times.PlaceOf).Max();
            ShownRow[] all = rows;
            rows = Array.FindAll(rows, row => times.PlaceOf(row) == latest);
            if (all.ExceptBy(rows.Select(areaOf), areaOf).Select(row => row.Name).ToArray() is [_, ..] earlier)
            {
                page.Paragraph(
                    $"Not coloured, since they have no row at {times.Last}: {Text.Some(earlier, MostNamed)}.",
                    isCaution: true
                );
            }

            when = rows.Length == 0 ? "" : $"{times.Title} {times.TextOf(rows[0])}, {times.Last}";
        }

        if (!Array.Exists(rows, row => row.IsScored) || Facets.Find(rows, areaOf) is not { } labels)
        {
            Caution(page, $"no map is drawn: it needs one result for each area, which {Setting("by")} can give");
            return [];
        }

        (string Name, ShownRow[] Rows)[] parts = Facets.Split(shown, rows, labels);
        if (parts.Length > MostMaps)
        {
            page.Paragraph($"Each area has {parts.Length} rows, of which {MostMaps} are mapped.");
        }

        return
        [
            .. parts
                .Take(MostMaps)
                .Select(part =>
                    (string.Join(", ", new[] { part.Name, when }.Where(name => name.Length > 0)), part.Rows)
                ),
        ];
    }

    private void Draw(
        Page page,
        (string Name, ShownRow[] Rows)[] parts,
        Func<ShownRow, string> areaOf,
        ShownRows shown,
        string interval
    )
    {
        RateScale scale = shown.Scale;
        Estimate[] results =
        [
            .. parts.SelectMany(part => part.Rows).Where(row => row.IsScored).Select(row => row.Result),
        ];
        var classes = new ColourClasses(
            results
                .SelectMany(result => (double[])[result.Lower, result.Value, result.Value, result.Upper])
                .DefaultIfEmpty()
        );
        var outlines = new Outlines(areas);
        page.Shapes(outlines.Paths);
        foreach ((string name, ShownRow[] rows) in parts)
        {
            Dictionary<string, ShownRow> byArea = rows.Where(row => row.IsScored).ToDictionary(areaOf);
            Page.Patch PatchOf(Area area, Func<Estimate, double> figure) =>
                byArea.GetValueOrDefault(KeyOf(area.Key)) is { } row
                    ? new(
                        classes.ColourOf(figure(row.Result)),
                        $"{row.Name}: {Opening.Describe(row.Result, interval, scale)}",
                        IsFlagged: row.Result.Status != Status.Ok
                    )
                    : new(NoResult, $"{area.Key}: no result", IsFlagged: false);
            (Page.Patch[], string) MapOf(Func<Estimate, double> figure, string caption) =>
                (Array.ConvertAll(areas, area => PatchOf(area, figure)), caption);

            if (name.Length > 0)
            {
                page.Heading(name, 3);
            }

            string flags = byArea.Values.Any(row => row.Result.Status != Status.Ok)
                ? " A dashed orange edge marks a flagged result."
                : "";
            page.Legend([.. classes.Legend(scale), (NoResult, "no result")]);
            page.Maps(
                outlines,
                MapOf(
                    result => result.Value,
                    $"The estimated true prevalence. Point at an area for its figures.{flags}"
                )
            );
            page.Maps(
                outlines,
                MapOf(result => result.Lower, $"It could be this low: the lower limit of the {interval}."),
                MapOf(
                    result => result.Upper,
                    "It could be this high: the upper limit. Where the two maps differ much, little is known."
                )
            );
            if (shown.Threshold is { } threshold)
            {
                DrawExceedance(page, outlines, byArea, scale.Phrase(threshold));
            }
        }
    }

    private void DrawExceedance(Page page, Outlines outlines, Dictionary<string, ShownRow> byArea, string threshold)
    {
        Page.Patch PatchOf(Area area) =>
            byArea.GetValueOrDefault(KeyOf(area.Key)) is { Result.Posterior.ProbabilityAbove: >= 0 and var chance } row
                ? new(
                    ChanceClasses.ColourOf(chance),
                    Text.Of($"{row.Name}: a chance of {100 * chance:0}% that it exceeds {threshold}"),
                    IsFlagged: row.Result.Status != Status.Ok
                )
                : new(NoResult, $"{area.Key}: no result", IsFlagged: false);

        page.Legend([.. ChanceClasses.Legend, (NoResult, "no result")]);
        page.Maps(
            outlines,
            (Array.ConvertAll(areas, PatchOf), $"The chance that the true prevalence exceeds {threshold}.")
        );
    }

    private void Unmatched(Page page, string where, IEnumerable<string> names)
    {
        if (names.Distinct().Select(name => name.Length == 0 ? "(no name)" : name).ToArray() is [_, ..] all)
        {
            page.Paragraph($"Not matched, {where}: {Text.Some(all, MostNamed)}.", isCaution: true);
            terminal.Tell(
                NoticeCode.MapMismatch,
                $"{Wording.Counted(all.Length, "area")} {where}: {Text.Some(all, 10)}",
                ("areas", all.Length)
            );
        }
    }

    private void Caution(Page page, Message message)
    {
        page.Warnings([message.ToString()]);
        terminal.Tell(NoticeCode.MapMismatch, message);
    }
}
