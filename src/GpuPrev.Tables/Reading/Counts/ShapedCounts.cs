namespace GpuPrev.Tables.Reading;

/// <summary>
/// Counts that take some working out: 7/140, 7 (5.0), a percentage of the tested, or a sum of columns.
/// </summary>
internal sealed class ShapedCounts : ICountSource
{
    private readonly CellReader _cells;
    private readonly Dictionary<string, int[]> _columns;
    private readonly HashSet<int> _withShares = [];
    private readonly FractionColumn? _fractions;
    private readonly RoundedShare? _share;

    public ShapedCounts(TableReader table, ColumnChoice choice, CellReader cells)
    {
        _cells = cells;
        _columns = choice.Settled();
        string[] giving = Array.FindAll(Role.GivingPositives, _columns.ContainsKey);
        if (giving.Length > 1)
        {
            throw new UsageException(
                $"{Setting("column", $"{giving[0]}=NAME")} and {giving[1]}=… both give the positives; keep one"
            );
        }

        if (giving[0] != Role.Positive)
        {
            _share = _columns.ContainsKey(Role.Tested)
                ? new(table, giving[0], cells)
                : throw new UsageException(
                    $"{Setting("column", $"{giving[0]}=NAME")} needs the number tested: add {Setting("column", "tested=NAME")}"
                );
        }
        else if (choice.ColumnOf(Role.Positive) is { } column && choice.Values[column].Kind == CellKind.Fraction)
        {
            _fractions = new(table.Header[column], column, cells);
        }

        foreach ((string role, int[] parts) in _columns.Where(role => _fractions is null && Role.IsCount(role.Key)))
        {
            Array.ForEach(parts, part => Expect(role, part, choice));
        }
    }

    /// <summary>The roles whose counts stand in no column of their own.</summary>
    public string[] WorkedOut
    {
        get
        {
            bool IsPlain(string role) =>
                _fractions is null && _columns.GetValueOrDefault(role) is [var only] && !_withShares.Contains(only);
            bool isAllPlain = IsPlain(Role.Positive) && (IsPlain(Role.Tested) || IsPlain(Role.Negative));
            return isAllPlain ? [] : Array.FindAll([Role.Positive, Role.Tested], role => !IsPlain(role));
        }
    }

    public Counts Read(RowChunk rows, int row, ref RowProblem? problem)
    {
        if (_fractions is not null)
        {
            return _fractions.Read(rows, row, ref problem);
        }

        bool hasTested = _columns.ContainsKey(Role.Tested);
        long other = Sum(hasTested ? Role.Tested : Role.Negative, rows, row, ref problem);
        long positive = _share?.Positives(rows, row, other, ref problem) ?? Sum(Role.Positive, rows, row, ref problem);
        return new(positive, hasTested ? other : positive + other);
    }

    private void Expect(string role, int column, ColumnChoice choice)
    {
        string heading = CountShapes.OutsideBrackets(choice.Headings.Names[column]);
        if (choice.Values[column].Kind == CellKind.CountWithShare && !ColumnNames.SaysShare(heading))
        {
            _withShares.Add(column);
        }
        else
        {
            _cells.ExpectCounts(role, column);
        }
    }

    private long Sum(string role, RowChunk rows, int row, ref RowProblem? problem)
    {
        long sum = 0;
        foreach (int column in _columns[role])
        {
            ReadOnlySpan<char> cell = rows[row, column];
            cell = _withShares.Contains(column) ? CountShapes.BeforeBrackets(cell) : cell;
            sum += _cells.Count(new(cell, rows.Line(row), column), ref problem);
        }

        return sum;
    }
}
