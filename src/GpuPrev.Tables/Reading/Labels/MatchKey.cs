namespace GpuPrev.Tables.Reading;

/// <summary>
/// Tells when two cells name the same thing, as a person would: 007 is 7.0, and José is JOSÉ however it is encoded.
/// </summary>
internal static class MatchKey
{
    private const int MostDigits = 18;

    public static string Of(ReadOnlySpan<char> cell, Spellings spellings)
    {
        ReadOnlySpan<char> bare = Cells.Bare(cell);
        if (spellings == Spellings.Keep)
        {
            return Composition.Of(bare).ToString();
        }

        return WholeNumberIn(bare) is { } number ? Text.Of($"{number}") : Spelling.Key(bare);
    }

    /// <summary>
    /// Null unless the cell is digits, perhaps with a point and zeros after them. In 7.000 the point may group thousands.
    /// </summary>
    public static long? WholeNumberIn(ReadOnlySpan<char> cell)
    {
        long number = 0;
        int digits = 0;
        for (; digits < cell.Length && char.IsAsciiDigit(cell[digits]); digits++)
        {
            number = (number * 10) + (cell[digits] - '0');
        }

        bool isWhole =
            digits == cell.Length
            || (cell[digits..] is ['.' or ',', .. var zeros] && zeros.Length != 3 && !zeros.ContainsAnyExcept('0'));
        return isWhole && digits is > 0 and <= MostDigits ? number : null;
    }
}
