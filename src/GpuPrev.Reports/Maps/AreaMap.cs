namespace GpuPrev.Reports;

/// <summary>The outlines of the areas that a report's rows stand for.</summary>
/// <param name="Path">A GeoJSON file with a feature for each area.</param>
/// <param name="Key">The features' property that holds the same names or codes as a column of the table.</param>
public sealed record AreaMap(string Path, string Key) : IAreaShapes
{
    (string One, string Other)[] IAreaShapes.Neighbours(Terminal terminal) => Borders.Among(Areas.Read(this, terminal));
}
