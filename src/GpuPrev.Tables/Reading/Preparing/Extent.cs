using System.Globalization;

namespace GpuPrev.Tables.Reading;

/// <summary>The values that a cell allows: one number, or a range such as &lt;10 or 15-19. Both ends belong to it.</summary>
internal readonly record struct Extent(double Low, double High)
{
    public bool IsPoint => Low == High;

    public static Extent Point(double value) => new(value, value);

    /// <summary>Reads a number, a titre such as 1:40, or either after &lt;, &gt;, ≤ or ≥. Null for anything else.</summary>
    public static Extent? OfReading(ReadOnlySpan<char> text, NumberStyle style)
    {
        ReadOnlySpan<char> figure = text.TrimStart("<>=≤≥ ");
        ReadOnlySpan<char> dilution =
            figure is ['1', .. var rest] && rest.TrimStart() is [':' or '/', .. var after] ? after : figure;
        if (style.Parse(dilution) is not { } value)
        {
            return null;
        }

        return text[..^figure.Length].Trim() switch
        {
            "" or "=" => Point(value),
            "<" => new(double.NegativeInfinity, Math.BitDecrement(value)),
            "<=" or "≤" => new(double.NegativeInfinity, value),
            ">" => new(Math.BitIncrement(value), double.PositiveInfinity),
            ">=" or "≥" => new(value, double.PositiveInfinity),
            _ => null,
        };
    }

    /// <summary>Whether all of it stands in a relation to a bound, or none of it. Null if only a part does.</summary>
    public bool? Meets(Relation relation, double bound)
    {
        bool Holds(double value) =>
            relation switch
            {
                Relation.Below => value < bound,
                Relation.AtMost => value <= bound,
                Relation.Above => value > bound,
                _ => value >= bound,
            };

        return Holds(Low) == Holds(High) ? Holds(Low) : null;
    }

    /// <summary>The least extent that holds both.</summary>
    public Extent Joined(Extent? other) =>
        other is var (low, high) ? new(Math.Min(Low, low), Math.Max(High, high)) : this;

    public bool Overlaps(Extent other) => Low <= other.High && other.Low <= High;

    public override string ToString() =>
        IsPoint ? Low.ToString(CultureInfo.InvariantCulture) : Text.Of($"{Low} to {High}");
}
