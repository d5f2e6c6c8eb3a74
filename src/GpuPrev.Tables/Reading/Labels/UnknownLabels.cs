namespace GpuPrev.Tables.Reading;

/// <summary>
/// Labels that say that the label is not known. They are fewer than the codes for a missing count, among which SA, ND,
/// C and 1-4 are real labels.
/// </summary>
internal static class UnknownLabels
{
    /// <summary>In these the case matters: Nan is a province.</summary>
    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Markers = new HashSet<string>([
        "",
        "NA",
        "na",
        "NaN",
        "nan",
        "NULL",
        "null",
        "None",
        "<NA>",
        @"\N",
        ".",
        "..",
        "-",
        "--",
        "–",
        "?",
    ]).GetAlternateLookup<ReadOnlySpan<char>>();

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Words = new HashSet<string>(
        (
            "n/a|n.a.|n.a|#n/a|#nv|unknown|missing|(missing)|(blank)|not known|not available|not recorded|not stated|"
            + "no data|unbekannt|k.a.|keine angabe|inconnu|desconocido|sin datos|ignorado|sconosciuto|onbekend"
        ).Split('|'),
        StringComparer.OrdinalIgnoreCase
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>Whether it is what a program writes for a blank.</summary>
    public static bool IsBlank(ReadOnlySpan<char> label) =>
        Markers.Contains(label.Trim()) || label.Trim().TrimStart('#').Equals("n/a", StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether a value is missing. "None" and a dash may well be answers.</summary>
    public static bool IsAbsent(ReadOnlySpan<char> cell, MissingCodes codes) =>
        (IsBlank(cell) && cell.Trim() is not ("None" or "-")) || codes.Contains(cell);

    public static bool Contains(ReadOnlySpan<char> label, MissingCodes codes) =>
        (label is not [>= '0' and <= '9', ..] && (Markers.Contains(label.Trim()) || Words.Contains(label.Trim())))
        || codes.Contains(label);
}
