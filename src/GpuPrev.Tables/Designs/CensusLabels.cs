namespace GpuPrev.Tables;

/// <summary>Writes one column of a census as the sample does: a code as its label, and an age as its band.</summary>
/// <param name="facts">What is known of the sample's column.</param>
internal sealed class CensusLabels(ColumnFacts facts)
{
    private readonly Dictionary<string, string?> _translated = [];
    private readonly List<(Extent Extent, string Label, long Line)> _ranges = [];

    /// <summary>Null if the label lies below the first band.</summary>
    public string? Translate(string label, long line)
    {
        if (!_translated.TryGetValue(label, out string? translated))
        {
            translated =
                facts.Bands is { } bands && ExtentOf(label, bands) is { } extent
                    ? Banded(label, extent, bands, line)
                    : facts.AsShown(label);
            _translated[label] = translated;
        }

        return translated;
    }

    private static Extent? ExtentOf(string label, IBands bands)
    {
        if (bands is CalendarBands)
        {
            return DateStyle.Unambiguous(label) is { } date ? Extent.Point(date.DayNumber) : null;
        }

        return AgeLabels.Parse(label) ?? Extent.OfReading(label, NumberStyle.Stated('.'));
    }

    private string? Banded(string label, Extent extent, IBands bands, long line)
    {
        if (extent.High < bands.Start)
        {
            return null;
        }

        string band = bands.LabelOf(extent)
            ?? throw new UsageException(
                $"line {line}: {Wording.Quoted(label)} straddles an edge of {Setting("band")}; choose edges at which the census's own bands begin"
            );
        if (
            _ranges.Find(other => other.Extent != extent && other.Extent.Overlaps(extent)) is
            { Label: not null } overlapped
        )
        {
            throw new UsageException(
                $"line {line}: {Wording.Quoted(label)} overlaps {Wording.Quoted(overlapped.Label)} on line {overlapped.Line}, so some persons would count twice; keep one"
            );
        }

        _ranges.Add((extent, label, line));
        return band;
    }
}
