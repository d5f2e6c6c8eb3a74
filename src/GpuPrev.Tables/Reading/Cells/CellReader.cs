namespace GpuPrev.Tables.Reading;

/// <summary>A cell's text, or a part of it, and where it stands.</summary>
internal readonly ref struct Cell(ReadOnlySpan<char> text, long line, int column)
{
    public ReadOnlySpan<char> Text { get; init; } = text;

    public long Line => line;

    public int Column => column;
}

/// <summary>
/// Reads a table's cells as counts, numbers and proportions. A bad cell spoils its row; an ambiguous one stops the run.
/// </summary>
internal sealed class CellReader
{
    private readonly TableReader _table;

    /// <summary>By column. They differ only where a column's figures need not be whole.</summary>
    private readonly Lazy<NumberStyle>[] _styles;
    private readonly MissingCodes _missing;
    private readonly bool[] _saysPercent;

    /// <summary>The last proportion read from each column, since most tables repeat theirs.</summary>
    private readonly ParsedCell?[] _last;

    public CellReader(TableReader table, params IReadOnlyCollection<int> numericColumns)
    {
        _table = table;
        _missing = new(table.Input.Missing);
        var style = NumberStyle.Of(table, numericColumns);
        _styles =
        [
            .. table.Header.Select(
                (_, column) => new Lazy<NumberStyle>(() => table.Headings.FactsOf(column).Style?.Value ?? style)
            ),
        ];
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
            fractions += mayBeFraction && Parse(At(sample, row, column)) is { } value && !Cells.IsWhole(value) ? 1 : 0;
        }

