using System.Globalization;
using System.Text.RegularExpressions;

namespace GpuPrev.Tables.Reading;

/// <summary>Reads the ages that a label covers, as censuses and codebooks write them.</summary>
internal static partial class AgeLabels
{
    /// <summary>Null if it is no age. Ages are in completed years, so 15-19 ends at 19, and "under 5" just before 5.</summary>
    public static Extent? Parse(string label)
    {
        if (Pattern().Match(label) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        double? Figure(string name) =>
            parts[name].Success ? double.Parse(parts[name].ValueSpan, CultureInfo.InvariantCulture) : null;

        double low = Figure("only") ?? Figure("from") ?? (Figure("over") is { } over ? Math.BitIncrement(over) : 0);
        double high = Figure("only")
            ?? Figure("to")
            ?? (Figure("under") is { } under ? Math.BitDecrement(under) : double.PositiveInfinity);
        return low <= high ? new(low, high) : null;
    }

    [GeneratedRegex(
        """
            ^\s*(?:aged?s?|y)?[\ _]?
            (?: (?<from>[0-9]{1,3})\ ?(?:-|–|_|to|bis|a|à)\ ?(?:(?:<|under|unter)\ ?(?<under>[0-9]{1,3})|(?<to>[0-9]{1,3}))
              | \[(?<from>[0-9]{1,3}),\ ?(?:(?<under>[0-9]{1,3})\)|inf[)\]])
              | (?<from>[0-9]{1,3})\ ?(?:years?|yrs|jahre|ans|años|anos|anni|jaar)?[\ _]?
                (?:\+|plus|(?:and|or|&)\ (?:over|older|more|above)|und\ (?:mehr|älter)|(?:et|ou)\ plus|[yo]\ más|ou\ mais|e\ più)
              | (?:>=|≥|ge)\ ?(?<from>[0-9]{1,3})
              | (?:>|over|above)\ ?(?<over>[0-9]{1,3})
              | (?:<=|≤)\ ?(?<to>[0-9]{1,3})
              | (?:<|lt|under|less\ than|below|unter|moins\ de|menos\ de)\ ?(?<under>[0-9]{1,3})
              | (?<only>[0-9]{1,3})
            )
            \ ?(?:y|yrs?|years?|jahre?|ans?|años?|anos?|ann[oi]|jaar)?(?:\ old)?\s*$
            """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Pattern();
}
