using System.Text.RegularExpressions;

namespace GpuPrev.Tables.Reading;

/// <summary>The ways in which journals and agencies put two figures in one cell.</summary>
internal static partial class CountShapes
{
    /// <summary>A whole number, perhaps with its thousands grouped.</summary>
    private const string Whole = @"(?:\d{1,3}(?:[,.'’\s]\d{3})+|\d+)";

    private const string Fraction =
        $@"(?<part>{Whole})\s*(?:/|⁄|(?:out\s)?of|von|sur|de|su|van|av)\s*(?<whole>{Whole})";

    /// <summary>7/140, 7 of 140, 7/140 (5.0) or 5.0% (7/140).</summary>
    public static bool TryFraction(ReadOnlySpan<char> cell, out ReadOnlySpan<char> part, out ReadOnlySpan<char> whole)
    {
        Match match = cell is [>= '0' and <= '9', ..] ? FractionCell().Match(cell.ToString()) : Match.Empty;
        part = match.Groups["part"].ValueSpan;
        whole = match.Groups["whole"].ValueSpan;
        return match.Success;
    }

    /// <summary>7 (5.0), 7 (5%) or 7 (5.0; 2.1-9.9), but not an estimate with its limits, as 5 (2-10).</summary>
    public static bool TryCountWithShare(ReadOnlySpan<char> cell, out ReadOnlySpan<char> count)
    {
        bool matches = cell.ContainsAny('(', '[') && CountWithShareCell().IsMatch(cell);
        count = matches ? BeforeBrackets(cell) : default;
        return matches;
    }

    public static ReadOnlySpan<char> BeforeBrackets(ReadOnlySpan<char> cell) =>
        cell.IndexOfAny('(', '[') is > 0 and var bracket ? cell[..bracket].TrimEnd() : cell;

    /// <summary>
    /// The part of a heading that names the figure outside the brackets: "Positive, n" of "Positive, n (%)".
    /// </summary>
    public static string OutsideBrackets(string heading) =>
        heading.AsSpan().ContainsAny('(', '[') ? Brackets().Replace(heading, " ") : heading;

    [GeneratedRegex(
        $@"^(?:{Fraction}(?:\s*[(\[].*[)\]])?|[\d.,]+\s*%?\s*[(\[]\s*{Fraction}\s*[)\]])[*†‡]*$",
        RegexOptions.CultureInvariant
    )]
    private static partial Regex FractionCell();

    [GeneratedRegex($@"^{Whole}\s*[(\[]\s*(?:<?\d+(?:[.,·]\d+)?\s*%?|[-–])\s*(?:[;(\[].*|,\s.*)?[)\]][*†‡]*$")]
    private static partial Regex CountWithShareCell();

    [GeneratedRegex(@"[(\[][^)\]]*[)\]]")]
    private static partial Regex Brackets();
}
