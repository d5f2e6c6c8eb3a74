namespace GpuPrev.Tables.Reading;

/// <summary>Puts a column's numbers or dates into bands.</summary>
internal sealed class Band : Relabelling
{
    private readonly IBands _bands;

    public Band(TableReader table, Clause clause)
        : base(clause)
    {
        _bands =
            clause.Relation == Relation.Equal
                ? UserText.Read(clause.Setting, clause.Operand, text =>
                    (IBands?)CalendarBands.Named(text) ?? new NumberBands(text)
                )
                : throw new UsageException(
                    $"{clause.Setting}: write a column, = and the bands' lower edges, as in {Setting("band", "age=0,15,50")}"
                );
        Values = new(table, clause, holdsDates: _bands is CalendarBands);
    }

    public override MeasuredColumn Values { get; }

    public override ColumnFacts Facts => new() { Bands = _bands, Order = _bands };

    public override string? LabelOf(ReadOnlySpan<char> cell, long line, bool isExcluded)
    {
        if (Values.Read(cell, line) is not { } value)
        {
            return isExcluded || Values.IsMissing(cell) ? ""
                : TotalWords.KindOf(cell) == LabelKind.Total ? null
                : throw Values.Unreadable(cell, line, Clause.Setting);
        }

        Values.Codes.See(value, cell, line, isUsed: !isExcluded);
        if (isExcluded && SuspectCodes.IsSurelyCode(value.Low))
        {
            return "";
        }

        if (value.IsPoint)
        {
            (_bands as NumberBands)?.See(value.Low);
        }

        return _bands.LabelOf(value) ?? (isExcluded ? "" : throw Unplaced(cell.Trim().ToString(), value, line));
    }

    private UsageException Unplaced(string text, Extent value, long line)
    {
        string place = $"{Values.PlaceOf(line)}: {Wording.Quoted(text)}";
        if (value.High >= _bands.Start)
        {
            return new(
                $"{place} straddles two bands of {Clause.Setting}; choose edges that fall between the table's own"
            );
        }

        return UsageException.Asking(
            $"{place} is below the first band of {Clause.Setting}, which you can also begin lower",
            new Alternative("such rows are not wanted", Setting("where", Text.Of($"{Clause.Column}>={_bands.Start}"))),
            new Alternative("it is a code for no data", Setting("missing", $"{Clause.Column}={text}"))
        );
    }
}
