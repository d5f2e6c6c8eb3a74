namespace GpuPrev.Tables.Reading;

/// <summary>What a number counts, where it is shown as a time. Stata and SAS count from 1960.</summary>
internal enum TimeUnit
{
    None,
    Days,
    Seconds,
    Milliseconds,

    /// <summary>Stata's have 52 to a year, and the first begins on 1 January.</summary>
    Weeks,
    Months,
    Quarters,

    /// <summary>SPSS counts from the eve of the Gregorian calendar.</summary>
    SecondsSince1582,
}

internal static class TimeUnits
{
    private const int FirstYear = 1960;
    private const double SecondsInDay = 86_400;

    private static readonly DateTime Epoch = new(FirstYear, 1, 1);
    private static readonly DateTime GregorianEve = new(1582, 10, 14);

    /// <summary>As ISO 8601 writes it. Null if it is outside the calendar.</summary>
    public static string? Format(this TimeUnit unit, double count) =>
        unit switch
        {
            TimeUnit.Days => After(Epoch, Math.Floor(count) * SecondsInDay),
            TimeUnit.Seconds => After(Epoch, count),
            TimeUnit.Milliseconds => After(Epoch, count / 1000),
            TimeUnit.SecondsSince1582 => After(GregorianEve, count),
            TimeUnit.Weeks when Split(count, 52) is var (year, week) => After(new(year, 1, 1), 7 * week * SecondsInDay),
            TimeUnit.Months when Split(count, 12) is var (year, month) => Text.Of($"{year:0000}-{month + 1:00}"),
            TimeUnit.Quarters when Split(count, 4) is var (year, quarter) => Text.Of($"{year:0000}-Q{quarter + 1}"),
            _ => null,
        };

    private static string? After(DateTime start, double seconds)
    {
        bool isInCalendar =
            seconds > (DateTime.MinValue - start).TotalSeconds + 1
            && seconds < (DateTime.MaxValue - start).TotalSeconds - 1;
        return isInCalendar
            ? Cells.Format(start.AddTicks((long)Math.Round(seconds * 1000) * TimeSpan.TicksPerMillisecond))
            : null;
    }

    private static (int Year, int Part)? Split(double count, int partsOfYear)
    {
        double years = Math.Floor(count / partsOfYear);
        return FirstYear + years is >= 1 and <= 9999
            ? (FirstYear + (int)years, (int)(count - (years * partsOfYear)))
            : null;
    }
}
