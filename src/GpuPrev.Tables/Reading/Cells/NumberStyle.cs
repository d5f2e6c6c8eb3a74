using System.Globalization;

namespace GpuPrev.Tables.Reading;

/// <summary>
/// Reads counts and weights. Only a form such as 1.234 or 1,234 has two readings, and it is never guessed against the
/// evidence.
/// </summary>
/// <param name="GroupingMark">The mark that, in such a form, groups thousands.</param>
/// <param name="DecimalMark">The mark that, in such a form, is the decimal one.</param>
internal sealed record NumberStyle(char? GroupingMark, char? DecimalMark)
{
    private const string Spaces = " '’\u00A0\u202F\u2009";

    private const int LongestNumber = 64;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];

    /// <summary>Whether nothing but the file's format says which mark groups.</summary>
    private bool IsGroupingAssumed { get; init; }

    public static NumberStyle Stated(char decimalMark)
    {
        Require.That(decimalMark is '.' or ',', "the decimal mark must be a point or a comma");
        return new(Other(decimalMark), decimalMark);
    }

    /// <summary>The style of a column whose figures need not be whole.</summary>
    public static NumberStyle OfMeasures(TableReader table, int column) =>
        table.Headings.FactsOf(column).Style?.Value ?? Of(table, [column]).ForMeasures(table, column);

    /// <summary>The style of the columns that have none of their own.</summary>
    public static NumberStyle Of(TableReader table, IReadOnlyCollection<int> numericColumns) =>
        table.Input.DecimalMark is { } mark ? Stated(mark) : Infer(table, numericColumns);

    /// <summary>
    /// A mark groups when nothing in the sample uses it as a decimal mark, and either something uses the other or the format
    /// favours it. It is decimal only on the evidence of the numeric columns themselves, since 1.2 elsewhere may be a section
    /// number.
    /// </summary>
    private static NumberStyle Infer(TableReader table, IReadOnlyCollection<int> numericColumns)
    {
        (RowChunk sample, char usualGrouping) = (table.Sample, table.UsualGrouping);
        HashSet<char> anywhere = [];
        HashSet<char> inNumbers = [];
        for (int row = 0; row < sample.Count; row++)
        {
            for (int column = 0; column < sample.Width(row); column++)
            {
                if (
                    table.Headings.FactsOf(column).Style is not null
                    || DecimalMarkShownBy(sample[row, column]) is not { } mark
                )
                {
                    continue;
                }

                anywhere.Add(mark);
                if (numericColumns.Contains(column))
                {
                    inNumbers.Add(mark);
                }
            }
        }

        bool Groups(char? mark) =>
            !anywhere.Contains(mark!.Value) && (mark == usualGrouping || anywhere.Contains(Other(mark.Value)));
        bool IsDecimal(char? mark) => inNumbers.Contains(mark!.Value) && !anywhere.Contains(Other(mark.Value));
        char?[] marks = [',', '.'];
        char? grouping = Array.Find(marks, Groups);
        bool isAssumed = grouping is not null && anywhere.Count == 0;
        bool mayBePadded = isAssumed && AreAllPadded(sample, numericColumns, grouping.GetValueOrDefault());
        return new(mayBePadded ? null : grouping, Array.Find(marks, IsDecimal)) { IsGroupingAssumed = isAssumed };
    }

    /// <summary>One to three digits without a leading zero, a mark, and three more.</summary>
    public static bool IsAmbiguous(ReadOnlySpan<char> cell, out char mark)
    {
        cell = cell.TrimStart("+-");
        mark = cell.Length is >= 5 and <= 7 ? cell[^4] : default;
        return mark is '.' or ','
            && cell[0] != '0'
            && !cell[..^4].ContainsAnyExceptInRange('0', '9')
            && !cell[^3..].ContainsAnyExceptInRange('0', '9');
    }

    /// <summary>
    /// The style for a column whose figures need not be whole. There the format alone cannot say that 1.125 is 1125:
    /// the column's own cells must bear it out, or else such a number stops the run.
    /// </summary>
    public NumberStyle ForMeasures(TableReader table, int column)
    {
        if (!IsGroupingAssumed || GroupingMark is not { } mark)
        {
            return this;
        }

        string[] cells =
        [
            .. Enumerable.Range(0, table.Sample.Count).Select(row => Cells.Bare(table.Sample[row, column]).ToString()),
        ];
        bool countsPersons = ColumnNames.Fit(Role.Population, table.Header[column]) != NameFit.None;
        return (countsPersons && mark == ',') || SupportGrouping(cells, mark)
            ? this
            : this with
            {
                GroupingMark = null,
            };
    }

    /// <summary>
    /// The style for figures that are set against a bound, where their unit matters: 1.050 is not assumed to be 1050.
    /// </summary>
    public NumberStyle ForBounds() =>
        IsGroupingAssumed && GroupingMark == '.' ? this with { GroupingMark = null } : this;

    /// <summary>
    /// The quick way for a figure such as 86 or 86.39. Its digits and a power of ten are both exact as doubles, so their
    /// quotient is rounded correctly.
    /// </summary>
    public bool IsPlainNumber(ReadOnlySpan<char> cell, out double value)
    {
        const int LongestExact = 15;
        const int NoPoint = -1;
        long digits = 0;
        int point = NoPoint;
        value = 0;
        if (cell.Length is 0 or > LongestExact)
        {
            return false;
        }

        for (int place = 0; place < cell.Length; place++)
        {
            uint digit = (uint)(cell[place] - '0');
            if (digit <= 9)
            {
                digits = (digits * 10) + digit;
            }
            else if (cell[place] == '.' && point == NoPoint && cell.Length > 1)
            {
                point = place;
            }
            else
            {
                return false;
            }
        }

        int decimals = point == NoPoint ? 0 : cell.Length - 1 - point;
        value = digits / PowersOfTen[decimals];
        return decimals != 3 || DecimalMark == '.';
    }

    /// <summary>The number, or null if the cell is not one.</summary>
    /// <exception cref="FormatException">It could be either of two.</exception>
    public double? Parse(ReadOnlySpan<char> cell)
    {
        cell = Cells.Bare(cell);
        if (!IsAmbiguous(cell, out char mark))
        {
            return Read(cell, LikelyDecimalMark(cell));
        }

        if (mark == GroupingMark || mark == DecimalMark)
        {
            return Read(cell, mark == DecimalMark ? mark : Other(mark));
        }

        string grouped = cell.ToString().Replace(mark.ToString(), "", StringComparison.Ordinal);
        throw Message
            .Of(
                $"'{cell}' could be {grouped} or a decimal number; give {Setting("decimal", NameOf(Other(mark)))} for the "
                    + $"first reading, or {Setting("decimal", NameOf(mark))} for the second"
            )
            .ToFormatException();
    }

    /// <summary>Whether every figure is like 12.000, as from a program that always writes three decimals.</summary>
    private static bool AreAllPadded(RowChunk sample, IReadOnlyCollection<int> columns, char mark)
    {
        string[] figures =
        [
            .. from column in columns
            where column >= 0
            from row in Enumerable.Range(0, sample.Count)
            let cell = Cells.Bare(sample[row, column]).ToString()
            where cell is [>= '0' and <= '9', ..]
            select cell,
        ];
        return columns.Count(column => column >= 0) > 1
            && Array.TrueForAll(figures, cell => cell.EndsWith($"{mark}000", StringComparison.Ordinal));
    }

    private static bool SupportGrouping(string[] cells, char mark)
    {
        const double ClearlyTighter = 10;
        string[] twoWays = Array.FindAll(cells, cell => IsAmbiguous(cell, out char own) && own == mark);
        double[] plain =
        [
            .. cells.Except(twoWays).Select(cell => Read(cell, Other(mark))).OfType<double>().Where(value => value > 0),
        ];
        if (twoWays.Length == 0)
        {
            return plain.Any(value => value >= 100);
        }

        // If every cell has the mark, the readings differ only in their unit. And a program that writes 1 for 1.000
        // would not write 1.120, nor 1.234.567 at all.
        if (
            plain.Length == 0
            || twoWays.Any(cell => cell.EndsWith('0'))
            || cells.Any(cell => cell.AsSpan().Count(mark) > 1)
        )
        {
            return true;
        }

        double RangeWith(char decimalMark)
        {
            double[] all = [.. plain, .. twoWays.Select(cell => Read(cell, decimalMark).GetValueOrDefault())];
            return all.Max() / all.Min();
        }

        return ClearlyTighter * RangeWith(Other(mark)) <= RangeWith(mark);
    }

    private static char Other(char mark) => mark == '.' ? ',' : '.';

    private static string NameOf(char mark) => mark == '.' ? "point" : "comma";

    /// <summary>The decimal mark of a cell that holds a mark and can be read in only one way, or else null.</summary>
    private static char? DecimalMarkShownBy(ReadOnlySpan<char> cell)
    {
        if (!cell.ContainsAny('.', ','))
        {
            return null;
        }

        ReadOnlySpan<char> number = Cells.Bare(cell.TrimEnd("% "));
        char mark = LikelyDecimalMark(number);
        return !IsAmbiguous(number, out _) && Read(number, mark) is not null ? mark : null;
    }

    /// <summary>The last mark, unless it repeats.</summary>
    private static char LikelyDecimalMark(ReadOnlySpan<char> cell)
    {
        int last = cell.LastIndexOfAny('.', ',');
        if (last < 0)
        {
            return '.';
        }

        return cell.Count(cell[last]) > 1 ? Other(cell[last]) : cell[last];
    }

    /// <summary>
    /// Drops the grouping marks, and parses what is left. Groups are of three digits, or of two further left, as in
    /// India.
    /// </summary>
    private static double? Read(ReadOnlySpan<char> cell, char decimalMark)
    {
        if (cell.IsEmpty || cell.Length > LongestNumber)
        {
            return null;
        }

        Span<char> plain = stackalloc char[LongestNumber];
        int wholePartEnd = cell.IndexOfAny(decimalMark, 'e', 'E') is >= 0 and var stop ? stop : cell.Length;
        int length = 0;
        int digitsInGroup = 0;
        bool isGrouped = false;
        for (int position = 0; position < cell.Length; position++)
        {
            char letter = cell[position];
            bool isInWholePart = position < wholePartEnd;
            if (isInWholePart && (letter == Other(decimalMark) || Spaces.Contains(letter, StringComparison.Ordinal)))
            {
                if (digitsInGroup > 3 || digitsInGroup < (isGrouped ? 2 : 1))
                {
                    return null;
                }

                isGrouped = true;
                digitsInGroup = 0;
                continue;
            }

            digitsInGroup += isInWholePart && char.IsAsciiDigit(letter) ? 1 : 0;
            plain[length++] = Invariant(letter, decimalMark);
        }

        bool isNumber =
            double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value);
        return isNumber && (!isGrouped || digitsInGroup == 3) ? value : null;
    }

    /// <summary>A point that is not the decimal mark must spoil the number.</summary>
    private static char Invariant(char letter, char decimalMark) =>
        letter switch
        {
            _ when letter == decimalMark => '.',
            '.' => '?',
            '−' => '-',
            _ => letter,
        };
}
