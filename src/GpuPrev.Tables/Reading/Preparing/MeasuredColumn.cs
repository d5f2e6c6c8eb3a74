namespace GpuPrev.Tables.Reading;

/// <summary>A column whose cells are set against numbers or dates, by a condition, a cut-off or bands.</summary>
internal sealed class MeasuredColumn
{
    private const int MostRemembered = 1 << 16;

    private readonly TableReader _table;
    private readonly MissingCodes _missing;
    private readonly NumberStyle _style;
    private readonly ValueLabels? _labels;
    private readonly TextMemory<Extent?> _remembered = new();
    private readonly DateStyle? _dates;

    /// <param name="table">The table.</param>
    /// <param name="clause">What names the column.</param>
    /// <param name="holdsDates">Whether its cells are dates, which are then read as numbers of days.</param>
    public MeasuredColumn(TableReader table, Clause clause, bool holdsDates = false)
    {
        _table = table;
        Column = table.Headings.Need(clause.Setting, clause.Column);
        _missing = new(table.Input.Missing);
        _style = NumberStyle.OfMeasures(table, Column).ForBounds();
        _labels = table.Headings.FactsOf(Column).Labels;
        _dates = holdsDates ? new(table, Column) : null;
        Codes = new(table, Column, clause.Setting);
    }

    public int Column { get; }

    public SuspectCodes Codes { get; }

    /// <summary>Whether a label stands for its code, even if it reads as a range of its own, such as 15-19.</summary>
    public bool GoesByCodes { get; set; }

    public bool IsMissing(ReadOnlySpan<char> cell) => UnknownLabels.IsAbsent(cell, _missing);

    public string PlaceOf(long line) => $"line {line}, column {_table.Headings.Describe(Column)}";

    /// <summary>Null if the cell is missing, or is no figure.</summary>
    public Extent? Read(ReadOnlySpan<char> cell, long line)
    {
        bool mayBePlain = _dates is null && _labels is null && _missing.IsEmpty;
        if (mayBePlain && _style.IsPlainNumber(cell, out double value))
        {
            return Extent.Point(value);
        }

        if (!_remembered.TryGet(cell, out Extent? extent))
        {
            extent = IsMissing(cell) ? null : Parse(Cells.Bare(cell).ToString(), line);
            if (_remembered.All.Count < MostRemembered)
            {
                _remembered.Add(cell, extent);
            }
        }

        return extent;
    }

    /// <summary>The stop at a cell that is no figure.</summary>
    public UsageException Unreadable(ReadOnlySpan<char> cell, long line, Mention setting)
    {
        string text = cell.Trim().ToString();
        Mention asMissing = Setting("missing", $"{_table.Headings.NameToChoose(Column)}={text}");
        return new(
            $"{PlaceOf(line)}: {Wording.Quoted(text)} is not a {(_dates is null ? "number" : "date")}, which {setting} needs; correct it, or if it means no data, give {asMissing}"
        );
    }

    private Extent? Parse(string text, long line)
    {
        if (_dates is not null)
        {
            return _dates.Parse(text, () => PlaceOf(line)) is { } date ? Extent.Point(date.DayNumber) : null;
        }

        try
        {
            Extent? shown = Extent.OfReading(text, _style) ?? AgeLabels.Parse(text);
            return (shown is null || GoesByCodes) && _labels?.NumberOf(text) is { } code ? Extent.Point(code) : shown;
        }
        catch (FormatException error)
        {
            throw new UsageException($"{PlaceOf(line)}: {Message.Of(error)}", error);
        }
    }
}
