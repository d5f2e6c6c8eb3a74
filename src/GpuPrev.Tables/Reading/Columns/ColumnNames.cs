using System.Text;
using static GpuPrev.Tables.Reading.Vocabulary;

namespace GpuPrev.Tables.Reading;

/// <summary>How well a column's name fits a role, from worst to best.</summary>
internal enum NameFit
{
    None,
    LastResort,
    Possible,
    Likely,
    Plain,
    Exact,
}

/// <summary>Recognises what a column holds by the words in its name, in any case, spacing or accenting.</summary>
internal static class ColumnNames
{
    /// <summary>Longer than this, a cell is prose.</summary>
    private const int LongestName = 200;

    private const string Accented = "àáâãäåąăçćčďèéêëęěìíîïłñńňòóôõöøőřśšșşťțùúûüůűýźżž";
    private const string Unaccented = "aaaaaaaacccdeeeeeeiiiilnnnooooooorssssttuuuuuuyzzz";

    /// <summary>Lower-case words without accents; camelCase is split, and a percent sign is a word.</summary>
    public static List<string> Split(string name)
    {
        var text = new StringBuilder();
        for (int position = 0; position < name.Length; position++)
        {
            bool startsWord = position > 0 && char.IsUpper(name[position]) && char.IsLower(name[position - 1]);
            text.Append(startsWord ? " " : "").Append(Simplified(char.ToLowerInvariant(name[position])));
        }

        return [.. text.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries)];
    }

    public static string Key(string name) => string.Concat(Split(name));

    public static bool SaysPercent(string name) =>
        Split(name).Exists(word => word is "%" or "pct" or "percent" or "percentage" or "prozent");

    /// <summary>How well a name fits a role.</summary>
    public static NameFit Fit(string role, string name)
    {
        if (name.Length > LongestName)
        {
            return NameFit.None;
        }

        List<string> words = Split(name);
        if (string.Concat(words) == Key(role))
        {
            return NameFit.Exact;
        }

        return role switch
        {
            _ when Role.IsCount(role) && words.Exists(Percent.Contains) => NameFit.None,
            Role.Positive when MeansOnly(words, Positives, Testeds) => NameFit.Plain,
            Role.Positive when MeansOnly(words, Cases) && !words.Exists(IsAboutSamples) => NameFit.LastResort,
            Role.Negative when MeansOnly(words, Negatives, Testeds) => NameFit.Plain,
            Role.Tested => FitAsTested(words),
            Role.Result when MeansOnly(words, Results) => NameFit.Plain,
            Role.Result when MeansOnly(words, Positives) => NameFit.Possible,
            Role.Sensitivity => FitAsAccuracy(words, Sensitivities),
            Role.Specificity => FitAsAccuracy(words, Specificities),
            _ when IsRoleInPercent(words, role) => NameFit.Plain,
            _ => NameFit.None,
        };
    }

    private static string Simplified(char letter) =>
        letter switch
        {
            '%' => " % ",
            'ß' => "ss",
            >= '\u0300' and <= '\u036F' => "",
            _ when Accented.IndexOf(letter, StringComparison.Ordinal) is >= 0 and var place => Unaccented[place]
                .ToString(),
            _ => char.IsLetterOrDigit(letter) ? letter.ToString() : " ",
        };

    /// <summary>Whether some word has the meaning, and every other is a filler or may stand beside it.</summary>
    private static bool MeansOnly(List<string> words, HashSet<string> meaning, HashSet<string>? beside = null)
    {
        bool IsAllowed(string word) =>
            meaning.Contains(word) || Filler.Contains(word) || beside?.Contains(word) == true;
        return words.Exists(meaning.Contains) && words.TrueForAll(IsAllowed);
    }

    private static bool IsAboutSamples(string word) => word is "tested" or "sample" || Samples.Contains(word);

    private static bool IsPercentMark(string word) => word is "%" or "pct" or "percent";

    private static bool IsRoleInPercent(List<string> words, string role) =>
        words.Count > 1 && IsPercentMark(words[^1]) && string.Concat(words[..^1]) == Key(role);

    private static NameFit FitAsTested(List<string> words) =>
        words switch
        {
            _ when words.Exists(Cases.Contains) && !words.Exists(Testeds.Contains) => NameFit.None,
            _ when MeansOnly(words, Testeds, Vocabulary.Totals)
                    || string.Concat(words) is "samplesize" or "samplesizen" => NameFit.Plain,
            _ when MeansOnly(words, Samples, Vocabulary.Totals) => NameFit.Likely,
            _ when MeansOnly(words, Vocabulary.Totals) => NameFit.Possible,
            _ => NameFit.None,
        };

    private static NameFit FitAsAccuracy(List<string> words, HashSet<string> meaning)
    {
        bool IsAllowed(string word) =>
            meaning.Contains(word) || IsPercentMark(word) || word is "test" or "diagnostic" or "assay";
        return words.Exists(meaning.Contains) && words.TrueForAll(IsAllowed) ? NameFit.Exact : NameFit.None;
    }
}
