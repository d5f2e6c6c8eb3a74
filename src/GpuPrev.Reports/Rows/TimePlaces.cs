using System.Globalization;
using System.Text.RegularExpressions;
using GpuPrev.Priors;
using GpuPrev.Regression;

namespace GpuPrev.Reports;

/// <summary>Ways to place a column's labels in time. Each gives null unless it suits nearly all of them.</summary>
internal static partial class TimePlaces
{
    private static readonly string[] PlainFormats =
    [
        .. "d.M.yyyy|yyyy-MM-dd HH:mm:ss|yyyy-MM-ddTHH:mm:ss|yyyy/M/d|M/yyyy|MMM yyyy|MMMM yyyy|MMM-yyyy".Split('|'),
        .. "d MMM yyyy|d MMMM yyyy|d-MMM-yyyy|d-MMM-yy|MMM d, yyyy|MMMM d, yyyy".Split('|'),
    ];

    /// <summary>Dates with slashes are read only if just one order of day and month suits them all.</summary>
    public static Dictionary<string, double>? OfDates(string[] texts, bool isNamedAsTime)
    {
        double? Plain(string text) =>
            DayOf(text, PlainFormats)
            ?? (isNamedAsTime || !text.All(char.IsAsciiDigit) ? Timeline.DateIn(text)?.DayNumber : null);

        Dictionary<string, double>? monthFirst = Parsed(texts, text => DayOf(text, ["M/d/yyyy", "M/d/yy"]));
        Dictionary<string, double>? dayFirst = Parsed(texts, text => DayOf(text, ["d/M/yyyy", "d/M/yy"]));
        Dictionary<string, double>? slashed = ((monthFirst?.Count ?? 0) - (dayFirst?.Count ?? 0)) switch
        {
            > 0 => monthFirst,
            < 0 => dayFirst,
            _ => null,
        };
        return Parsed(texts, Plain)
            ?? slashed
            ?? (texts.All(text => text.Contains('Q', StringComparison.OrdinalIgnoreCase)) ? WithinYears(texts) : null);
    }

    /// <summary>A year, and then a week, a month or a quarter.</summary>
    public static Dictionary<string, double>? WithinYears(string[] texts)
    {
        static (int Year, int Part)? PartsOf(string text) =>
            YearAndPart().Match(text) is { Success: true } match
                ? (
                    int.Parse(match.Groups["year"].ValueSpan, CultureInfo.InvariantCulture),
                    int.Parse(match.Groups["part"].ValueSpan, CultureInfo.InvariantCulture)
                )
                : null;

        int partsInYear = texts.Max(text => PartsOf(text)?.Part) switch
        {
            > 12 => 53,
            > 4 => 12,
            _ => 4,
        };
        return Parsed(texts, text => PartsOf(text) is var (year, part) ? (year * partsInYear) + part : null)
            ?? Parsed(texts, text => DayOf(text, ["yyyy-MMM", "yyyy-MMMM"]));
    }

    /// <summary>Weeks or months that run up to the end of a year, and then begin again, go on into the next.</summary>
    public static Dictionary<string, double>? OfNumbers(string[] texts)
    {
        Dictionary<string, double>? numbers = Parsed(texts, text =>
            Notation.TryNumber(text, out double value) ? value : null
        );
        double[] values = [.. numbers?.Values ?? Enumerable.Empty<double>()];
        bool beginAgain =
            values is [var first, .., var last]
            && last < first
            && values.Max() is 12 or 52 or 53
            && values.Zip(values.Skip(1)).Count(pair => pair.Second < pair.First) == 1;
        return beginAgain
            ? numbers!.ToDictionary(each => each.Key, each => each.Value + (each.Value < values[0] ? values.Max() : 0))
            : numbers;
    }

    public static Dictionary<string, double> InOrder(string[] texts) =>
        texts.Index().ToDictionary(each => each.Item, each => (double)each.Index);

    /// <summary>One label, or one in ten, may be something else, such as "unknown".</summary>
    private static Dictionary<string, double>? Parsed(string[] texts, Func<string, double?> parse)
    {
        Dictionary<string, double> places = texts
            .Select(text => (Text: text, Place: parse(text)))
            .Where(each => each.Place is not null)
            .ToDictionary(each => each.Text, each => each.Place.GetValueOrDefault());
        return places.Count > 1 && texts.Length - places.Count <= Math.Max(texts.Length / 10, 1) ? places : null;
    }

    private static double? DayOf(string text, string[] formats) =>
        DateTime.TryParseExact(text, formats, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime time)
            ? time.Ticks / (double)TimeSpan.TicksPerDay
            : null;

    [GeneratedRegex(
        "^(?:(?<year>[12][0-9]{3})[- ]?[WwQq]?(?<part>[0-9]{1,2})|[Qq](?<part>[1-4])[- /](?<year>[12][0-9]{3}))$"
    )]
    private static partial Regex YearAndPart();
}
