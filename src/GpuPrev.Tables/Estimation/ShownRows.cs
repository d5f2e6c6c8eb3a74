namespace GpuPrev.Tables;

/// <summary>One result, under the name by which a person would know its row.</summary>
/// <param name="Name">That name.</param>
/// <param name="Labels">Its cells under <see cref="ShownRows.Headings"/>.</param>
/// <param name="Survey">Its counts and its test.</param>
/// <param name="Result">The result.</param>
internal sealed record ShownRow(string Name, string[] Labels, Survey Survey, Estimate Result)
{
    /// <summary>Its place among all the results.</summary>
    public long Place { get; init; }

    public bool IsFlagged => Result.Status != Status.Ok || Result.Note is not null;

    /// <summary>Whether it has a figure to draw or to quote.</summary>
    public bool IsScored => double.IsFinite(Result.Value) && !Result.Notices.Has(NoticeCode.Mirrored);

    /// <summary>For a chart. A share of pools is not on the scale of individuals, so it is left out.</summary>
    public double Apparent => Survey.IsPooled ? double.NaN : Result.Apparent;
}

/// <summary>
/// The results that a report shows. It keeps a bounded number, flagged ones apart, so that memory stays flat.
/// </summary>
/// <param name="headings">The names of the rows' labels.</param>
internal sealed class ShownRows(IReadOnlyList<string> headings)
{
    private const int MostKept = 70_000;
    private const int MostLabels = 24;

    private readonly List<ShownRow> _flagged = [];
    private readonly List<ShownRow> _plain = [];
    private int[] _labelColumns = [];
    private bool _hasOneRow;
    private (int Column, string Heading)[] _nameColumns = [];

    public IReadOnlyList<string> Headings => headings;

    public RateScale Scale { get; init; } = RateScale.Percent;

    public Side Side { get; init; }

    /// <summary>The prevalence that each result's chance of exceeding is for, if a map is to show that.</summary>
    public double? Threshold { get; init; }

    /// <summary>The heading of a label that is known to be a time, whatever its name.</summary>
    public string? Time { get; init; }

    /// <summary>How many rows the table has, kept or not.</summary>
    public long RowCount { get; private set; }

    /// <summary>How many results they have, kept or not.</summary>
    public long ResultCount { get; private set; }

    /// <summary>In the table's order.</summary>
    public IReadOnlyList<ShownRow> Flagged => _flagged;

    /// <summary>The worst first.</summary>
    public IEnumerable<ShownRow> All => _flagged.OrderByDescending(row => row.Result.Status.Rank()).Concat(_plain);

    /// <summary>Each method's results in the table's order, without the rows that are totals of others.</summary>
    public ShownRow[][] ByMethod =>
        [
            .. All.Where(row => !SubtotalRows.IsMarked(row.Result))
                .OrderBy(row => row.Place)
                .GroupBy(row => ResultCount > RowCount ? row.Result.Method : default, (_, rows) => rows.ToArray()),
        ];

    /// <summary>Of several methods, the first gives a report its headline.</summary>
    public ShownRow[] OfFirstMethod => ByMethod.FirstOrDefault() ?? [];

    /// <summary>
    /// For a table's own rows. Any column that has no role and holds no fractions may name an area or a time.
    /// </summary>
    public static ShownRows Of(SurveyTable table, RateScale scale, Side side = Side.Both)
    {
        TableReader reader = table.Table;
        bool MayLabel(int column) =>
            ColumnNames.IsTime(reader.Header[column])
            || Enumerable
                .Range(0, Math.Min(reader.Sample.Count, 20))
                .All(row => ColumnProfile.KindOf(reader.Sample[row, column].ToString(), out _) != CellKind.Share);

        int[] columns =
        [
            .. Enumerable.Range(0, reader.CopiedColumns).Except(reader.Roles.Values).Where(MayLabel).Take(MostLabels),
        ];
        return new(Array.ConvertAll(columns, column => reader.Header[column]))
        {
            Scale = scale,
            Side = side,
            _hasOneRow = reader.Sample.Count == 1,
            _labelColumns = columns,
            _nameColumns = [.. NameColumns(table, columns).Select(column => (column, reader.Header[column]))],
        };
    }

    public string NameOf(RowChunk rows, int row)
    {
        IEnumerable<string> labels = _nameColumns.Select(
            (each, place) =>
                rows[row, each.Column].Trim().ToString() is var label && (place > 0 || ColumnNames.IsTime(each.Heading))
                    ? Phrase(each.Heading, label)
                    : label
        );
        return string.Join(", ", labels.Where(label => label.Length > 0)) is { Length: > 0 } name
            ? name
            : (_hasOneRow ? "All" : $"line {rows.Line(row)}");
    }

    public void Add(RowChunk rows, int row, in Survey survey, ReadOnlySpan<Estimate> results, string prefix = "")
    {
        bool hasRoom = _flagged.Count < MostKept || _plain.Count < MostKept;
        string[] labels = hasRoom ? Array.ConvertAll(_labelColumns, column => rows[row, column].Trim().ToString()) : [];
        Add(prefix + NameOf(rows, row), labels, survey, results);
    }

    /// <summary>A row that is named by its labels. A bare number gets its column's name.</summary>
    public void Add(IReadOnlyList<string> labels, in Survey survey, ReadOnlySpan<Estimate> results) =>
        Add(
            labels.Count == 0 ? "All" : string.Join(", ", labels.Select((_, place) => Phrase(place, labels[place]))),
            [.. labels],
            survey,
            results
        );

    /// <summary>A label as a sentence would have it: "North", but "week 12".</summary>
    public string Phrase(int heading, string label) => Phrase(headings[heading], label);

    private static string Phrase(string heading, string label) =>
        Priors.Notation.TryNumber(label, out _) ? $"{heading} {label}" : label;

    /// <summary>The first label, and up to two more if the first rows cannot be told apart without them.</summary>
    private static List<int> NameColumns(SurveyTable table, int[] labels)
    {
        RowChunk sample = table.Table.Sample;
        int Names(IEnumerable<int> columns) =>
            Enumerable
                .Range(0, sample.Count)
                .DistinctBy(row => string.Join('\0', columns.Select(column => sample[row, column].ToString())))
                .Count();
        bool MayName(int column) =>
            ColumnNames.IsLabel(table.Table.Header[column])
            || ColumnNames.IsTime(table.Table.Header[column])
            || (sample.Count > 0 && ColumnProfile.KindOf(sample[0, column].ToString(), out _) == CellKind.Text);

        List<int> chosen = table.LabelColumn() is >= 0 and var first ? [first] : [];
        foreach (
            int column in labels
                .Where(MayName)
                .Where(column => chosen.Count < 3 && Names([.. chosen, column]) > Names(chosen))
        )
        {
            chosen.Add(column);
        }

        return chosen;
    }

    private void Add(string name, string[] labels, in Survey survey, ReadOnlySpan<Estimate> results)
    {
        RowCount++;
        foreach (Estimate result in results)
        {
            var shown = new ShownRow(name, labels, survey, result) { Place = ResultCount++ };
            List<ShownRow> list = shown.IsFlagged ? _flagged : _plain;
            if (list.Count < MostKept)
            {
                list.Add(shown);
            }
        }
    }
}
