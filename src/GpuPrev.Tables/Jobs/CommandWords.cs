namespace GpuPrev.Tables;

/// <summary>A command as words, in which each option is <c>--flag=value</c>.</summary>
internal sealed class CommandWords(IReadOnlyList<string> words)
{
    public static string FlagOf(string word) => word.Split('=', 2)[0];

    /// <summary>Some words as a person would type them.</summary>
    public static string ToPaste(IEnumerable<string> words)
    {
        static string[] Parted(string word) =>
            word.StartsWith("--", StringComparison.Ordinal) && word.Split('=', 2) is [_, [not '-', ..]] parts
                ? parts
                : [word];

        return string.Join(' ', words.SelectMany(Parted).Select(UserText.QuoteForShell));
    }

    public bool Has(string flag) => words.Any(word => FlagOf(word) == flag);

    public string[] Values(string flag) =>
        [.. words.Where(word => FlagOf(word) == flag).Select(word => word[(flag.Length + 1)..])];

    public string? Value(string flag) => Values(flag).FirstOrDefault();

    public TValue? Value<TValue>(string flag, Func<string, TValue?> parse) =>
        Value(flag) is { } text ? UserText.Read(flag, text, parse) : default;

    public string[] Without(params string[] flags) => [.. words.Where(word => !flags.Contains(FlagOf(word)))];
}
