namespace GpuPrev.Tables.Reading;

/// <summary>Parts of messages about a table.</summary>
internal static class Wording
{
    private const int LongestQuote = 60;

    public static string Quoted(string text) => $"'{Shortened(text)}'";

    public static string Shortened(string text) => text.Length > LongestQuote ? text[..LongestQuote] + "…" : text;

    /// <summary>Texts in quotes, cut short if they are long or many.</summary>
    public static string Quoted(IEnumerable<string> texts, int most = 30) =>
        Text.Some([.. texts.Where(text => text.Length > 0).Select(Quoted)], most);

    /// <summary>Such as "1 row" or "3 rows".</summary>
    public static string Counted(long count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";
}
