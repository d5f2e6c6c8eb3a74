using System.Globalization;

namespace GpuPrev.Tables.Reading;

/// <summary>What a workbook's number format adds to the meaning of a number (ECMA-376, part 1, 18.8.31).</summary>
internal static class CellFormat
{
    /// <summary>
    /// A code such as 01001 is often a number with the format 00000. And 4.9% is either 0.049 with the format 0.0%, or
    /// 4.9 with the sign as a literal: 0.0\% or 0.0"%".
    /// </summary>
    public static string Apply(double number, string format)
    {
        bool isPaddedCode = format.Length > 1 && !format.AsSpan().ContainsAnyExcept('0') && double.IsInteger(number);
        if (isPaddedCode)
        {
            return number.ToString(format, CultureInfo.InvariantCulture);
        }

        return PercentScale(format) is { } scale ? Text.Of($"{number * scale:G15}%") : Cells.Format(number);
    }

    /// <summary>What the number is multiplied by before its percent sign, or null if it is shown without one.</summary>
    private static int? PercentScale(string format)
    {
        int? scale = null;
        bool isQuoted = false;
        for (int position = 0; position < format.Length; position++)
        {
            switch (format[position])
            {
                case '"':
                    isQuoted = !isQuoted;
                    break;
                case '%' when isQuoted:
                    scale = 1;
                    break;
                case '%':
                    return 100;
                case '\\' when !isQuoted:
                    position++;
                    scale = format.AsSpan(position).StartsWith('%') ? 1 : scale;
                    break;
                case '_' or '*' when !isQuoted:
                    // Padding as wide as the next character, or filling with it.
                    position++;
                    break;
            }
        }

        return scale;
    }
}
