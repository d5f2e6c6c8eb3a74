namespace GpuPrev.Tables.Reading;

/// <summary>The columns of a table that make its key.</summary>
/// <param name="Columns">Their numbers.</param>
/// <param name="Labels">The labels of those that are matched by their codes.</param>
internal sealed record KeyColumns(int[] Columns, ValueLabels?[] Labels)
{
    public ReadOnlySpan<char> Cell(RowChunk rows, int row, int part)
    {
        ReadOnlySpan<char> cell = rows[row, Columns[part]];
        return Labels[part]?.CodeOf(cell) is { } code ? code : cell;
    }

    public string Describe(RowChunk rows, int row) =>
        Wording.Quoted(string.Join(" / ", Columns.Select(column => rows[row, column].Trim().ToString())));
}

/// <summary>Finds a row by its key. A key with a missing part matches nothing.</summary>
internal sealed class KeyIndex(TableInput input)
{
    public const int None = -1;

    private readonly MissingCodes _missing = new(input.Missing);

    /// <summary>Most keys are one whole number, which needs no text.</summary>
    private readonly Dictionary<long, int> _byNumber = [];
    private readonly Dictionary<string, int> _byText = [];

    /// <returns>The row that has the key already, or none.</returns>
    public int Add(KeyColumns key, RowChunk rows, int row, int number)
    {
        if (NumberOf(key, rows, row) is { } whole)
        {
            return _byNumber.TryAdd(whole, number) ? None : _byNumber[whole];
        }

        return TextOf(key, rows, row) is not { } text || _byText.TryAdd(text, number) ? None : _byText[text];
    }

    public int Find(KeyColumns key, RowChunk rows, int row) =>
        NumberOf(key, rows, row) is { } whole ? (_byNumber.TryGetValue(whole, out int found) ? found : None)
        : TextOf(key, rows, row) is { } text ? _byText.GetValueOrDefault(text, None)
        : None;

    private long? NumberOf(KeyColumns key, RowChunk rows, int row)
    {
        if (key.Columns.Length > 1 || input.Spellings == Spellings.Keep)
        {
            return null;
        }

        ReadOnlySpan<char> cell = key.Cell(rows, row, 0);
        return MatchKey.WholeNumberIn(cell) ?? MatchKey.WholeNumberIn(Cells.Bare(cell));
    }

    private string? TextOf(KeyColumns key, RowChunk rows, int row)
    {
        string? text = null;
        for (int part = 0; part < key.Columns.Length; part++)
        {
            ReadOnlySpan<char> cell = key.Cell(rows, row, part);
            if (MatchKey.WholeNumberIn(cell) is null && UnknownLabels.IsAbsent(cell, _missing))
            {
                return null;
            }

            text = part == 0 ? MatchKey.Of(cell, input.Spellings) : $"{text}\0{MatchKey.Of(cell, input.Spellings)}";
        }

        return text;
    }
}
