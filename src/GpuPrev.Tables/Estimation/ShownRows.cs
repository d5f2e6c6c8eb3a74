namespace GpuPrev.Tables;

/// <summary>One result, under the name by which a person would know its row.</summary>
internal sealed record ShownRow(string Name, Survey Survey, Estimate Result)
{
    public bool IsFlagged => Result.Status != Status.Ok || Result.Note is not null;

    public bool IsScored => double.IsFinite(Result.Value);

    /// <summary>For a chart. A share of pools is not on the scale of individuals, so it is left out.</summary>
    public double Apparent => Survey.IsPooled ? double.NaN : Result.Apparent;
}

/// <summary>
/// The results that a report shows. It keeps a bounded number, flagged ones apart, so that memory stays flat.
/// </summary>
/// <param name="labelColumn">The column that names a row, or -1.</param>
internal sealed class ShownRows(int labelColumn)
{
    private const int MostKept = 70_000;

    private readonly List<ShownRow> _flagged = [];
    private readonly List<ShownRow> _plain = [];

    public RateScale Scale { get; init; } = RateScale.Percent;

    /// <summary>How many rows the table has, kept or not.</summary>
    public long RowCount { get; private set; }

    /// <summary>How many results they have, kept or not.</summary>
    public long ResultCount { get; private set; }

    /// <summary>In the table's order.</summary>
    public IReadOnlyList<ShownRow> Flagged => _flagged;

    /// <summary>The worst first.</summary>
    public IEnumerable<ShownRow> All => _flagged.OrderByDescending(row => row.Result.Status).Concat(_plain);

    public string NameOf(RowChunk rows, int row)
    {
        ReadOnlySpan<char> label = labelColumn >= 0 ? rows[row, labelColumn].Trim() : default;
        return label.IsEmpty ? $"line {rows.Line(row)}" : label.ToString();
    }

    public void Add(RowChunk rows, int row, in Survey survey, ReadOnlySpan<Estimate> results, string prefix = "") =>
        Add(prefix + NameOf(rows, row), survey, results);

    public void Add(string name, in Survey survey, ReadOnlySpan<Estimate> results)
    {
        RowCount++;
        ResultCount += results.Length;

        foreach (Estimate result in results)
        {
            var shown = new ShownRow(name, survey, result);
            List<ShownRow> list = shown.IsFlagged ? _flagged : _plain;
            if (list.Count < MostKept)
            {
                list.Add(shown);
            }
        }
    }
}
