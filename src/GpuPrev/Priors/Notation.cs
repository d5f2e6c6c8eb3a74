using System.Globalization;

namespace GpuPrev.Priors;

/// <summary>The written forms of a proportion or a prior.</summary>
internal static class Notation
{
    private const string Forms = "write 0.9, 90%, 74/100, beta(25.6,1.4), uniform(0.7,0.9) or 84.4% (70.5-93.5)";

    public static Proportion ParseProportion(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        try
        {
            return TryParse(text) ?? throw new FormatException($"cannot read '{text}' as a proportion: {Forms}");
        }
        catch (ArgumentException error)
        {
            throw new FormatException(error.Message, error);
        }
    }

    /// <summary>A plain number, or a percentage as the proportion it stands for.</summary>
    public static bool TryNumber(ReadOnlySpan<char> text, out double value)
    {
        text = text.Trim();
        bool isPercent = text.EndsWith('%');
        bool isNumber =
            double.TryParse(
                isPercent ? text[..^1].TrimEnd() : text,
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out value
            ) && double.IsFinite(value);
        value = isNumber && isPercent ? FromPercent(value) : value;
        return isNumber;
    }

    /// <summary>Divides in decimal, so that 84.4% is the same double as 0.844.</summary>
    public static double FromPercent(double percent) =>
        Math.Abs(percent) is > 1e-10 and < 1e10 ? (double)((decimal)percent / 100) : percent / 100;

    /// <summary>Reads name(first, second). A semicolon between them allows decimal commas.</summary>
    public static bool TryCall(ReadOnlySpan<char> text, string name, out double first, out double second)
    {
        first = 0;
        second = 0;
        text = text.Trim();
        if (
            !text.StartsWith(name, StringComparison.OrdinalIgnoreCase)
            || text[name.Length..].TrimStart() is not ['(', .. var inside, ')']
        )
        {
            return false;
        }

        string[] parts = inside.Contains(';')
            ? inside.ToString().Replace(',', '.').Split(';')
            : inside.ToString().Split(',');
        return parts.Length == 2 && TryNumber(parts[0], out first) && TryNumber(parts[1], out second);
    }

    private static Proportion? TryParse(ReadOnlySpan<char> text)
    {
        if (TryNumber(text, out double value))
        {
            return value is > 1 and <= 100 && !text.EndsWith('%')
                ? throw new FormatException(Text.Of($"{value} is more than 1: write {value}% or {FromPercent(value)}"))
                : Proportion.Exactly(value);
        }

        if (TryCall(text, "beta", out double first, out double second))
        {
            return Proportion.Beta(first, second);
        }

        if (TryCall(text, "uniform", out first, out second))
        {
            return Proportion.Uniform(first, second);
        }

        int slash = text.IndexOf('/');
        if (slash > 0)
        {
            return
                long.TryParse(text[..slash], CultureInfo.InvariantCulture, out long correct)
                && long.TryParse(text[(slash + 1)..], CultureInfo.InvariantCulture, out long total)
                ? Proportion.FromCounts(correct, total)
                : null;
        }

        int open = text.IndexOfAny('(', '[');
        return open > 0 && text[^1] is ')' or ']'
            ? TryInterval(text[..open].Trim(), text[(open + 1)..^1].Trim())
            : null;
    }

    private static Proportion? TryInterval(ReadOnlySpan<char> estimateText, ReadOnlySpan<char> limits)
    {
        string inside = limits.ToString();
        foreach (string label in (string[])["95% CI", "95%CI", "CI"])
        {
            inside = inside.StartsWith(label, StringComparison.OrdinalIgnoreCase)
                ? inside[label.Length..].TrimStart(':', ',', ' ')
                : inside;
        }

        string[] parts = inside.Split(["-", "–", "—", " to ", ",", ";"], StringSplitOptions.TrimEntries);
        if (
            parts.Length != 2
            || !TryNumber(estimateText.TrimEnd('%'), out double estimate)
            || !TryNumber(parts[0].TrimEnd('%'), out double lower)
            || !TryNumber(parts[1].TrimEnd('%'), out double upper)
        )
        {
            return null;
        }

        return estimateText.EndsWith('%') || inside.Contains('%', StringComparison.Ordinal) || upper > 1
            ? Proportion.FromInterval(FromPercent(estimate), FromPercent(lower), FromPercent(upper))
            : Proportion.FromInterval(estimate, lower, upper);
    }
}
