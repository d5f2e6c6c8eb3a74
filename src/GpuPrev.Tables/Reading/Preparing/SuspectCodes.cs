using System.Text.RegularExpressions;

namespace GpuPrev.Tables.Reading;

/// <summary>Notices a code for "unknown", such as an age of 999, that would be taken for a very high or low value.</summary>
/// <param name="table">The table.</param>
/// <param name="column">The column.</param>
/// <param name="setting">The step that reads it as figures.</param>
internal sealed partial class SuspectCodes(TableReader table, int column, Mention setting)
{
    private readonly ValueLabels? _labels = table.Headings.FactsOf(column).Labels;

    /// <summary>The values that may be codes, among the rows that are used.</summary>
    private readonly OrderedDictionary<double, Suspect> _suspects = [];
    private double _least = double.PositiveInfinity;
    private double _most = double.NegativeInfinity;
    private long _timesMost;
    private bool _hasUnlabelled;

    /// <summary>As 98, 999, 888, 9997 and -9 are.</summary>
    public static bool LooksLikeCode(double value) =>
        value is >= 77 or <= -1
        && double.IsInteger(value)
        && IsCodeShaped((long)Math.Min(Math.Abs(value), 1e15), value < 0);

    /// <summary>A code with fewer than three digits may well be an age.</summary>
    public static bool IsSurelyCode(double value) => value > 100 && LooksLikeCode(value);

    /// <param name="value">A row's value.</param>
    /// <param name="cell">Its text.</param>
    /// <param name="line">Its line.</param>
    /// <param name="isUsed">Whether the row is kept.</param>
    public void See(Extent value, ReadOnlySpan<char> cell, long line, bool isUsed)
    {
        bool hasLabel = _labels?.CodeOf(cell) is not null;
        bool isWord = hasLabel && !cell.ContainsAnyInRange('0', '9');
        _hasUnlabelled |= !hasLabel;
        if (isWord || (!hasLabel && value.IsPoint && LooksLikeCode(value.Low)))
        {
            if (isUsed && !_suspects.TryAdd(value.Low, new(line, isWord ? cell.ToString() : null)))
            {
                _suspects[value.Low].Rows++;
            }

            return;
        }

        double highest = double.IsFinite(value.High) ? value.High : value.Low;
        _timesMost = highest > _most ? 1 : _timesMost + (highest == _most ? 1 : 0);
        _most = Math.Max(_most, highest);
        _least = Math.Min(_least, double.IsFinite(value.Low) ? value.Low : value.High);
    }

    /// <summary>Stops, and asks, if some value stands apart as a code would.</summary>
    public void Conclude()
    {
        if (
            table.IsUndoubted(column)
            || _suspects.Where(each => StandsApart(each.Key, each.Value)).ToArray() is not [var (_, first), ..] found
        )
        {
            return;
        }

        string name = table.Headings.NameToChoose(column);
        string values = string.Join(
            ", ",
            found.Select(each =>
                Text.Of($"{each.Key}{(each.Value.Label is { } label ? $" ({Wording.Quoted(label)})" : "")}")
            )
        );
        string others = _least <= _most ? Text.Of($"; the other values run from {_least} to {_most}") : "";
        throw UsageException.Asking(
            $"line {first.Line}, column {table.Headings.Describe(column)}: {values}, on {Wording.Counted(found.Sum(each => each.Value.Rows), "row")}, "
                + $"may be a code for no data, which {setting} would take for a figure{others}",
            new Alternative(
                "it means no data",
                [.. found.Select(each => Setting("missing", Text.Of($"{name}={each.Key}")))]
            ),
            table.Headings.NoDoubt(column, "it is a real value")
        );
    }

    private static bool IsCodeShaped(long size, bool isNegative)
    {
        // The last digit of a run of nines tells "unknown" from "refused" and the like.
        long lastDigit = size % 10;
        long leading = size / 10;
        bool isNines = IsRunOf(leading, 9) && lastDigit >= (leading == 9 ? 7 : 5);
        return isNines || IsRunOf(size, 8) || IsRunOf(size, 7) || (isNegative && size < 10);
    }

    private static bool IsRunOf(long number, int digit) =>
        number == digit || (number > 10 && number % 10 == digit && IsRunOf(number / 10, digit));

    [GeneratedRegex(
        @"know|refus|declin|missing|not (?:stated|asked|recorded|applicable|available|tested|done)|no (?:answer|response|data)|^(?:dk|na|n/a)$|sait pas|no sabe|weiß nicht|unbekannt|inconnu|ignorado",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex SaysUnknown();

    private bool StandsApart(double value, Suspect suspect)
    {
        if (suspect.Label is { } label)
        {
            return SaysUnknown().IsMatch(label) || (_hasUnlabelled && value > _most);
        }

        if (value < 0 || _least > _most)
        {
            return value < 0 && _least > value / 2;
        }

        // Old persons are few, so a real age of 77, 88 or 97 is neither far beyond the next nor much commoner.
        bool isFar = value >= (value is 77 or 88 or 97 ? 1.5 : 1.1) * _most;
        bool isCommon = suspect.Rows >= 3 && suspect.Rows > 2 * _timesMost;
        return value > _most && (isFar || isCommon);
    }

    private sealed record Suspect(long Line, string? Label)
    {
        public long Rows { get; set; } = 1;
    }
}
