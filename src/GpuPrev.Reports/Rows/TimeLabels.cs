using System.Globalization;
using System.Text.RegularExpressions;
using GpuPrev.Priors;
using GpuPrev.Regression;
using GpuPrev.Tables.Reading;

namespace GpuPrev.Reports;

/// <summary>The labels that say when each row was, and where that lies on an axis.</summary>
internal sealed partial class TimeLabels
{
    private const int FewestTimes = 3;

    private readonly Dictionary<string, double> _places;

    private TimeLabels(ShownRows shown, int[] labels, Dictionary<string, double> places)
    {
        Labels = labels;
        Title = string.Join(" and ", labels.Select(label => shown.Headings[label]));
        _places = places;
    }

    /// <summary>One label, or a year and a part of it.</summary>
    public int[] Labels { get; }

    public string Title { get; }

    public IEnumerable<(double Place, string Text)> Ticks => _places.Select(each => (each.Value, each.Key));

    /// <summary>Null if the rows are not of several times. Dates are preferred, and then whichever label has the most values.</summary>
    public static TimeLabels? Find(ShownRows shown, ShownRow[] rows)
    {
        string[] Texts(params int[] labels) => [.. rows.Select(row => TextOf(row, labels)).Distinct()];
        List<string> Words(int label) => ColumnNames.Split(shown.Headings[label]);
        bool IsNamedAsTime(int label) =>
            shown.Headings[label] == shown.Time
            || (Words(label).Exists(IsTimeWord) && !Words(label).Exists(word => word is "age" or "birth" or "alter"));

        int[] all = [.. Enumerable.Range(0, shown.Headings.Count)];
        int[] named = Array.FindAll(all, IsNamedAsTime);
        IEnumerable<(int[] Labels, Dictionary<string, double>? Places)> dated = all.Select(label =>
            ((int[])[label], Parsed(Texts(label), text => DayOf(text, named.Contains(label))))
        );
        IEnumerable<(int[] Labels, Dictionary<string, double>? Places)> inYears =
            from year in named.Where(label =>
                Words(label).Exists(word => word is "year" or "jahr" or "annee" or "ano" or "anno" or "jaar")
            )
            from part in named.Except([year])
            select ((int[])[year, part], WithinYears(Texts(year, part)));
        IEnumerable<(int[] Labels, Dictionary<string, double>? Places)> others = named.Select(label =>
            ((int[])[label], InOrder(Texts(label)))
        );
        return dated
            .Concat(inYears)
            .Concat(others)
            .Where(each => each.Places?.Count >= FewestTimes)
            .OrderByDescending(each => each.Places!.Count)
            .Select(each => new TimeLabels(shown, each.Labels, each.Places!))
            .FirstOrDefault();
    }

    public string TextOf(ShownRow row) => TextOf(row, Labels);

    /// <summary>NaN for a row that has no time, such as a total.</summary>
    public double PlaceOf(ShownRow row) => _places.GetValueOrDefault(TextOf(row), double.NaN);

    private static string TextOf(ShownRow row, int[] labels) =>
        string.Join('-', labels.Select(label => row.Labels[label]));

    private static bool IsTimeWord(string word) =>
        Vocabulary.Times.Contains(word)
        || word
            is "day"
                or "datum"
                or "woche"
                or "kalenderwoche"
                or "kw"
                or "monat"
                or "semaine"
                or "semana"
                or "fecha"
                or "epiweek"
                or "isoweek"
                or "season";

    /// <summary>The places of the texts, if nearly all have one.</summary>
    private static Dictionary<string, double>? Parsed(string[] texts, Func<string, double?> parse)
    {
        string[] ordinary = Array.FindAll(texts, IsOrdinary);
        Dictionary<string, double> places = ordinary
            .Select(text => (text, Place: parse(text)))
            .Where(each => each.Place is not null)
            .ToDictionary(each => each.text, each => each.Place!.Value);
        return places.Count >= 0.9 * ordinary.Length ? places : null;
    }

    private static bool IsOrdinary(string text) => text.Length > 0 && TotalWords.KindOf(text) == LabelKind.Ordinary;

    /// <summary>A date with slashes has no sure order of day and month, so it is left to the table's order.</summary>
    private static double? DayOf(string text, bool isNamedAsTime)
    {
        bool isPlainDate = DateTime.TryParseExact(
            text,
            [
                "d.M.yyyy",
                "yyyy-MM-dd HH:mm:ss",
                "yyyy-MM-ddTHH:mm:ss",
                "MMM yyyy",
                "MMMM yyyy",
                "d MMM yyyy",
                "d MMMM yyyy",
            ],
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out DateTime time
        );
        bool mayBeCode = !isNamedAsTime && text.All(char.IsAsciiDigit);
        return isPlainDate
            ? time.Ticks / (double)TimeSpan.TicksPerDay
            : (mayBeCode ? null : Timeline.DateIn(text)?.DayNumber);
    }

    private static Dictionary<string, double>? WithinYears(string[] texts)
    {
        static int Number(string text, string part) =>
            int.Parse(YearAndPart().Match(text).Groups[part].ValueSpan, CultureInfo.InvariantCulture);

        int highest = texts
            .Where(text => YearAndPart().IsMatch(text))
            .Select(text => Number(text, "part"))
            .DefaultIfEmpty()
            .Max();
        int partsInYear = highest > 12 ? 53 : (highest > 4 ? 12 : 4);
        return Parsed(texts, text =>
            YearAndPart().IsMatch(text) ? (Number(text, "year") * partsInYear) + Number(text, "part") : null
        );
    }

    /// <summary>Numbers stand at their values, unless they begin again as weeks do. Other labels keep the table's order.</summary>
    private static Dictionary<string, double>? InOrder(string[] texts)
    {
        string[] ordinary = Array.FindAll(texts, IsOrdinary);
        Dictionary<string, double>? numbers = Parsed(ordinary, text =>
            Notation.TryNumber(text, out double value) ? value : null
        );
        double[] values = [.. numbers?.Values ?? Enumerable.Empty<double>()];
        bool beginAgain =
            values is [<= 53 and var first, .., var last]
            && last < first
            && values.Zip(values.Skip(1)).Count(pair => pair.Second < pair.First) == 1;
        return numbers is null || beginAgain
            ? ordinary.Index().ToDictionary(each => each.Item, each => (double)each.Index)
            : numbers;
    }

    [GeneratedRegex("^(?<year>[12][0-9]{3})-[WwQq]?(?<part>[0-9]{1,2})$")]
    private static partial Regex YearAndPart();
}
