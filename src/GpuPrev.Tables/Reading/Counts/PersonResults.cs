namespace GpuPrev.Tables.Reading;

/// <summary>Rows that each give one result: of one person, or of as many as a column of counts says.</summary>
internal sealed class PersonResults(TableReader table, CellReader cells) : ICountSource
{
    private readonly ResultColumn _results = new(table, table.Roles[Role.Result]);
    private readonly int _countColumn = table.ColumnOf(Role.Count);
    private long _withoutResult;

    public Counts Read(RowChunk rows, int row, ref RowProblem? problem)
    {
        if (_countColumn >= 0 && _results.SaysTotal(rows, row))
        {
            return default;
        }

        bool isExcluded = Where.Excludes(rows, row);
        Meaning meaning = isExcluded ? _results.ReadIfKnown(rows, row) : _results.Read(rows, row);
        if (meaning == Meaning.Ignore)
        {
            _withoutResult += isExcluded ? 0 : PersonsIn(table, cells, rows, row);
            return default;
        }

        long persons = _countColumn < 0 ? 1 : cells.Count(rows, row, _countColumn, ref problem);
        return new(meaning == Meaning.Positive ? persons : 0, persons);
    }

    /// <summary>How many a row of results stands for, whether or not they have a result.</summary>
    public static long PersonsIn(TableReader table, CellReader cells, RowChunk rows, int row)
    {
        RowProblem? unreadable = null;
        return table.ColumnOf(Role.Count) is >= 0 and var column ? cells.Count(rows, row, column, ref unreadable) : 1;
    }

    public void Conclude()
    {
        _results.Conclude();
        if (_withoutResult > 0)
        {
            string who = Wording.Counted(_withoutResult, _countColumn < 0 ? "row" : "person");
            table.Terminal.Tell(
                NoticeCode.WithoutResult,
                $"left out {who} with no result{_results.IgnoredNote}",
                ("persons", _withoutResult)
            );
        }

        table.Context.Add(_results.MayLeaveNegativesBlank ? _results.BlanksDoubt() : null);
    }
}
