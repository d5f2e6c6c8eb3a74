using System.Globalization;

namespace GpuPrev.Tables.Reading;

/// <summary>
/// The labels that a file gives to a column's codes. Its cells show the labels, and they sort as their codes do.
/// </summary>
internal sealed class ValueLabels : IComparer<string>
{
    private readonly Dictionary<string, string> _byCode = [];
    private readonly Dictionary<string, string>.AlternateLookup<ReadOnlySpan<char>> _byLabel = new Dictionary<
        string,
        string
    >().GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>Codes that share a label would make one group, so each of those is shown with its code.</summary>
    public ValueLabels((string Code, string Label)[] entries)
    {
        ILookup<string, string> codes = entries.ToLookup(each => Spelling.Key(each.Label), each => each.Code);
        foreach ((string code, string label) in entries)
        {
            _byCode[code] = codes[Spelling.Key(label)].Skip(1).Any() ? $"{label} ({code})" : label;
            _byLabel.Dictionary[_byCode[code]] = code;
        }
    }

    public IEnumerable<string> All => _byCode.Values;

    /// <summary>Null if the code has none. It may be written as 02 or 2.0.</summary>
    public string? LabelOf(string code) =>
        _byCode.GetValueOrDefault(code)
        ?? (NumberIn(code) is { } number ? _byCode.GetValueOrDefault(Text.Of($"{number}")) : null);

    /// <summary>Null if the cell is no label.</summary>
    public string? CodeOf(ReadOnlySpan<char> cell) => _byLabel.TryGetValue(cell, out string? code) ? code : null;

    /// <summary>The code of a label, or the number of a cell that has no label.</summary>
    public double? NumberOf(string cell) => NumberIn(CodeOf(cell) ?? cell);

    /// <summary>What the cells show for something that the user has written: a label in any spelling, or else a code.</summary>
    public string AsShown(string text) =>
        All.FirstOrDefault(label => Spelling.Key(label) == Spelling.Key(text)) ?? LabelOf(text.Trim()) ?? text;

    public int Compare(string? x, string? y) =>
        (NumberOf(x!) ?? double.MaxValue).CompareTo(NumberOf(y!) ?? double.MaxValue);

    private static double? NumberIn(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : null;
}
