using System.Globalization;
using System.Text.RegularExpressions;
using GpuPrev.Priors;

namespace GpuPrev.Tables.Reading;

/// <summary>What single cells mean.</summary>
internal static partial class Cells
{
    /// <summary>A bare number from here to 100 is a percentage. Between 1 and here it is more likely a slip.</summary>
    private const double LeastBarePercent = 5;

    private static readonly System.Buffers.SearchValues<char> CountCharacters = System.Buffers.SearchValues.Create(
        "0123456789/ "
    );

    /// <summary>A typed value from a workbook or Parquet file, as text.</summary>
    public static string Format(object? value) =>
        value switch
        {
            null => "",
            DateTime date => date.ToString(
                date.TimeOfDay == default ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFFFFFF",
                CultureInfo.InvariantCulture
            ),
            DateOnly date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
            bool truth => truth ? "TRUE" : "FALSE",
            decimal number => number.ToString("0.############################", CultureInfo.InvariantCulture),
            byte[] bytes => System.Text.Unicode.Utf8.IsValid(bytes)
                ? System.Text.Encoding.UTF8.GetString(bytes)
                : Convert.ToHexString(bytes),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    /// <summary>
    /// Drops spaces, invisible marks, and the ="…" or leading apostrophe with which spreadsheets protect text.
    /// </summary>
    public static ReadOnlySpan<char> Bare(ReadOnlySpan<char> cell) =>
        cell.Trim().Trim("\uFEFF\u200B\u200E\u200F\u001A") switch
        {
            ['=', '"', .. var inside, '"'] => inside.Trim(),
            ['\'', .. var rest] when !rest.Contains('\'') => rest.Trim(),
            var plain => plain.Trim(),
        };

    /// <summary>A raised digit is a mark too, except in a power of ten.</summary>
    public static ReadOnlySpan<char> WithoutFootnoteMark(ReadOnlySpan<char> cell) =>
        cell.TrimEnd("*†‡§¶ ") is var plain && plain.TrimEnd("¹²³⁴⁵⁶⁷⁸⁹") is var bare and not "10" ? bare : plain;

    /// <summary>Blank, not available, or suppressed.</summary>
    public static bool IsMissing(ReadOnlySpan<char> cell)
    {
        ReadOnlySpan<char> bare = Bare(cell);
        bool isShortNumber = bare is { Length: 1 or 2 } && char.IsAsciiDigit(bare[0]);
        return bare.IsEmpty || (!isShortNumber && Missing().IsMatch(bare));
    }

    /// <summary>A count that has been through single precision is out by up to a few parts in ten million.</summary>
    public static bool IsWhole(double value) =>
        Math.Abs(value - Math.Round(value)) <= Math.Min(1e-6 * Math.Abs(value), 0.02);

    public static bool IsDate(ReadOnlySpan<char> cell) => Date().IsMatch(Bare(cell));

    /// <summary>A proportion in any notation, with a decimal point or comma.</summary>
    /// <param name="cell">The text.</param>
    /// <param name="isPercent">Whether the column's name says that its numbers are percentages.</param>
    public static Proportion ParseProportion(ReadOnlySpan<char> cell, bool isPercent)
    {
        cell = WithDecimalPoints(Bare(cell));
        if (isPercent && !cell.EndsWith('%') && Notation.TryNumber(cell, out double percent))
        {
            return Notation.ParseProportion(Text.Of($"{percent}%"));
        }

        return Notation.ParseProportion(cell);
    }

    /// <summary>
    /// As <see cref="ParseProportion"/>, for a quantity that is never as low as 1%: so 95 is 95%, and 0.95 is too under
    /// any name.
    /// </summary>
    public static Proportion ParseAccuracy(ReadOnlySpan<char> cell, bool isPercent)
    {
        cell = WithDecimalPoints(Bare(cell));
        if (!cell.EndsWith('%') && Notation.TryNumber(cell, out double value))
        {
            bool isSerialDate = value is > 10_000 and < 80_000 && double.IsInteger(value);
            bool isBarePercent = value is >= LeastBarePercent and <= 100 || (isPercent && value > 1);
            return isSerialDate
                ? throw new FormatException($"'{cell}' looks like a date's serial number: {DateAdvice}")
                : ParseProportion(cell, isBarePercent);
        }

        bool isValidationCount = cell.Count('/') == 1 && !cell.ContainsAnyExcept(CountCharacters);
        bool isDate = !isValidationCount && !cell.ContainsAny('%', '(') && IsDate(cell);
        return isDate ? throw new FormatException($"'{cell}' is a date: {DateAdvice}") : Notation.ParseProportion(cell);
    }

    private static string DateAdvice =>
        "a spreadsheet has probably turned a validation count such as 9/10 into one; "
        + "format the column as text, or use the columns x_se and n_se, x_sp and n_sp";

    /// <summary>
    /// In beta(2,8) a comma separates the shapes. Elsewhere, between digits and with no point in the cell, it is a decimal
    /// mark.
    /// </summary>
    private static ReadOnlySpan<char> WithDecimalPoints(ReadOnlySpan<char> cell)
    {
        bool hasDecimalCommas = cell.Contains(',') && !cell.ContainsAny('.', '/') && !char.IsLetter(cell[0]);
        return hasDecimalCommas ? DecimalComma().Replace(cell.ToString(), ".") : cell;
    }

    [GeneratedRegex(@"(?<=\d|^),(?=\d)")]
    private static partial Regex DecimalComma();

    [GeneratedRegex(
        """
            ^(?:
                [-–—.:…*†‡\#~^/?x]+                                               # marks alone
              | \#?n[./ ]?[acdsvr]\.? | nan | null | none | nil | \\N | <na>      # not available
              | \#[a-z/0]+[!?]                                                    # a spreadsheet's error
              | [ks]\.?\ ?[ao]\.? | [\[(]?[a-z][\])] | [cu]                       # agencies' codes
              | \(b\)\ ?\(\d\)                                                    # a legal ground for withholding
              | [\[(<*]*(?:
                    missing | unknown | (?:data\ )?suppressed | supp?r?\.? | redacted | withheld | confidential | masked
                  | censored | not\ (?:available|reported|applicable|shown|tested|done) | no\ data | n\.?p\.? | ds
                  | unbekannt | geheim | keine\ angabe | inconnu | secret | sin\ datos | onbekend
                )[\])>*]*
              | n?\ ?(?:[<≤]=?|less\ than|fewer\ than|under)\ ?\d+\*?              # a small count, as a bound
              | [01]\ ?(?:-|–|to)\ ?\d{1,2}                                       # or as a range
            )$
            """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Missing();

    [GeneratedRegex(
        """
            ^(?:
                \d{1,4}[-./]\d{1,2}[-./]\d{1,4}(?:[ T].*)?          # 2024-09-10
              | \d{1,2}\.?[- /]?\p{L}{3,9}\.?(?:[- /]\d{2,4})?      # 10-Sep
              | \p{L}{3,9}\.?[- /]\d{1,4}(?:,?\ \d{4})?             # Sep 10, 2024
              | \d{1,2}\.\d{1,2}\.                                  # 10.9.
            )$
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Date();
}
