namespace GpuPrev.Reports;

/// <summary>
/// Classes of a probability, from unlikely in blue to likely in red, after Cynthia Brewer's ColorBrewer scheme RdBu.
/// </summary>
internal static class ChanceClasses
{
    private static readonly (double From, string Colour, string Text)[] Classes =
    [
        (0, "#0571b0", "a chance under 5%"),
        (0.05, "#92c5de", "5 to 20%"),
        (0.2, "#fbf3e4", "20 to 80%"),
        (0.8, "#f4a582", "80 to 95%"),
        (0.95, "#ca0020", "95% or more"),
    ];

    public static IEnumerable<(string Colour, string Text)> Legend => Classes.Select(each => (each.Colour, each.Text));

    public static string ColourOf(double chance) => Classes.Last(each => chance >= each.From).Colour;
}
