namespace GpuPrev.Cli.Flags;

/// <summary>The ways in which a flag's text is read.</summary>
internal static class As
{
    public static string? Text(string text) => text;

    public static IEnumerable<string> OneItem(string text) => [text];

    public static double? Share(string text) => UserText.Share(text);

    public static long? Whole(string text) => UserText.WholeNumber(text);

    public static int? Small(string text) => checked((int)UserText.WholeNumber(text));

    public static TEnum? Choice<TEnum>(string text)
        where TEnum : struct, Enum => UserText.Choice<TEnum>(text);

    /// <summary>A flag for a probability near 1, such as a level, for which a bare 95 is a percentage.</summary>
    public static Flag<double?> Level(string name, string valueName, string description)
    {
        double? Parse(string text) =>
            UserText.Accuracy(text) is { IsExact: true } level
                ? level.Value
                : throw new UsageException($"{name} must be a single number, such as 0.95");
        return new(name, valueName, Parse, description);
    }
}
