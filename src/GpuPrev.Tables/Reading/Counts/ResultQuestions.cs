namespace GpuPrev.Tables.Reading;

/// <summary>Asks what a column's results mean, and says what each answer would give.</summary>
internal sealed class ResultQuestions(TableReader table, int column)
{
    /// <summary>More different fractions than this are no codes.</summary>
    private const int MostCodes = 5;

    private readonly ResultWords _words = new(table.Input, table.Headings.FactsOf(column).Labels);

    /// <summary>How often each text stands in the first rows.</summary>
    private Dictionary<string, int> Texts =>
        field ??= Enumerable
            .Range(0, table.Sample.Count)
            .CountBy(row => Cells.Bare(table.Sample[row, column]).ToString())
            .ToDictionary();

    /// <summary>About a text that is not known.</summary>
    public UsageException Unknown(RowChunk rows, int row)
    {
        string text = Cells.Bare(rows[row, column]).ToString();
        string place = $"line {rows.Line(row)}, column '{table.Header[column]}'";
        if (ResultWords.IsCode(text) && OtherCode(text) is { } other)
        {
            return OfTwoCodes(place, other, text);
        }

        if (Texts.Keys.Count(each => ColumnProfile.KindOf(each, out _) == CellKind.Share) > MostCodes)
        {
            return new(
                $"{place}: '{text}' is neither a result nor a whole count. If the column holds measurements, "
                    + $"say which are positive, as in {Setting("cutoff", $"{table.Headings.NameToChoose(column)}>=1.1")}. "
                    + $"If it holds weighted counts, give 'gpuprev survey' the persons and their weights"
            );
        }

        string[] alsoUnknown = [.. Texts.Keys.Where(each => each != text && _words.Read(each) is null)];
        string more =
            alsoUnknown.Length == 0 ? "" : $" The same must be said of {Wording.Quoted(alsoUnknown, most: 8)}.";

        return UsageException.Asking(
            $"{place}: is '{text}' positive?{more}".TrimEnd('.'),
            Reading("it is no result", (text, Meaning.Ignore)),
            Reading("it is negative", (text, Meaning.Negative)),
            Reading("it is positive", (text, Meaning.Positive))
        );
    }

    /// <summary>About a column of two codes, such as 1 and 2, of which either may be the positive.</summary>
    public UsageException OfTwoCodes(Message place, string first, string second) =>
        UsageException.Asking(
            $"{place}: which of the codes {first} and {second} is positive? Both must be named",
            Reading($"{first} is", (first, Meaning.Positive), (second, Meaning.Negative)),
            Reading($"{second} is", (first, Meaning.Negative), (second, Meaning.Positive))
        );

    /// <summary>A 1 is no sure positive without a 0 beside it.</summary>
    private string? OtherCode(string code) =>
        Texts.Keys.Any(text => _words.Read(text) == Meaning.Negative) || table.Input.Results.Count > 0
            ? null
            : Texts
                .Where(each => each.Key != code && ResultWords.IsCode(each.Key))
                .OrderByDescending(each => each.Value)
                .FirstOrDefault()
                .Key;

    private Alternative Reading(string condition, params (string Text, Meaning Meaning)[] meanings)
    {
        Meaning? MeaningOf(string text) =>
            Array.FindIndex(meanings, each => each.Text == text) is >= 0 and var place
                ? meanings[place].Meaning
                : _words.Read(text);
        int RowsWith(Meaning meaning) => Texts.Where(each => MeaningOf(each.Key) == meaning).Sum(each => each.Value);

        var counts = new Counts(RowsWith(Meaning.Positive), RowsWith(Meaning.Positive) + RowsWith(Meaning.Negative));
        bool showsOutcome = !table.Roles.ContainsKey(Role.Count) && meanings.All(each => Texts.ContainsKey(each.Text));
        return new(
            condition,
            Array.ConvertAll(meanings, each => Setting("result", $"{each.Text}={Text.Name(each.Meaning)}"))
        )
        {
            Outcome = showsOutcome ? counts.InWords() + FirstRows.ScopeOf(table) : null,
        };
    }
}
