using System.Globalization;

namespace GpuPrev.Tables.Reading;

/// <summary>Recovers the positives from a rounded percentage or proportion of the number tested.</summary>
internal sealed class RoundedShare
{
    /// <summary>No program's arithmetic is trusted beyond single precision.</summary>
    private const double LeastRelativeError = 2e-7;

    private readonly CellReader _cells;
    private readonly int _column;
    private readonly bool _isPercent;

    public RoundedShare(TableReader table, string role, CellReader cells, Terminal terminal)
    {
        _cells = cells;
        _column = table.Roles[role];
        _isPercent = role == Role.Percent;
        IEnumerable<string> sample = Enumerable
            .Range(0, table.Sample.Count)
            .Select(row => table.Sample[row, _column].ToString());
        bool MayBeProportion(string cell) =>
            !cell.Contains('%') && !(Parse(cell, out double share, out _) && share > 0.01);
        if (_isPercent && !ColumnNames.SaysPercent(table.Header[_column]) && sample.All(MayBeProportion))
        {
            terminal.Say(
                $"no value of '{table.Header[_column]}' is above 1, and they are read as percentages; "
                    + "if 1 means all, give --column proportion=NAME instead"
            );
        }
    }

    /// <summary>The count whose share is nearest, among those that round to the cell.</summary>
    public long Positives(RowChunk rows, int row, long tested, ref RowProblem? problem)
    {
        var cell = new Cell(Cells.Bare(rows[row, _column]), rows.Line(row), _column);
        if (_cells.IsMissing(cell, ref problem) || problem is not null)
        {
            return 0;
        }

        if (!Parse(cell.Text, out double share, out double halfStep) || share is < 0 or > 1)
        {
            string range = _isPercent ? "a percentage from 0 to 100" : "a proportion from 0 to 1";
            _cells.Spoil(ref problem, _column, $"{Wording.Quoted(cell.Text.ToString())} is not {range}");
            return 0;
        }

        double slack = halfStep + (LeastRelativeError * share);
        long least = (long)Math.Max(Math.Ceiling((share - slack) * tested), 0);
        long most = (long)Math.Min(Math.Floor((share + slack) * tested), tested);
        long nearest = (long)Math.Round(share * tested, MidpointRounding.AwayFromZero);
        if (least > most)
        {
            _cells.Spoil(
                ref problem,
                _column,
                $"no count of {tested} rounds to {cell.Text}; is it weighted or adjusted?"
            );
        }
        else if (least < most)
        {
            problem = new(
                Status.Ok,
                $"{cell.Text} of {tested} could be {least} to {most} positives, and {nearest} is taken"
            );
        }

        return nearest;
    }

    /// <param name="cell">Such as 12.5, 12,5% or 12.5 (8.1-17.9).</param>
    /// <param name="share">Its value, from 0 to 1.</param>
    /// <param name="halfStep">Half the unit of its last digit, on that scale.</param>
    private bool Parse(ReadOnlySpan<char> cell, out double share, out double halfStep)
    {
        ReadOnlySpan<char> figure = CountShapes.BeforeBrackets(cell).Trim();
        double scale = _isPercent || figure.EndsWith('%') ? 0.01 : 1;
        string plain = figure.TrimEnd("% \u00A0").ToString().Replace(',', '.').Replace('·', '.');
        bool isNumber = decimal.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value);
        share = (double)value * scale;
        halfStep = 0.5 * Math.Pow(10, -value.Scale) * scale;
        return isNumber;
    }
}
