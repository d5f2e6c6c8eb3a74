using System.Globalization;

namespace GpuPrev;

/// <summary>Text that reads the same in every locale.</summary>
internal static class Text
{
    public static string Of(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    /// <summary>
    /// A proportion as a percentage, to three digits, or to seven where it would otherwise round to 100%.
    /// </summary>
    public static string Percent(double share) =>
        share is > 0.999 and < 1
            ? Of($"{100 * share:G7}%")
            : Of($"{100 * share:G3}%").Replace("1E+02", "100", StringComparison.Ordinal);

    /// <summary>Several notes as one, or null if there is none.</summary>
    public static string? JoinNotes(params string?[] notes) =>
        string.Join("; ", notes.OfType<string>()) is { Length: > 0 } joined ? joined : null;

    /// <summary>The first items of a list, and how many more there are.</summary>
    public static string Some(IReadOnlyCollection<string> items, int most) =>
        string.Join(", ", items.Take(most)) + (items.Count > most ? $" and {items.Count - most} more" : "");

    /// <summary>An enum member as the command line spells it: ClopperPearson is clopper-pearson.</summary>
    public static string Name<TEnum>(TEnum value)
        where TEnum : struct, Enum => Hyphenated(value.ToString());

    public static string Hyphenated(string pascalCase)
    {
        var name = new System.Text.StringBuilder();
        foreach (char letter in pascalCase)
        {
            bool startsWord = char.IsUpper(letter) && name.Length > 0;
            name.Append(startsWord ? "-" : "").Append(char.ToLowerInvariant(letter));
        }

        return name.ToString();
    }

    /// <exception cref="FormatException">No member has the name.</exception>
    public static TEnum Parse<TEnum>(string name)
        where TEnum : struct, Enum => (TEnum)Parse(typeof(TEnum), name);

    /// <inheritdoc cref="Parse{TEnum}"/>
    public static object Parse(Type choices, string name)
    {
        string[] names = Array.ConvertAll(Enum.GetNames(choices), Hyphenated);
        string wanted = name.Trim().Replace('_', '-');
        int place = Array.FindIndex(names, each => each.Equals(wanted, StringComparison.OrdinalIgnoreCase));
        return place >= 0
            ? Enum.GetValues(choices).GetValue(place)!
            : throw new FormatException($"'{name}' is not one of {string.Join(", ", names)}");
    }
}
