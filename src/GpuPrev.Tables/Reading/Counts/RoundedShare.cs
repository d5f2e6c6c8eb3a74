using System.Globalization;
using GpuPrev.Estimation;

namespace GpuPrev.Tables.Reading;

/// <summary>Recovers the positives from a rounded percentage or proportion of the number tested.</summary>
internal sealed class RoundedShare
{
    /// <summary>No program's arithmetic is trusted beyond single precision.</summary>
    private const double LeastRelativeError = 2e-7;

    private readonly CellReader _cells;
    private readonly int _column;
    private readonly bool _isPercent;

    /// <summary>The first rows' shares, each with half the unit of its last digit, from the finest.</summary>
    private readonly (double Share, double HalfStep)[] _precisions;

    public RoundedShare(TableReader table, string role, CellReader cells)
    {
        _cells = cells;
        _column = table.Roles[role];
        _isPercent = role == Role.Percent;
        IEnumerable<string> sample = Enumerable
            .Range(0, table.Sample.Count)
            .Select(row => table.Sample[row, _column].ToString());
        _precisions =
        [
            .. sample
                .Select(cell => Parse(cell, out double share, out double halfStep) ? (share, halfStep) : default)
                .Where(each => each.share > 0)
                .GroupBy(each => each.halfStep, (_, alike) => alike.Max())
                .OrderBy(each => each.halfStep),
        ];
        bool MayBeProportion(string cell) =>
            !cell.Contains('%') && !(Parse(cell, out double share, out _) && share > 0.01);
        Headings headings = table.Headings;
        bool isSettled = ColumnNames.SaysPercent(table.Header[_column]) || table.IsUndoubted(_column);
        if (_isPercent && !isSettled && sample.All(MayBeProportion))
        {
            var asProportions = new Alternative(
                "1 means all, in place of that choice",
                headings.Choosing(Role.Proportion, _column)
            )
            {
                Outcome = "a hundred times as many positives",
            };
            table.Context.Add(
                Notice.Doubt(
                    NoticeCode.PossibleProportions,
                    $"no value of {headings.Describe(_column)} is above 1, and they are read as percentages; "
                        + $"{asProportions}; {headings.NoDoubt(_column, "1 means 1%")}",
                    ("column", table.Header[_column])
                )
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

        long nearest = (long)Math.Round(share * tested, MidpointRounding.AwayFromZero);
        (long least, long most) = CountsWithin(FinestHalfStep(share, halfStep), share, tested);
        (least, most) = least <= most ? (least, most) : CountsWithin(halfStep, share, tested);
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
            string doubt = $"{cell.Text} of {tested} could be {least} to {most} positives, and {nearest} is taken";
            bool widensLimits = Undercoverage.Follows(
                allowedFor: Undercoverage.SamplingVariance(nearest, tested),
                leftOut: Math.Pow((double)(most - least) / tested, 2) / 12,
                alpha: 0.05
            );
            string said = widensLimits ? $"too narrow: {doubt}; give the count, or more digits" : doubt;
            problem = new([
                Notice.DoubtIf(widensLimits, NoticeCode.RoundedCount, said, ("least", least), ("most", most)),
            ]);
        }

        return nearest;
    }

    private static (long Least, long Most) CountsWithin(double halfStep, double share, long tested)
    {
        double slack = halfStep + (LeastRelativeError * share);
        return (
            (long)Math.Max(Math.Ceiling((share - slack) * tested), 0),
            (long)Math.Min(Math.Floor((share + slack) * tested), tested)
        );
    }

    /// <summary>
    /// Where larger figures have more decimals, this one has only lost its trailing zeros: 0 beside 2.93.
    /// </summary>
    private double FinestHalfStep(double share, double ownHalfStep)
    {
        foreach ((double largest, double halfStep) in _precisions)
        {
            if (largest >= share)
            {
                return Math.Min(halfStep, ownHalfStep);
            }
        }

        return ownHalfStep;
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
