namespace GpuPrev.Tables;

/// <summary>Writes one column of a census as the sample does: a code as its label, and an age as its band.</summary>
/// <param name="sample">The sample's table.</param>
/// <param name="column">The sample's column, or null for one that only the census has.</param>
internal sealed class CensusLabels(TableReader sample, int? column)
{
    /// <summary>A census's last age stands for all older persons too, if it is at least this.</summary>
    private const double LeastOpenAge = 80;

    private readonly ColumnFacts _facts = column is null ? ColumnFacts.None : sample.Headings.FactsOf(column.Value);
    private readonly Dictionary<string, string?> _translated = [];
    private readonly List<(Extent Extent, string Label, long Line)> _ranges = [];

    private string Name => sample.Headings.NameToChoose(column.GetValueOrDefault());

    /// <summary>Null if the label lies below the first band, or is the user's code for no data.</summary>
    public string? Translate(string label, long line)
    {
        if (!_translated.TryGetValue(label, out string? translated))
        {
            translated =
                _facts.Bands is { } bands && ExtentOf(label, bands) is { } extent
                    ? Banded(label, extent, bands, line)
                    : _facts.AsShown(label);
            _translated[label] = translated;
        }

        return translated;
    }

    /// <summary>Doubts a census that covers only a part of its first or its last band, where the sample covers more.</summary>
    /// <param name="census">Its name.</param>
    public IEnumerable<Notice> OfPartialBands(string census)
    {
        if (
            _facts.Bands is not NumberBands bands
            || _ranges.Count == 0
            || sample.IsUndoubted(column.GetValueOrDefault())
        )
        {
            yield break;
        }

        Notice Doubt(string how, double edge) =>
            Notice.Doubt(
                NoticeCode.CensusCoversPart,
                $"{census} {how}, but that band has persons beyond it, who take a share of its count; "
                    + $"{new Alternative("it does not count them, exclude them and give in place of the bands", Setting("band", $"{Name}={bands.WithEdge(edge)}"))}; "
                    + $"{sample.Headings.NoDoubt(column.GetValueOrDefault(), "it does")}",
                ("column", Name)
            );

        double first = _ranges.Min(range => range.Extent.Low);
        double afterLast = Math.Floor(_ranges.Max(range => range.Extent.High)) + 1;
        bool mayBeOpen =
            afterLast > LeastOpenAge && !sample.Input.Conditions.Any(text => IsUpperLimit(Clause.Parse("where", text)));
        if (bands.SampledNear(first)?.Low < Math.Floor(first))
        {
            yield return Doubt(Text.Of($"begins at {first}"), first);
        }

        if (!mayBeOpen && bands.SampledNear(afterLast - 1)?.High >= afterLast)
        {
            yield return Doubt(Text.Of($"ends at {afterLast - 1}"), afterLast);
        }
    }

    private static Extent? ExtentOf(string label, IBands bands)
    {
        if (bands is CalendarBands)
        {
            return DateStyle.Unambiguous(label) is { } date ? Extent.Point(date.DayNumber) : null;
        }

        return AgeLabels.Parse(label) ?? Extent.OfReading(label, NumberStyle.Stated('.'));
    }

    private bool IsUpperLimit(Clause clause) =>
        clause.Relation is Relation.Below or Relation.AtMost && IsNamed(clause.Column);

    private bool IsNamed(string name) => sample.Headings.Matching(name).Contains(column.GetValueOrDefault());

    private bool IsStatedCode(string label) =>
        sample.Input.Missing.Any(text =>
            MissingCodes.OfOneColumn(text) is var (name, code) ? IsNamed(name) && code == label : text == label
        );

    private string? Banded(string label, Extent extent, IBands bands, long line)
    {
        if (extent.High < bands.Start || IsStatedCode(label))
        {
            return null;
        }

        if (
            bands is NumberBands
            && extent.IsPoint
            && SuspectCodes.IsSurelyCode(extent.Low)
            && !sample.IsUndoubted(column.GetValueOrDefault())
        )
        {
            throw UsageException.Asking(
                $"line {line}: {Wording.Quoted(label)} may be a code for all ages, or for an unknown one",
                new Alternative("its rows are to be left out", Setting("missing", $"{Name}={label}")),
                sample.Headings.NoDoubt(column.GetValueOrDefault(), "it is a real value")
            );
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