        bool areMostlyPercentages = 2 * percentages > filled;
        bool areMostlyFractions = fractions > 1 && 2 * fractions >= filled;
        if (_saysPercent[column] || areMostlyPercentages || areMostlyFractions)
        {
            throw new UsageException(
                $"line {_table.HeaderLine}, column '{_table.Header[column]}' holds percentages or fractions, "
                    + $"but '{role}' must be a count; name the right column with {Setting("column", $"{role}=NAME")}"
                    + (role == Role.Positive ? Message.Of($", or give {Setting("column", "percent=NAME")}") : "")
            );
        }
    }

    /// <summary>
    /// For weights and the like, in which 1.125 may well be a decimal. A column that is lacking is -1.
    /// </summary>
    public void ExpectMeasures(params IEnumerable<int> columns)
    {
        foreach (int column in columns.Where(column => column >= 0))
        {
            _styles[column] = new(_styles[column].Value.ForMeasures(_table, column));
        }
    }

    public long Count(RowChunk rows, int row, int column, ref RowProblem? problem)
    {
        ReadOnlySpan<char> text = rows[row, column];
        return IsPlainCount(text, out long count) ? count : Count(At(rows, row, column), ref problem);
    }

    public long Count(Cell cell, ref RowProblem? problem)
    {
        if (IsPlainCount(cell.Text, out long count))
        {
            return count;
        }

        double value = Number(cell, ref problem);
        if (!Cells.IsWhole(value))
        {
            Spoil(ref problem, cell.Column, $"'{Shorten(cell.Text)}' is not a whole number");
        }
        else if (value < 0)
        {
            string code = Shorten(cell.Text);
            Spoil(
                ref problem,
                cell.Column,
                $"'{code}' is negative; if it is a code for no data, give {Setting("missing", code)}"
            );
        }

        return (long)Math.Round(Math.Clamp(value, 0, 1e17));
    }

    public double Number(RowChunk rows, int row, int column, ref RowProblem? problem) =>
        _missing.IsEmpty && _styles[column].Value.IsPlainNumber(rows[row, column], out double value) ? value
        : IsPlainCount(rows[row, column], out long count) ? count
        : Number(At(rows, row, column), ref problem);

    /// <summary>As <see cref="Number(RowChunk, int, int, ref RowProblem?)"/>, but 5% is 0.05.</summary>
    public double NumberOrPercentage(RowChunk rows, int row, int column, ref RowProblem? problem) =>
        rows[row, column].TrimEnd() is [.. var figure, '%']
            ? Number(At(rows, row, column) with { Text = figure }, ref problem) / 100
            : Number(rows, row, column, ref problem);

    /// <param name="rows">The rows.</param>
    /// <param name="row">The row.</param>
    /// <param name="column">The column.</param>
    /// <param name="isAccuracy">Whether a bare 95 is a percentage.</param>
    /// <param name="problem">Set when the cell is missing or wrong.</param>
    public Proportion? Proportion(RowChunk rows, int row, int column, bool isAccuracy, ref RowProblem? problem)
    {
        ReadOnlySpan<char> cell = rows[row, column];
        if (_missing.Contains(cell) && IsMissing(At(rows, row, column), ref problem))
        {
            return null;
        }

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
            if (looksLikeValue || !IsMissing(At(rows, row, column), ref problem))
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
            if (!IsMissing(At(rows, row, column), ref problem))
            {
                Spoil(ref problem, column, Shorten(error.Message, 300));
            }
        }

        return null;
    }

    /// <summary>An invalid cell outranks a missing one.</summary>
    public void Spoil(ref RowProblem? problem, int column, Message reason) =>
        problem =
            problem?.Status == Status.Invalid
                ? problem
                : RowProblem.Invalid($"column '{_table.Header[column]}': {reason}");

    /// <summary>Whether the cell is blank or a code for no data, which then becomes the row's problem.</summary>
    public bool IsMissing(Cell cell, ref RowProblem? problem)
    {
        ReadOnlySpan<char> bare = Cells.Bare(cell.Text);
        if (!Cells.IsMissing(bare) && !_missing.Contains(bare))
        {
            return false;
        }

        string state = bare.IsEmpty ? "blank" : $"missing or suppressed ({bare})";
        string reason = $"column '{_table.Header[cell.Column]}' is {state}";

        // Agencies mark a suppressed count with a dash or dots, and programs a missing one with NA.
        bool isBlank = bare.IsEmpty || (UnknownLabels.IsBlank(bare) && !bare.ContainsAny("-–."));
        problem =
            problem?.Spoils == true ? problem : (isBlank ? RowProblem.Blank(reason) : RowProblem.Suppressed(reason));
        return true;
    }

    private static Cell At(RowChunk rows, int row, int column) => new(rows[row, column], rows.Line(row), column);

    private static string Shorten(ReadOnlySpan<char> text, int most = 60) =>
        text.Length > most ? $"{text[..most]}…" : text.Trim().ToString();

    private bool IsPlainCount(ReadOnlySpan<char> text, out long count)
    {
        count = 0;
        foreach (char digit in text)
        {
            if (!char.IsAsciiDigit(digit))
            {
                return false;
            }

            count = (count * 10) + (digit - '0');
        }

        return text.Length is > 0 and < 16 && (_missing.IsEmpty || !_missing.Contains(text));
    }

    private double Number(Cell cell, ref RowProblem? problem)
    {
        if (!_missing.Contains(cell.Text) && Parse(cell) is { } value)
        {
            return value;
        }

        if (!IsMissing(cell, ref problem))
        {
            string date = Cells.IsDate(cell.Text) ? "a date, perhaps made by a spreadsheet, and " : "";
            Spoil(ref problem, cell.Column, $"'{Shorten(cell.Text)}' is {date}not a number");
        }

        return 0;
    }

    private double? Parse(Cell cell)
    {
        ReadOnlySpan<char> marked = Cells.Bare(cell.Text);
        ReadOnlySpan<char> figure = Cells.WithoutFootnoteMark(marked);
        try
        {
            double? value = _styles[cell.Column].Value.Parse(figure);
            if (NumberStyle.IsAmbiguous(figure, out char mark) && mark == _styles[cell.Column].Value.GroupingMark)
            {
                _table.Terminal.Tell(
                    NoticeCode.ThousandsMark,
                    $"reading 1{mark}234 as 1234; {Setting("decimal")} changes that"
                );
            }

            if (value is not null && figure.Length < marked.Length)
            {
                _table.Terminal.Tell(
                    NoticeCode.FootnoteMarks,
                    $"column '{_table.Header[cell.Column]}' has figures with footnote marks, "
                        + "which are read without them"
                );
            }

            return value;
        }
        catch (FormatException error)
        {
            throw new UsageException(
                $"line {cell.Line}, column '{_table.Header[cell.Column]}': {Message.Of(error)}",
                error
            );
        }
    }

    private sealed record ParsedCell(string Text, Proportion Value);
}
