using System.Text.RegularExpressions;

namespace GpuPrev.Tables.Reading;

/// <summary>What one person's result counts as.</summary>
internal enum Meaning
{
    Positive,
    Negative,
    Ignore,
}

/// <summary>Reads a column of persons' results, in any spelling.</summary>
internal sealed partial class ResultWords
{
    /// <summary>Words that can only be a test's result.</summary>
    private static readonly Dictionary<string, Meaning> Plain = Meanings(
        positive: "+|pos|positive|detected|reactive|seropositive|+ve|positiv|positif|positivo|positiva|positief|"
            + "reaktiv|reactivo|reagente|detectado|pozytywny|dodatni",
        negative: "neg|negative|not detected|undetected|non reactive|nonreactive|not reactive|seronegative|-ve|negativ|"
            + "negatif|negativo|negativa|negatief|nicht reaktiv|no reactivo|nao reagente|no detectado|negatywny|ujemny"
    );

    /// <summary>Answers to any question, which are results only under a fitting heading.</summary>
    private static readonly Dictionary<string, Meaning> Answers = Meanings(
        positive: "1|1.0|1,0|true|t|yes|y|p|ja|oui|si|sim|wahr|vrai",
        negative: "0|0.0|0,0|false|f|no|n|nein|non|nee|nao|falsch|faux"
    );

    private readonly Dictionary<string, Meaning> _stated = [];
    private readonly TextMemory<Meaning> _seen = new();
    private readonly MissingCodes _missing;
    private bool _hasSeenPlus;
    private bool _hasGuessedDash;

    /// <param name="input">The user's meanings, and codes for no data.</param>
    /// <param name="labels">The column's labels, if a meaning may be given for a label's code.</param>
    public ResultWords(TableInput input, ValueLabels? labels = null)
    {
        _missing = new(input.Missing);

        foreach (string choice in input.Results)
        {
            int equals = choice.LastIndexOf('=');
            string text = choice[..Math.Max(equals, 0)];
            string key = Spelling.Key(labels?.AsShown(text) ?? text);
            _stated[key] = UserText.Read(Setting("result"), choice[(equals + 1)..], Text.Parse<Meaning>);
        }
    }

    /// <summary>Each text that was read, and its meaning.</summary>
    public IReadOnlyDictionary<string, Meaning> Seen => _seen.All;

    /// <summary>The texts that were read as no result, apart from blanks, in brackets; or nothing.</summary>
    public string IgnoredNote =>
        _seen
            .All.Where(each => each.Value == Meaning.Ignore)
            .Select(each => each.Key.Trim())
            .Where(code => code.Length > 0)
            .Distinct()
            .ToArray()
            is [_, ..] codes
            ? $" ({Wording.Quoted(codes)})"
            : "";

    /// <summary>A dash is a negative beside pluses, but without them it may as well be a missing result.</summary>
    public bool HasDashesAlone => _hasGuessedDash && !_hasSeenPlus;

    /// <summary>Whether there were blanks, and the user has not said what they mean.</summary>
    public bool HasBlanks => !_stated.ContainsKey("") && _seen.All.Keys.Any(text => Cells.Bare(text).IsEmpty);

    /// <summary>
    /// A code that was read as usual, as 1 is for a positive, and one whose stated meaning shows that the column is not
    /// coded as usual: 2 is positive too, and nothing is 0; or 2 is left out, and nothing is negative.
    /// </summary>
    public (string Assumed, string Stated)? ClashingCodes
    {
        get
        {
            ILookup<bool, KeyValuePair<string, Meaning>> byOrigin = _seen
                .All.Where(each => IsCode(each.Key))
                .ToLookup(each => _stated.ContainsKey(Spelling.Key(each.Key)));
            if (
                byOrigin[false].Where(each => each.Value != Meaning.Ignore).DistinctBy(each => each.Value).ToArray()
                is not [var assumed]
            )
            {
                return null;
            }

            bool Clashes(KeyValuePair<string, Meaning> stated) =>
                assumed.Value == Meaning.Positive
                    ? stated.Value == Meaning.Positive || !Has(Meaning.Negative)
                    : stated.Value == Meaning.Negative && IsAnswer(stated.Key);
            return byOrigin[true].Where(Clashes).ToArray() is [var clashing, ..]
                ? (assumed.Key.Trim(), clashing.Key.Trim())
                : null;
        }
    }

    /// <summary>Whether it is a small whole number, perhaps written as 2.0.</summary>
    public static bool IsCode(string text) => Code().IsMatch(Cells.Bare(text));

    public static bool IsPlainWord(string text) => Plain.ContainsKey(Spelling.Key(text));

    /// <summary>Whether it is a result, or a yes or a no.</summary>
    public static bool IsAnswer(ReadOnlySpan<char> text) =>
        Spelling.Key(text) is var key && (Plain.ContainsKey(key) || Answers.ContainsKey(key));

    public bool IsStated(ReadOnlySpan<char> text) => _stated.ContainsKey(Spelling.Key(text));

    public bool IsExplicit(string text) => IsPlainWord(text) || IsStated(text);

    public bool IsKnown(string text) => IsExplicit(text) || Answers.ContainsKey(Spelling.Key(text));

    /// <summary>Whether any text that was read has this meaning.</summary>
    public bool Has(Meaning meaning) => _seen.All.ContainsValue(meaning);

    /// <summary>Null for a text that is not known.</summary>
    public Meaning? Read(ReadOnlySpan<char> text)
    {
        if (_seen.TryGet(text, out Meaning meaning))
        {
            return meaning;
        }

        return Interpret(text) is { } found ? _seen.Add(text, found) : null;
    }

    private static Dictionary<string, Meaning> Meanings(string positive, string negative)
    {
        Dictionary<string, Meaning> meanings = [];
        Array.ForEach(positive.Split('|'), word => meanings[word] = Meaning.Positive);
        Array.ForEach(negative.Split('|'), word => meanings[word] = Meaning.Negative);
        return meanings;
    }

    private Meaning? Interpret(ReadOnlySpan<char> text)
    {
        string key = Spelling.Key(text);
        _hasSeenPlus |= key == "+";
        if (_stated.TryGetValue(key, out Meaning meaning))
        {
            return meaning;
        }

        if (_missing.Contains(text))
        {
            return Meaning.Ignore;
        }

        if (Plain.TryGetValue(key, out meaning) || Answers.TryGetValue(key, out meaning))
        {
            return meaning;
        }

        if (key == "-")
        {
            _hasGuessedDash = true;
            return Meaning.Negative;
        }

        return Cells.IsMissing(text) && !MayBeResult().IsMatch(Cells.Bare(text)) ? Meaning.Ignore : null;
    }

    /// <summary>
    /// Codes for no data that laboratories use for results: not detected, non-reactive, or a titre below 10.
    /// </summary>
    [GeneratedRegex(@"^(?:n[./ ]?[dr]\.?|none|nil|x)$|\d", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex MayBeResult();

    [GeneratedRegex(@"^\d(?:[.,]0)?$")]
    private static partial Regex Code();
}
