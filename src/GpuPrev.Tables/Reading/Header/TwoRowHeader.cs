namespace GpuPrev.Tables.Reading;

/// <summary>
/// A header whose upper row spans columns that its lower row tells apart: 2024 over Positive and Tested.
/// </summary>
internal sealed class TwoRowHeader
{
    private TwoRowHeader(string[] upper, string[] lower, long line)
    {
        string[] full = Joined(upper, lower);
        ILookup<string, string> byKey = lower.ToLookup(ColumnNames.Key);
        bool StandsAlone(string name) => name.Length > 0 && byKey[ColumnNames.Key(name)].Count() == 1;
        string[] shortest = [.. lower.Select((name, column) => StandsAlone(name) ? name : full[column])];
        Short = new(shortest, line) { Aliases = [full, lower] };
        Full = new(full, line) { Aliases = [lower, upper] };
        IsLowerRowEnough = shortest.SequenceEqual(lower);
    }

    /// <summary>The lower row's names, with the upper's only where those are blank or repeated.</summary>
    public Headings Short { get; }

    /// <summary>Each name with the one that spans it.</summary>
    public Headings Full { get; }

    /// <summary>Whether <see cref="Short"/> takes nothing from the upper row.</summary>
    public bool IsLowerRowEnough { get; }

    public static string[] NamesIn(RowChunk rows, int row) =>
        Array.ConvertAll(rows.Cells(row), cell => cell.Trim().TrimStart('\uFEFF'));

    /// <summary>Null unless the next row continues this one.</summary>
    public static TwoRowHeader? At(RowChunk top, int row, TableInput input)
    {
        if (row + 1 == top.Count || top.IsBlank(row, fromColumn: 1))
        {
            return null;
        }

        int width = Math.Max(top.Width(row), top.Width(row + 1));
        string[] Padded(int each) => [.. NamesIn(top, each), .. Enumerable.Repeat("", width - top.Width(each))];
        string[] upper = Padded(row);
        string[] lower = Padded(row + 1);
        return Continues(upper, lower, new(top, row + 2, input)) ? new(upper, lower, top.Line(row + 1)) : null;
    }

    /// <summary>
    /// The lower row must hold names where the rows below it hold figures, and leave some gap or fill one.
    /// </summary>
    private static bool Continues(string[] upper, string[] lower, ColumnValues below)
    {
        int[] filled = [.. Enumerable.Range(0, lower.Length).Where(column => lower[column].Length > 0)];
        bool IsSpanned(int column) =>
            upper[..column].LastOrDefault(name => name.Length > 0) is { } left
            && (upper[column].Length == 0 || upper[column] == left);
        bool hasNoLabel = lower[0].Length == 0 || lower[0] == upper[0];
        bool spans = filled.Any(IsSpanned);
        if (filled.Length < 2 || !(spans || hasNoLabel) || upper.Any(name => IsFigure(name) && !IsYear(name)))
        {
            return false;
        }

        bool IsName(string cell) => IsYear(cell) ? spans && hasNoLabel : !IsFigure(cell);
        bool NamesFigures(int column) => !Cells.IsMissing(lower[column]) && below[column].HoldsFigures;
        return filled.All(column => IsName(lower[column])) && filled.Any(NamesFigures);
    }

    private static bool IsFigure(string cell) =>
        ColumnProfile.KindOf(cell, out _) is not (CellKind.Text or CellKind.None);

    private static bool IsYear(string cell) =>
        cell.Length >= 4
        && int.TryParse(cell[..4], out int year)
        && year is >= 1900 and < 2100
        && cell[4..] is "" or ['/', ..];

    /// <summary>A name in the upper row spans the blanks on its right, unless it has nothing below it.</summary>
    private static string[] Joined(string[] upper, string[] lower)
    {
        string[] names = new string[upper.Length];
        string spanning = "";
        for (int column = 0; column < names.Length; column++)
        {
            spanning = upper[column].Length > 0 ? upper[column] : spanning;
            bool isOneName = lower[column].Length == 0 || lower[column] == upper[column];
            names[column] = isOneName ? upper[column] : $"{spanning} {lower[column]}".Trim();
            spanning = isOneName ? "" : spanning;
        }

        return names;
    }
}
