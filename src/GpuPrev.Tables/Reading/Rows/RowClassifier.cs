using System.Text.RegularExpressions;

namespace GpuPrev.Tables.Reading;

internal enum RowKind
{
    Data,
    Blank,
    Comment,
    RepeatedHeader,

    /// <summary>A footnote, unless data follows it.</summary>
    PossibleFootnote,
}

/// <summary>Tells a table's data from the other lines below its header. A region with blank counts is data.</summary>
/// <param name="keyColumns">The columns that have a role.</param>
/// <param name="header">The header's cells.</param>
internal sealed partial class RowClassifier(int[] keyColumns, string[] header)
{
    private const char ByteOrderMark = '\uFEFF';

    private readonly string[] _header = Array.ConvertAll(header, name => name.TrimStart(ByteOrderMark));

    /// <summary>The quick test that nearly every row passes: each key cell is a figure, or one word.</summary>
    public bool IsPlainData(RowChunk rows, int row)
    {
        foreach (int column in keyColumns)
        {
            ReadOnlySpan<char> cell = rows[row, column];
            if (cell is not [>= '0' and <= '9', ..] && !IsOneWord(cell) && !(cell.IsEmpty && BeginsAsRecord(rows, row)))
            {
                return false;
            }
        }

        return keyColumns.Length > 0 && !RepeatsHeader(rows, row);
    }

    /// <param name="rows">The rows.</param>
    /// <param name="row">The row.</param>
    /// <param name="standsApart">Whether a blank row or a possible footnote comes just before it.</param>
    public RowKind Classify(RowChunk rows, int row, bool standsApart)
    {
        string[] cells = rows.Cells(row);
        string[] filled = Array.FindAll(cells, cell => !Cells.Bare(cell).IsEmpty);
        if (filled.Length == 0)
        {
            return RowKind.Blank;
        }

        if (RepeatsHeader(rows, row))
        {
            return RowKind.RepeatedHeader;
        }

        string[] keys =
        [
            .. keyColumns.Where(column => !Cells.Bare(rows[row, column]).IsEmpty).Select(column => cells[column]),
        ];
        bool isComplete =
            keys.Length == keyColumns.Length
            && keys.All(cell => Cells.IsMissing(cell) || !Cells.Bare(cell).Contains(' '));
        if (isComplete)
        {
            return RowKind.Data;
        }

        string first = filled[0];
        bool hasFigures = keys.Any(cell => Cells.IsMissing(cell) || !cell.Any(char.IsLetter));
        if (first.StartsWith('#') && !hasFigures && cells.Length != _header.Length)
        {
            return RowKind.Comment;
        }

        bool isLaidOutAsNote = !hasFigures || cells.Length < _header.Length || cells[0] == first;
        bool isLoneText = !hasFigures && filled.Length == 1 && standsApart;
        bool mayBeFootnote = ReadsLikeNote().IsMatch(first) ? isLaidOutAsNote : isLoneText;
        return mayBeFootnote ? RowKind.PossibleFootnote : RowKind.Data;
    }

    /// <summary>A number, and then a word or a figure, in a row as wide as the header.</summary>
    private bool BeginsAsRecord(RowChunk rows, int row) =>
        rows.Width(row) == _header.Length
        && rows[row, 0] is [_, ..] first
        && !first.ContainsAnyExceptInRange('0', '9')
        && rows[row, 1] is [var letter, ..]
        && char.IsLetterOrDigit(letter);

    private static bool IsOneWord(ReadOnlySpan<char> cell) =>
        cell is [var first, ..] && char.IsLetter(first) && !cell.Contains(' ');

    /// <summary>
    /// Pages or files that were joined each bring their header. In a lone column, it may be a result.
    /// </summary>
    private bool RepeatsHeader(RowChunk rows, int row)
    {
        for (int column = _header.Length - 1; column >= 0; column--)
        {
            ReadOnlySpan<char> cell = rows[row, column];
            if (cell.Length < _header[column].Length || !cell.TrimStart(ByteOrderMark).SequenceEqual(_header[column]))
            {
                return false;
            }
        }

        return _header.Length > 1;
    }

    [GeneratedRegex(
        """
            ^\s*(?:
                [*\#†‡¹²³©] | \(?[0-9a-z]\)\s | \[\w+\]\s                  # a footnote's mark
              | (?:sources?|notes?|footnotes?|quellen?|hinweise?|anmerkung(?:en)?|stand|fuentes?|notas?|fonte|bron
                  |generated|exported|updated|last\ updated|data\ (?:as|from))\b
            )
            | \S:\s                                                       # a label and a colon
            | (?:\S+\s+){6}                                               # a sentence
            """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex ReadsLikeNote();
}
