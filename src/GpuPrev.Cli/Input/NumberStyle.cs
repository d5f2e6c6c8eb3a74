using System.Globalization;

namespace GpuPrev.Cli.Input;

/// <summary>Reads counts and weights. Only a form such as 1.234 or 1,234 has two readings, and it is never guessed against the evidence.</summary>
/// <param name="GroupingMark">The mark that, in such a form, groups thousands.</param>
/// <param name="DecimalMark">The mark that, in such a form, is the decimal one.</param>
internal sealed record NumberStyle(char? GroupingMark, char? DecimalMark)
{
    private const string Spaces = " '’\u00A0\u202F\u2009";

    public static NumberStyle Stated(string mark) => mark switch
    {
        "point" or "dot" or "." => new(',', '.'),
        "comma" or "," => new('.', ','),
        _ => throw new FormatException("write point or comma"),
    };

    /// <summary>
    /// A mark groups when nothing in the sample uses it as a decimal mark, and either something uses the other or the format favours it.
    /// It is decimal only on the evidence of the numeric columns themselves, since 1.2 elsewhere may be a section number.
    /// </summary>
    public static NumberStyle Infer(RowChunk sample, IReadOnlyCollection<int> numericColumns, char usualGrouping)
    {
        HashSet<char> anywhere = [], inNumbers = [];
        for (int row = 0; row < sample.Count; row++)
        {
            for (int column = 0; column < sample.Width(row); column++)
            {
                ReadOnlySpan<char> cell = sample[row, column];
                if (cell.ContainsAny('.', ',') && !IsAmbiguous(cell = Cells.Bare(cell.TrimEnd("% ")), out _) && Read(cell, null, out char mark) is not null)
                {
                    anywhere.Add(mark);
                    inNumbers.Add(numericColumns.Contains(column) ? mark : default);
                }
            }
        }

        bool Groups(char mark) => !anywhere.Contains(mark) && (mark == usualGrouping || anywhere.Contains(Other(mark)));
        bool IsDecimal(char mark) => inNumbers.Contains(mark) && !anywhere.Contains(Other(mark));
        return new(Groups(',') ? ',' : Groups('.') ? '.' : null, IsDecimal('.') ? '.' : IsDecimal(',') ? ',' : null);
    }

    /// <summary>One to three digits without a leading zero, a mark, and three more.</summary>
    public static bool IsAmbiguous(ReadOnlySpan<char> cell, out char mark)
    {
        cell = cell.TrimStart("+-");
        mark = cell.Length is >= 5 and <= 7 ? cell[^4] : default;
        return mark is '.' or ',' && cell[0] != '0' && !cell[..^4].ContainsAnyExceptInRange('0', '9') && !cell[^3..].ContainsAnyExceptInRange('0', '9');
    }

    /// <summary>The number, or null if the cell is not one.</summary>
    /// <exception cref="FormatException">It could be either of two.</exception>
    public double? Parse(ReadOnlySpan<char> cell)
    {
        cell = Cells.Bare(cell);
        return !IsAmbiguous(cell, out char mark) ? Read(cell, null, out _)
            : mark == GroupingMark || mark == DecimalMark ? Read(cell, mark == DecimalMark ? mark : Other(mark), out _)
            : throw new FormatException(
                $"'{cell}' could be {cell.ToString().Replace(mark.ToString(), "", StringComparison.Ordinal)} or a decimal number; "
                + $"give --decimal {(mark == '.' ? "comma" : "point")} for the first reading, or --decimal {(mark == '.' ? "point" : "comma")} for the second");
    }

    private static char Other(char mark) => mark == '.' ? ',' : '.';

    /// <param name="cell">The text.</param>
    /// <param name="stated">The decimal mark, or null to take the last mark unless it repeats.</param>
    /// <param name="decimalMark">The decimal mark that was assumed.</param>
    private static double? Read(ReadOnlySpan<char> cell, char? stated, out char decimalMark)
    {
        int last = cell.LastIndexOfAny('.', ',');
        decimalMark = stated ?? (last < 0 ? '.' : cell.Count(cell[last]) > 1 ? Other(cell[last]) : cell[last]);
        if (cell.IsEmpty || cell.Length > 64)
        {
            return null;
        }

        // Groups are of three digits, or of two further left, as in India.
        Span<char> plain = stackalloc char[64];
        int length = 0, run = 0, groups = 0, end = cell.IndexOfAny(decimalMark, 'e', 'E') is >= 0 and var stop ? stop : cell.Length;
        for (int position = 0; position < cell.Length; position++)
        {
            char letter = cell[position];
            if (position < end && (letter == Other(decimalMark) || Spaces.Contains(letter, StringComparison.Ordinal)))
            {
                if (run == 0 || run > 3 || (groups++ > 0 && run < 2))
                {
                    return null;
                }

                run = 0;
                continue;
            }

            run += position < end && char.IsAsciiDigit(letter) ? 1 : 0;
            plain[length++] = letter == decimalMark ? '.' : letter == '.' ? '?' : letter == '−' ? '-' : letter;
        }

        return (groups == 0 || run == 3) && double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;
    }
}
