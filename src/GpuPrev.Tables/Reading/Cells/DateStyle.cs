using System.Globalization;
using System.Text.RegularExpressions;

namespace GpuPrev.Tables.Reading;

/// <summary>
/// Reads the dates of one column. Only a form such as 03/04/2024 has two readings, and the column's other cells or the
/// user must settle it.
/// </summary>
internal sealed partial class DateStyle
{
    private static readonly string[] NamedMonths =
    [
        "d-MMM-yyyy",
        "d MMM yyyy",
        "dMMMyyyy",
        "d-MMM-yy",
        "d MMMM yyyy",
        "MMM d, yyyy",
        "MMMM d, yyyy",
        "MMM d yyyy",
    ];

    private readonly DateOrder _order;

    public DateStyle(TableReader table, int column)
    {
        IEnumerable<DateOrder> shown = Enumerable
            .Range(0, table.Sample.Count)
            .Select(row => OrderShownBy(table.Sample[row, column].ToString()));
        _order =
            table.Input.DateOrder != DateOrder.Detect ? table.Input.DateOrder
            : shown.Where(order => order != DateOrder.Detect).Distinct().ToArray() is [var only] ? only
            : DateOrder.Detect;
    }

    /// <summary>A date whose year comes first, or whose month has a name. Any time of day is dropped.</summary>
    public static DateOnly? Unambiguous(string text)
    {
        string day = TimeOfDay().Replace(text.Trim(), "");
        return DateOnly.TryParseExact(
            day,
            ["yyyy-M-d", "yyyy/M/d", "yyyy.M.d", "yyyyMMdd", .. NamedMonths],
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out DateOnly date
        )
            ? date
            : null;
    }

    /// <summary>Null if the text is no date.</summary>
    /// <param name="text">The cell.</param>
    /// <param name="place">Its line and column, for a question about its order.</param>
    public DateOnly? Parse(string text, Func<string> place)
    {
        if (Parts(text) is not var (first, second, year))
        {
            return Unambiguous(text);
        }

        (int day, int month) = _order switch
        {
            DateOrder.Mdy => (second, first),
            _ when _order == DateOrder.Dmy || first == second => (first, second),
            _ => throw UsageException.Asking(
                $"{place()}: does {Wording.Quoted(text)} begin with the day or the month?",
                new Alternative("the day comes first", Setting("date-order", "dmy")),
                new Alternative("the month does", Setting("date-order", "mdy"))
            ),
        };
        return month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new(year, month, day)
            : null;
    }

    /// <summary>With points, the day always comes first.</summary>
    private static DateOrder OrderShownBy(string text) =>
        Parts(text) switch
        {
            (> 12, <= 12, _) => DateOrder.Dmy,
            (<= 12, > 12, _) => DateOrder.Mdy,
            not null when text.AsSpan().Trim()[..3].Contains('.') => DateOrder.Dmy,
            _ => DateOrder.Detect,
        };

    private static (int First, int Second, int Year)? Parts(string text)
    {
        if (YearLast().Match(TimeOfDay().Replace(text.Trim(), "")) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        int Figure(int group) => int.Parse(parts[group].ValueSpan, CultureInfo.InvariantCulture);

        return (Figure(1), Figure(2), CultureInfo.InvariantCulture.Calendar.ToFourDigitYear(Figure(3)));
    }

    [GeneratedRegex(@"^([0-9]{1,2})[-./]([0-9]{1,2})[-./]([12][0-9]{3}|[0-9]{2})$")]
    private static partial Regex YearLast();

    [GeneratedRegex(@"[ T][0-9]{1,2}:[0-9]{2}.*$")]
    private static partial Regex TimeOfDay();
}
