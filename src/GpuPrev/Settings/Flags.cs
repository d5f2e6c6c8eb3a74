namespace GpuPrev.Settings;

/// <summary>Settings as a command line spells them.</summary>
internal static class Flags
{
    private const string Prefix = "--";
    private const string ShellSafeMarks = "-_=./:,+@%";

    public static string Of(string name) => Prefix + name;

    /// <summary>One word, <c>--name=value</c>, in which the value cannot be taken for a flag.</summary>
    public static string ToWord(Mention setting) =>
        setting.Value is null ? Of(setting.Name) : $"{Of(setting.Name)}={setting.Value}";

    /// <summary>Null if the word is no flag.</summary>
    public static Mention? FromWord(string word) =>
        word.StartsWith(Prefix, StringComparison.Ordinal) && word[Prefix.Length..].Split('=', 2) is var parts
            ? new(parts[0], parts.ElementAtOrDefault(1))
            : null;

    /// <summary>As a person would type it.</summary>
    public static string Spell(Mention setting) =>
        setting.Value is [not '-', ..] ? $"{Of(setting.Name)} {Quote(setting.Value)}" : Quote(ToWord(setting));

    /// <summary>A command's words as a person would type them.</summary>
    public static string ToPaste(IEnumerable<string> words) =>
        string.Join(' ', words.Select(word => FromWord(word) is { } setting ? Spell(setting) : Quote(word)));

    /// <summary>A word as a POSIX shell must see it to take it literally.</summary>
    public static string Quote(string word)
    {
        static bool IsSafe(char letter) =>
            char.IsAsciiLetterOrDigit(letter) || ShellSafeMarks.Contains(letter, StringComparison.Ordinal);
        return word.Length > 0 && word.All(IsSafe) ? word : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
    }
}
