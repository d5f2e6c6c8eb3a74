using System.Globalization;
using System.Text.RegularExpressions;

namespace GpuPrev.Regression;

/// <summary>The times of a walk, in order, and how many steps apart they are.</summary>
internal sealed partial class Timeline
{
    public const int MostTimes = 10_000;

    private readonly Dictionary<string, int> _places;

    /// <exception cref="ArgumentException">
    /// The labels are not all whole numbers or all dates, or are too few or many.
    /// </exception>
    public Timeline(string column, IReadOnlyCollection<string> labels)
    {
        Dictionary<string, double> times = InSteps(column, labels);
        if (
            times.GroupBy(each => each.Value, each => each.Key).FirstOrDefault(alike => alike.Count() > 1)?.ToArray()
            is [var one, var other, ..]
        )
        {
            throw new ArgumentException(
                $"walk({column}) takes '{one}' and '{other}' for one time: write them alike, or if they differ, give dates"
            );
        }

        Steps = [.. times.Values.Distinct().Order()];
        Require.That(
            Steps.Length is > 1 and <= MostTimes,
            $"walk({column}) needs from 2 to {MostTimes} times, and has {Steps.Length}"
        );
        bool mayWrap =
            Steps[0] is >= 0 and <= 2
            && Steps[^1] is 52 or 53
            && Steps.Zip(Steps.Skip(1)).Any(pair => pair.Second - pair.First > 8);
        Doubt = mayWrap ? NewYearDoubt(column) : null;
        _places = times.ToDictionary(each => each.Key, each => Array.BinarySearch(Steps, each.Value));
        Labels = [.. _places.DistinctBy(each => each.Value).OrderBy(each => each.Value).Select(each => each.Key)];
    }

    public double[] Steps { get; }

    public string[] Labels { get; }

    /// <summary>Weeks at both ends of a year, and none between, are probably one winter's.</summary>
    public Notice? Doubt { get; }

    public static Notice NewYearDoubt(string column) =>
        Notice.Doubt(
            NoticeCode.TimesMayWrap,
            $"walk({column}) goes by its numbers alone: if they begin again at a new year, write them as 2024-W05 or 2024-05",
            ("column", column)
        );

    public int PlaceOf(string label) => _places[label];

    public static DateOnly? DateIn(string label)
    {
        if (IsoWeek().Match(label) is { Success: true } match)
        {
            int year = int.Parse(match.Groups["year"].ValueSpan, CultureInfo.InvariantCulture);
            int week = int.Parse(match.Groups["week"].ValueSpan, CultureInfo.InvariantCulture);
            return week is >= 1 and <= 53
                ? DateOnly.FromDateTime(ISOWeek.ToDateTime(year, week, DayOfWeek.Monday))
                : null;
        }

        if (Quarter().Match(label) is { Success: true, Groups: var parts })
        {
            label = Text.Of($"{parts["year"].Value}-{(3 * (parts["quarter"].Value[0] - '0')) - 2:00}");
        }

        return DateOnly.TryParseExact(
            label,
            ["yyyy-MM-dd", "yyyy/MM/dd", "yyyyMMdd", "yyyy-MM"],
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out DateOnly date
        )
            ? date
            : null;
    }

    [GeneratedRegex("^(?<year>[12][0-9]{3})-?[Ww](?<week>[0-9]{1,2})$")]
    private static partial Regex IsoWeek();

    [GeneratedRegex("^(?<year>[12][0-9]{3})[- ]?[Qq](?<quarter>[1-4])$")]
    private static partial Regex Quarter();

    /// <summary>As "Week 1" or "round_02".</summary>
    [GeneratedRegex(@"^(?<word>\p{L}+)[ _.-]*(?<number>[0-9]{1,4})$")]
    private static partial Regex Numbered();

    /// <summary>A year and a week or month run together, which would jump at each new year.</summary>
    [GeneratedRegex("^(19|20)[0-9]{2}[0-5][0-9]$")]
    private static partial Regex YearAndPart();

    /// <summary>
    /// A step is 1 for whole numbers. For dates it is their commonest gap, in months if they fall on one day of the
    /// month.
    /// </summary>
    private static Dictionary<string, double> InSteps(string column, IReadOnlyCollection<string> labels)
    {
        Match[] numbered = [.. labels.Select(label => Numbered().Match(label))];
        if (
            Array.TrueForAll(numbered, match => match.Success)
            && numbered.DistinctBy(match => match.Groups["word"].Value.ToUpperInvariant()).Count() == 1
        )
        {
            return numbered.ToDictionary(
                match => match.Value,
                match => Covariate.ValueOf(match.Groups["number"].Value)
            );
        }

        bool areDates = labels.All(label => DateIn(label) is not null);
        if (!areDates && labels.All(label => Term.NumberIn(label) is { } number && double.IsInteger(number)))
        {
            Require.That(
                !labels.All(YearAndPart().IsMatch) || labels.DistinctBy(label => label[..4]).Count() == 1,
                $"walk({column}) cannot tell whether '{labels.First()}' is a week or a month; write 2024-W05 or 2024-05"
            );
            return labels.ToDictionary(label => label, label => Term.NumberIn(label).GetValueOrDefault());
        }

        if (labels.Where(label => DateIn(label) is null).ToArray() is [var first, ..] others)
        {
            static bool IsWhole(string label) => Term.NumberIn(label) is { } number && double.IsInteger(number);
            string odd = Array.Find(others, label => !IsWhole(label)) ?? labels.First(label => !IsWhole(label));
            string fault = DateIn(odd) is null ? $"finds '{odd}'" : $"finds both '{first}' and '{odd}'";
            throw new ArgumentException(
                $"walk({column}) needs whole numbers, or else dates such as 2024-03-18, 2024-W05 or 2024-05, and {fault}"
            );
        }

        Dictionary<string, DateOnly> dates = labels.ToDictionary(
            label => label,
            label => DateIn(label).GetValueOrDefault()
        );
        bool areMonthly = dates.Values.DistinctBy(date => date.Day).Count() == 1;
        int TimeOf(DateOnly date) => areMonthly ? (12 * date.Year) + date.Month : date.DayNumber;
        int[] times = [.. dates.Values.Select(TimeOf).Distinct().Order()];
        double step = times
            .Zip(times.Skip(1), (before, after) => after - before)
            .CountBy(gap => gap)
            .OrderByDescending(each => each.Value)
            .ThenBy(each => each.Key)
            .Select(each => each.Key)
            .FirstOrDefault(1);
        return dates.ToDictionary(each => each.Key, each => TimeOf(each.Value) / step);
    }
}
