using System.Text;
using static GpuPrev.Tables.Reading.Vocabulary;

namespace GpuPrev.Tables.Reading;

/// <summary>How well a column's name fits a role, from worst to best.</summary>
internal enum NameFit
{
    None,
    LastResort,

    /// <summary>It has the right word among unknown ones.</summary>
    Loose,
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

    /// <summary>Whether it names a percentage, a proportion or a rate.</summary>
    public static bool SaysShare(string name) => Split(name).Exists(Percent.Contains);

    /// <summary>Whether it says no more than "% positive" or "Prevalence (%)", and so is no adjusted figure.</summary>
    public static bool SaysPercentPositive(string name)
    {
        static bool IsApt(string word) =>
            Positives.Contains(word) || word is "prevalence" or "seroprevalence" or "positivity";
        List<string> words = Split(name);
        return SaysPercent(name)
            && words.Exists(IsApt)
            && words.TrueForAll(word => IsApt(word) || Percent.Contains(word) || Filler.Contains(word));
    }

    /// <summary>Whether it names a label, even if that is written as a number.</summary>
    public static bool IsLabel(string name) =>
        Split(name) is var words
        && words.Exists(Labels.Contains)
        && !words.Exists(word => word == "n" || Positives.Contains(word) || Testeds.Contains(word));

    /// <summary>Whether it names a time, such as a year or a wave.</summary>
    public static bool IsTime(string name) => Split(name).Exists(Times.Contains);

    /// <summary>Whether it could name how many persons a row stands for.</summary>
    public static bool IsFrequency(string name) => MeansOnly(Split(name), Frequencies);

    /// <summary>Whether it says no more than "Animals", "No. of samples" or "Value".</summary>
    public static bool NamesThingsCounted(string name) =>
        Split(name) is [_, ..] words && words.TrueForAll(word => Filler.Contains(word) || word is "obs" or "value");

    /// <summary>
    /// Whether one counts herds or households, and the other something else, as "Animals positive" does.
    /// </summary>
    public static bool CountDifferentUnits(string tested, string positive)
    {
        static bool IsBare(string word) =>
            Positives.Contains(word) || Testeds.Contains(word) || word is "n" or "no" or "number" or "of" or "total";
        List<string> ofPositives = Split(positive);
        bool CountsClusters(List<string> words) => words.Exists(Clusters.Contains);
        return CountsClusters(Split(tested)) && !CountsClusters(ofPositives) && !ofPositives.TrueForAll(IsBare);
    }

    /// <summary>Whether it names a rate per 1,000 or the like, which is no percentage.</summary>
    public static bool SaysRatePerMany(string name) =>
        Split(name).SkipWhile(word => word is not ("per" or "pro" or "pour" or "por")).Skip(1).ToArray() is [_, ..] unit
        && unit is not (["100"] or ["cent", ..]);

    /// <summary>
    /// Whether cells such as 7/140 under it would be the positives, rather than dates or a test's accuracy.
    /// </summary>
    public static bool MayHeadFractions(string name)
    {
        List<string> words = Split(name);
        bool IsForeign(string word) =>
            Unfit.Contains(word) || Sensitivities.Contains(word) || Specificities.Contains(word);
        bool IsApt(string word) =>
            Positives.Contains(word)
            || Percent.Contains(word)
            || Infected.Contains(word)
            || word is "cases" or "seroprevalence";
        bool isRatio =
            name.Contains('/', StringComparison.Ordinal)
            && (char.IsLetter(name[0]) || name[0] == '+')
            && words is not ["n", "a"];
        return !words.Exists(IsForeign) && (words.Exists(IsApt) || isRatio);
    }

    /// <summary>
    /// Whether two names have the same words, beyond those that give their roles: IgG tested, and IgG positive.
    /// </summary>
    public static bool AreOfOneSubject(string first, string second)
    {
        static bool GivesRole(string word) =>
            word == "test" || Positives.Contains(word) || Testeds.Contains(word) || Vocabulary.Totals.Contains(word);
        static HashSet<string> Subject(string name) =>
            [.. Split(name).Where(word => !GivesRole(word) && !Filler.Contains(word))];
        return Subject(first) is { Count: > 0 } subject && subject.SetEquals(Subject(second));
    }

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
            Role.Positive when Mentions(words, Positives, unless: Negatives) => NameFit.Loose,
            Role.Positive when MeansOnly(words, Infected) => NameFit.Loose,
            Role.Negative when MeansOnly(words, Negatives, Testeds) => NameFit.Plain,
            Role.Negative when Mentions(words, Negatives, unless: Positives) => NameFit.Loose,
            Role.Tested => FitAsTested(words),
            Role.Result when words.Exists(OtherStatuses.Contains) => NameFit.None,
            Role.Result when MeansOnly(words, Results) => NameFit.Plain,
            Role.Result when MeansOnly(words, Positives) => NameFit.Possible,
            Role.Result when Mentions(words, Results, unless: Percent) || Mentions(words, Positives, unless: Percent) =>
                NameFit.Loose,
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
            _ when Spelling.IsAccent(letter) => "",
            _ => char.IsLetterOrDigit(letter) ? Spelling.Plain(letter).ToString() : " ",
        };

    /// <summary>Whether some word has the meaning, and every other is a filler or may stand beside it.</summary>
    private static bool MeansOnly(List<string> words, HashSet<string> meaning, HashSet<string>? beside = null)
    {
        bool IsAllowed(string word) =>
            meaning.Contains(word) || Filler.Contains(word) || beside?.Contains(word) == true;
        return words.Exists(meaning.Contains) && words.TrueForAll(IsAllowed);
    }

    /// <summary>Whether some word has the meaning, and no other takes it away.</summary>
    private static bool Mentions(List<string> words, HashSet<string> meaning, HashSet<string> unless) =>
        words.Exists(meaning.Contains) && !words.Exists(word => unless.Contains(word) || Unfit.Contains(word));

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
            _ when words.Exists(word => Negatives.Contains(word) || Results.Contains(word)) => NameFit.None,
            _ when Mentions(words, Testeds, unless: Positives) || Mentions(words, Samples, unless: Positives) =>
                NameFit.Loose,
            _ when words.Contains("test") && Mentions(words, Frequencies, unless: Positives) => NameFit.Loose,
            _ => NameFit.None,
        };

    private static NameFit FitAsAccuracy(List<string> words, HashSet<string> meaning)
    {
        bool IsAllowed(string word) =>
            meaning.Contains(word) || IsPercentMark(word) || word is "test" or "diagnostic" or "assay";
        return words.Exists(meaning.Contains) && words.TrueForAll(IsAllowed) ? NameFit.Exact : NameFit.None;
    }
}
