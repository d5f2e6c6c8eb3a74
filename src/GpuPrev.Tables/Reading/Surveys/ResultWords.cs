namespace GpuPrev.Tables.Reading;

/// <summary>What one person's result counts as.</summary>
internal enum Meaning
{
    Positive,
    Negative,
    Ignore,
}

/// <summary>Reads a column of persons' results.</summary>
internal sealed class ResultWords
{
    private const string PositiveWords =
        "1|1.0|1,0|+|true|t|yes|y|p|pos|positive|detected|reactive|seropositive|"
        + "positiv|positif|positivo|positiva|positief|ja|oui|si|sí|sim|wahr|vrai";

    private const string NegativeWords =
        "0|0.0|0,0|false|f|no|n|neg|negative|not detected|undetected|non-reactive|nonreactive|seronegative|"
        + "negativ|négatif|negatif|négative|negativo|negativa|negatief|nein|non|nee|não|falsch|faux";

    private readonly Dictionary<string, Meaning> _meanings = new(StringComparer.OrdinalIgnoreCase);
    private bool _hasSeenPlus;
    private bool _hasGuessedDash;

    /// <param name="choices">The user's own, each as TEXT=MEANING.</param>
    public ResultWords(IEnumerable<string> choices)
    {
        Array.ForEach(PositiveWords.Split('|'), word => _meanings[word] = Meaning.Positive);
        Array.ForEach(NegativeWords.Split('|'), word => _meanings[word] = Meaning.Negative);
        foreach (string choice in choices)
        {
            int equals = choice.LastIndexOf('=');
            string text = choice[..Math.Max(equals, 0)].Trim();
            _meanings[text] = UserText.Read("--result", choice[(equals + 1)..], Text.Parse<Meaning>);
        }
    }

    /// <summary>A dash is a negative beside pluses, but without them it may as well be a missing result.</summary>
    public bool HasDoubtfulDashes => _hasGuessedDash && !_hasSeenPlus;

    /// <summary>Null for a text that is not known.</summary>
    public Meaning? Read(string text)
    {
        _hasSeenPlus |= text == "+";
        if (_meanings.TryGetValue(text, out Meaning listed))
        {
            return listed;
        }

        if (text is "-" or "−" or "–")
        {
            _hasGuessedDash = true;
            return Meaning.Negative;
        }

        return Cells.IsMissing(text) ? Meaning.Ignore : null;
    }
}
