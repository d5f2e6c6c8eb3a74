namespace GpuPrev.Tables.Reading;

/// <summary>Why a row cannot be scored.</summary>
internal sealed record RowProblem(Status Status, string Note)
{
    public Estimate ToResult(Method method) => Estimate.Unscored(method, Status, Note);
}

/// <summary>
/// Reads a table's cells as counts, numbers and proportions. A bad cell spoils its row; an ambiguous one stops the run.
/// </summary>
internal sealed class CellReader
{
    private readonly TableReader _table;
    private readonly Terminal _terminal;
    private readonly NumberStyle _style;
    private readonly bool[] _saysPercent;

    /// <summary>The last proportion read from each column, since most tables repeat theirs.</summary>
    private readonly ParsedCell?[] _last;

    public CellReader(TableReader table, char? decimalMark, IReadOnlyCollection<int> numericColumns, Terminal terminal)
    {
        _table = table;
        _terminal = terminal;
        _style = decimalMark is { } mark
            ? NumberStyle.Stated(mark)
            : NumberStyle.Infer(table.Sample, numericColumns, table.UsualGrouping);
        _saysPercent = Array.ConvertAll(table.Header, ColumnNames.SaysPercent);
        _last = new ParsedCell?[table.Header.Length];
    }

    /// <summary>Refuses a column of counts that plainly holds percentages.</summary>
    public void ExpectCounts(string role, int column)
    {
        RowChunk sample = _table.Sample;
        int percentages = 0;
        int fractions = 0;
        int filled = 0;
        for (int row = 0; row < sample.Count; row++)
        {
            ReadOnlySpan<char> cell = sample[row, column].Trim();
            filled += cell.ContainsAnyInRange('0', '9') ? 1 : 0;
            percentages += cell.EndsWith('%') ? 1 : 0;
            bool mayBeFraction = cell.ContainsAny('.', ',') && _table.Misfit(sample, row) is null;
            fractions += mayBeFraction && Parse(sample, row, column) is { } value && !IsWhole(value) ? 1 : 0;
        }

        bool areMostlyPercentages = 2 * percentages > filled;
        bool areMostlyFractions = fractions > 1 && 2 * fractions >= filled;
        if (_saysPercent[column] || areMostlyPercentages || areMostlyFractions)
        {
            throw new UsageException(
                $"line {_table.HeaderLine}, column '{_table.Header[column]}' holds percentages or fractions, "
                    + $"but '{role}' must be a count; name the right column with --column {role}=NAME"
            );
        }
    }

    public long Count(RowChunk rows, int row, int column, ref RowProblem? problem)
    {
        ReadOnlySpan<char> cell = rows[row, column];
        long count = 0;
        foreach (char digit in cell)
        {
            if (!char.IsAsciiDigit(digit))
            {
                return UnusualCount(rows, row, column, ref problem);
            }

            count = (count * 10) + (digit - '0');
        }

        return cell.Length is > 0 and < 16 ? count : UnusualCount(rows, row, column, ref problem);
    }

    public double Number(RowChunk rows, int row, int column, ref RowProblem? problem)
    {
        if (Parse(rows, row, column) is { } value)
        {
            return value;
        }

        if (!IsMissing(rows, row, column, ref problem))
        {
            string date = Cells.IsDate(rows[row, column]) ? "a date, perhaps made by a spreadsheet, and " : "";
            Spoil(ref problem, column, $"'{Shorten(rows[row, column])}' is {date}not a number");
        }

        return 0;
    }

    /// <param name="rows">The rows.</param>
    /// <param name="row">The row.</param>
    /// <param name="column">The column.</param>
    /// <param name="isAccuracy">Whether a bare 95 is a percentage.</param>
    /// <param name="problem">Set when the cell is missing or wrong.</param>
    public Proportion? Proportion(RowChunk rows, int row, int column, bool isAccuracy, ref RowProblem? problem)
    {
        ReadOnlySpan<char> cell = rows[row, column];
        if (_last[column] is { } last && cell.SequenceEqual(last.Text))
        {
            return last.Value;
        }

        if (
            cell is ['0', '.', ..]
            && !_saysPercent[column]
            && double.TryParse(cell, System.Globalization.NumberStyles.AllowDecimalPoint, null, out double plain)
        )
        {
            return plain;
        }

        try
        {
            // The test for a missing value is slow, and of the cells that begin with a digit only a range, as "1 to 4",
            // can be one.
            bool looksLikeValue = cell.Contains('(') || (cell is [>= '0' and <= '9', ..] && !cell.ContainsAny("-–t"));
            if (looksLikeValue || !IsMissing(rows, row, column, ref problem))
            {
                Proportion value = isAccuracy
                    ? Cells.ParseAccuracy(cell, _saysPercent[column])
                    : Cells.ParseProportion(cell, _saysPercent[column]);
                _last[column] = new(cell.ToString(), value);
                return value;
            }
        }
        catch (FormatException error)
        {
            if (!IsMissing(rows, row, column, ref problem))
            {
                Spoil(ref problem, column, Shorten(error.Message, 300));
            }
        }

        return null;
    }

    /// <summary>An invalid cell outranks a missing one.</summary>
    public void Spoil(ref RowProblem? problem, int column, string reason) =>
        problem =
            problem?.Status == Status.Invalid
                ? problem
                : new(Status.Invalid, $"column '{_table.Header[column]}': {reason}");

    private static bool IsWhole(double value) => Math.Abs(value - Math.Round(value)) <= 1e-12 * Math.Abs(value);

    private static string Shorten(ReadOnlySpan<char> text, int most = 60) =>
        text.Length > most ? $"{text[..most]}…" : text.Trim().ToString();

    private bool IsMissing(RowChunk rows, int row, int column, ref RowProblem? problem)
    {
        ReadOnlySpan<char> cell = Cells.Bare(rows[row, column]);
        if (!Cells.IsMissing(cell))
        {
            return false;
        }

        string state = cell.IsEmpty ? "blank" : $"missing or suppressed ({cell})";
        problem ??= new(Status.NoData, $"column '{_table.Header[column]}' is {state}");
        return true;
    }

    private long UnusualCount(RowChunk rows, int row, int column, ref RowProblem? problem)
    {
        double value = Number(rows, row, column, ref problem);
        if (!IsWhole(value))
        {
            Spoil(ref problem, column, $"'{Shorten(rows[row, column])}' is not a whole number");
        }

        return (long)Math.Round(Math.Clamp(value, -1e17, 1e17));
    }

    private double? Parse(RowChunk rows, int row, int column)
    {
        try
        {
            double? value = _style.Parse(rows[row, column]);
            if (NumberStyle.IsAmbiguous(Cells.Bare(rows[row, column]), out char mark) && mark == _style.GroupingMark)
            {
                _terminal.Say($"reading 1{mark}234 as 1234; --decimal changes that");
            }

            return value;
        }
        catch (FormatException error)
        {
            throw new UsageException(
                $"line {rows.Line(row)}, column '{_table.Header[column]}': {error.Message}",
                error
            );
        }
    }

    private sealed record ParsedCell(string Text, Proportion Value);
}
