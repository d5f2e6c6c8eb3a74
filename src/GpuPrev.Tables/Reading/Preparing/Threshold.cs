namespace GpuPrev.Tables.Reading;

/// <summary>A column set against one bound, as in age&gt;=15, titre&gt;=1:40 or day&lt;2024-03-01.</summary>
internal sealed class Threshold
{
    private readonly Clause _clause;

    public Threshold(TableReader table, Clause clause)
    {
        _clause = clause;
        double? number = Extent.OfReading(clause.Operand.Replace(',', '.'), NumberStyle.Stated('.'))
            is { IsPoint: true } point
            ? point.Low
            : null;
        DateOnly? date = number is null ? DateStyle.Unambiguous(clause.Operand) : null;
        Require.That(
            !(NumberStyle.IsAmbiguous(clause.Operand, out char mark) && mark == ','),
            $"{clause.Setting}: write the number without a comma"
        );
        Values = new(table, clause, holdsDates: date is not null);

        ValueLabels? labels = table.Headings.FactsOf(Values.Column).Labels;
        double? codeOfLabel =
            number is null && labels?.AsShown(clause.Operand) is { } label ? labels.NumberOf(label) : null;
        Bound = number
            ?? date?.DayNumber
            ?? codeOfLabel
            ?? throw new UsageException(
                $"{clause.Setting}: {Wording.Quoted(clause.Operand)} must be one number, a titre such as 1:40, or a date such as 2024-03-18"
            );
        Values.GoesByCodes = codeOfLabel is not null || (labels is not null && MeansCode(labels));
    }

    public MeasuredColumn Values { get; }

    public double Bound { get; }

    /// <summary>Null if the value lies on both sides of the bound.</summary>
    public bool? IsMetBy(Extent value) => value.Meets(_clause.Relation, Bound);

    /// <summary>The start of a message about such a value.</summary>
    public Message Unplaced(ReadOnlySpan<char> cell, long line) =>
        $"{Values.PlaceOf(line)}: {Wording.Quoted(cell.Trim().ToString())} may or may not meet {_clause.Setting}";

    /// <summary>Where the codes 1 to 7 are labelled 15-19 and so on, a bound of 2 is a code, and one of 20 is an age.</summary>
    private bool MeansCode(ValueLabels labels)
    {
        (double Code, Extent Range)[] ranges =
        [
            .. from label in labels.All
            let range = Extent.OfReading(label, NumberStyle.Stated('.')) ?? AgeLabels.Parse(label)
            let code = labels.NumberOf(label)
            where range is not null && code is not null
            select (code.Value, range.Value),
        ];
        if (
            Array.TrueForAll(ranges, each => each.Range.Overlaps(Extent.Point(each.Code)))
            || !Array.Exists(ranges, each => each.Code == Bound)
        )
        {
            return false;
        }

        bool isEdge = Array.Exists(ranges, each => each.Range.Low == Bound || Math.Ceiling(each.Range.High) == Bound);
        return isEdge
            ? throw new UsageException(
                $"{_clause.Setting}: {Bound} is both a code of this column and a figure in its labels; write a label in its place, one of {Wording.Quoted(labels.All, most: 12)}"
            )
            : true;
    }
}
