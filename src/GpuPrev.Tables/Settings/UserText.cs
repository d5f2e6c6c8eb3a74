using GpuPrev.Estimation;
using GpuPrev.Priors;

namespace GpuPrev.Tables;

/// <summary>
/// Reads settings as people type them, the same in any locale. Text that cannot be read throws a
/// <see cref="FormatException"/>.
/// </summary>
public static class UserText
{
    /// <summary>Reads one setting, and names it in any complaint.</summary>
    /// <exception cref="UsageException">The text cannot be read.</exception>
    public static TValue Read<TValue>(string name, string text, Func<string, TValue> parse) =>
        ReadNamed(name, text, parse);

    /// <summary>A sensitivity, specificity or level, for which a bare 95 can only be a percentage.</summary>
    public static Proportion Accuracy(string text) => Cells.ParseAccuracy(text, isPercent: false);

    /// <summary>A single number from 0 to 1, or a percentage.</summary>
    public static double Share(string text) =>
        Notation.ParseProportion(text) is { IsExact: true } exact
            ? exact.Value
            : throw new FormatException($"'{text}' must be a single number, such as 0.05 or 5%");

    /// <summary>A number above zero.</summary>
    public static double PositiveNumber(string text) =>
        Notation.TryNumber(text, out double value) && value > 0
            ? value
            : throw new FormatException("write a positive number");

    /// <summary>A whole number, such as 1300 or 1e6.</summary>
    public static long WholeNumber(string text)
    {
        if (long.TryParse(text, System.Globalization.CultureInfo.InvariantCulture, out long whole))
        {
            return whole;
        }

        bool isWhole = Notation.TryNumber(text, out double value) && double.IsInteger(value) && Math.Abs(value) < 1e15;
        bool isPlain = !text.Contains('%', StringComparison.Ordinal) && !NumberStyle.IsAmbiguous(text, out _);
        return isWhole && isPlain
            ? (long)value
            : throw new FormatException($"'{text}' is not a whole number, written without separators");
    }

    /// <summary>A member of an enum, spelled with hyphens: clopper-pearson.</summary>
    public static TEnum Choice<TEnum>(string text)
        where TEnum : struct, Enum => Text.Parse<TEnum>(text);

    /// <summary>The items of a list with commas.</summary>
    public static string[] Items(string text) =>
        text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    /// <summary>
    /// A list of methods, in which <c>all</c> is each of the first seven that can give that side, and use a finite
    /// population if there is one.
    /// </summary>
    public static IReadOnlyList<Method> Methods(string text, Side side, bool hasPopulation)
    {
        bool CanServe(Method method) =>
            (side == Side.Both || !method.IsTwoSidedOnly()) && (!hasPopulation || method.IsExact());
        IEnumerable<Method> Named(string name) =>
            name.Equals("all", StringComparison.OrdinalIgnoreCase)
                ? Estimation.Methods.All.Where(CanServe)
                : [Text.Parse<Method>(name)];
        return [.. Items(text).SelectMany(Named).Distinct()];
    }

    /// <summary>A separator by its name, or itself.</summary>
    public static char Separator(string text) =>
        text switch
        {
            "comma" => ',',
            "semicolon" => ';',
            "tab" or "\\t" => '\t',
            [var mark] => mark,
            _ => throw new FormatException("write comma, semicolon, tab or one character"),
        };

    /// <summary>A decimal mark by its name, or itself.</summary>
    public static char DecimalMark(string text) =>
        text switch
        {
            "point" or "dot" or "." => '.',
            "comma" or "," => ',',
            _ => throw new FormatException("write point or comma"),
        };

    /// <summary>A word as a POSIX shell must see it to take it literally.</summary>
    public static string QuoteForShell(string word) => Flags.Quote(word);

    internal static TValue Read<TValue>(Mention setting, string text, Func<string, TValue> parse) =>
        ReadNamed(setting.Message, text, parse);

    private static TValue ReadNamed<TValue>(Message name, string text, Func<string, TValue> parse)
    {
        try
        {
            return parse(text);
        }
        catch (Exception error) when (error is FormatException or ArgumentException or OverflowException)
        {
            throw new UsageException($"{name}: {Message.Of(error)}", error);
        }
    }
}
