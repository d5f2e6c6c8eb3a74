using System.Text.RegularExpressions;

namespace GpuPrev.Tables.Reading;

/// <summary>The ages that a row covers.</summary>
internal readonly partial record struct AgeBand(double Youngest, double Oldest)
{
    /// <summary>Reads 0-19, 20 to 39 years, 65+, &lt;5 and the like.</summary>
    public static AgeBand? Parse(string label)
    {
        if (Pattern().Match(label) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        double Bound(string name, double otherwise) =>
            parts[name].Success ? double.Parse(parts[name].Value, null) : otherwise;
        return new(Bound("from", 0), Bound("to", double.PositiveInfinity));
    }

    public bool Covers(AgeBand other) => other != this && Youngest <= other.Youngest && other.Oldest <= Oldest;

    [GeneratedRegex(
        """
            ^\s*(?:aged?s?\ ?)?
            (?: (?<from>[0-9]{1,3})\ ?(?:-|–|to|bis|a|à)\ ?<?(?<to>[0-9]{1,3})
              | (?<from>[0-9]{1,3})\ ?(?:\+|(?:years\ )?(?:and|or)\ (?:over|older))
              | (?:>=?|≥|over)\ ?(?<from>[0-9]{1,3})
              | (?:<=?|≤|under)\ ?(?<to>[0-9]{1,3})
            )
            \ ?(?:y|yrs|years|jahre|ans|años|anos|anni|jaar)?\s*$
            """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Pattern();
}
