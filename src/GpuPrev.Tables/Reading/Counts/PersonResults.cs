namespace GpuPrev.Tables.Reading;

/// <summary>Rows that each give one result: of one person, or of as many as a column of counts says.</summary>
internal sealed class PersonResults(TableReader table, TableInput input, CellReader cells, Terminal terminal)
    : ICountSource
{
    private readonly ResultWords _words = new(input);
    private readonly int _resultColumn = table.Roles[Role.Result];
    private readonly int _countColumn = table.ColumnOf(Role.Count);

    /// <summary>How many rows had no result.</summary>
    public long Ignored { get; private set; }

    private string Heading => table.Header[_resultColumn];

    public Counts Read(RowChunk rows, int row, ref RowProblem? problem)
    {
        Meaning meaning = _words.Read(rows[row, _resultColumn]) ?? Unknown(rows, row);
        if (meaning == Meaning.Ignore)
        {
            Ignored++;
            return default;
        }

        long persons = _countColumn < 0 ? 1 : cells.Count(rows, row, _countColumn, ref problem);
        return new(meaning == Meaning.Positive ? persons : 0, persons);
    }

    public void Conclude()
    {
        _words.CheckDashes(Heading);

        if (Ignored > 0)
        {
            terminal.Say($"left out {Wording.Counted(Ignored, "row")} with no result{_words.IgnoredNote}");
        }
    }

    private Meaning Unknown(RowChunk rows, int row) =>
        _countColumn >= 0 && TotalWords.KindOf(Cells.Bare(rows[row, _resultColumn])) == LabelKind.Total
            ? Meaning.Ignore
            : throw ResultWords.Unknown(rows, row, _resultColumn, Heading);
}
