using System.Globalization;

namespace GpuPrev.Tables.Reading;

/// <summary>The user's own codes for no data, such as -5 or 999.</summary>
internal sealed class MissingCodes(IReadOnlyList<string> codes)
{
    /// <summary>The code that says that a blank label is an unknown one.</summary>
    public const string Blank = "blank";

    private readonly string[] _codes = [.. codes.Select(code => code.Trim())];
    private readonly double[] _numbers = [.. codes.Select(code => NumberIn(code)).Where(double.IsFinite)];

    public bool IsEmpty => _codes.Length == 0;

    /// <summary>The column and the code of a setting such as age=999, or null if it is a code for every column.</summary>
    public static (string Column, string Code)? OfOneColumn(string text) =>
        text.Split('=', 2) is [[var first, ..] column, var code] && (char.IsLetter(first) || first is '#' or '_')
            ? (column, code)
            : null;

    /// <summary>A program may have written the code -5 as -5.0.</summary>
    public bool Contains(ReadOnlySpan<char> cell)
    {
        ReadOnlySpan<char> bare = IsEmpty ? default : Cells.Bare(cell);
        foreach (string code in _codes)
        {
            if (bare.Equals(code, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return _numbers.Length > 0
            && bare.Contains('.')
            && !NumberStyle.IsAmbiguous(bare, out _)
            && _numbers.Contains(NumberIn(bare));
    }

    private static double NumberIn(ReadOnlySpan<char> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? number
            : double.NaN;
}
