namespace GpuPrev.Tables;

/// <summary>
/// A map, from which a regression can find its areas' neighbours. The package GpuPrev.Reports has one that is a file.
/// </summary>
public interface IAreaShapes
{
    /// <summary>The pairs of areas that share a border, and each area paired with itself.</summary>
    internal (string One, string Other)[] Neighbours(Terminal terminal);
}
