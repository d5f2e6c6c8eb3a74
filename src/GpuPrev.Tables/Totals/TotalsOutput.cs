namespace GpuPrev.Tables;

/// <summary>Reads each row's weight and stratum, and writes the totals.</summary>
internal sealed class TotalsOutput
{
    private static readonly string[] SumWords =
    [
        "total",
        "totals",
        "sum",
        "all",
        "overall",
        "gesamt",
        "insgesamt",
        "summe",
        "totale",
        "totaal",
        "ensemble",
    ];

    private readonly SurveyTable _table;
    private readonly Terminal _terminal;
    private readonly string? _path;
    private readonly bool _isPathStated;
    private readonly int _stratumColumn;
    private readonly int _labelColumn;

    private TotalsOutput(TotalSettings settings, string? mainOutput, SurveyTable table, Terminal terminal)
    {
        _table = table;
        _terminal = terminal;
        _path = settings.Output ?? (OutputPaths.IsFile(mainOutput) ? TableOutput.Beside(mainOutput, "totals") : null);
        _isPathStated = settings.Output is not null;
        _stratumColumn = settings.By is null ? -1 : table.Table.Column("--total-by", settings.By);
        _labelColumn = table.LabelColumn();
    }

    private bool HasStrata => _stratumColumn >= 0;

    /// <summary>Null if the job wants no totals.</summary>
    public static TotalsOutput? For(SurveyJob job, SurveyTable table, Terminal terminal) =>
        job.Totals is null ? null : new(job.Totals, job.Output, table, terminal);

    /// <summary>A row that is already a sum would be counted twice.</summary>
    public static void WarnOfSum(RowChunk rows, int row, int labelColumn, Terminal terminal)
    {
        const int LongestSumWord = 11;
        ReadOnlySpan<char> name = labelColumn >= 0 ? rows[row, labelColumn].Trim() : default;
        if (name.Length <= LongestSumWord && SumWords.Contains(name.ToString(), StringComparer.OrdinalIgnoreCase))
        {
            terminal.Say(
                $"line {rows.Line(row)} is named '{name}' and is counted as a group of its own; "
                    + "remove it if it sums the others"
            );
        }
    }

    /// <summary>A row whose cells are out of place has no weight that could be trusted.</summary>
    public Group Read(RowChunk rows, int row, in Survey survey)
    {
        WarnOfSum(rows, row, _labelColumn, _terminal);
        if (_table.Table.Misfit(rows, row) is { } misfit)
        {
            throw new UsageException($"{misfit}; --weight needs every row");
        }

        string? stratum = HasStrata ? rows[row, _stratumColumn].Trim().ToString() : null;
        return new(survey.Positive, survey.Tested) { Weight = _table.Weight(rows, row), Stratum = stratum };
    }

    /// <param name="totals">Each total, after the cells that name its hierarchy.</param>
    /// <param name="keyNames">Those cells' columns.</param>
    /// <param name="columns">The results' columns.</param>
    public void Write(IReadOnlyList<(string[] Key, Total Total)> totals, string[] keyNames, ResultColumns columns)
    {
        string[] labelNames = HasStrata ? [.. keyNames, _table.Table.Header[_stratumColumn]] : keyNames;
        Column[] layout = Column.AfterLabels(
            labelNames,
            [.. Column.List("total: groups weight"), .. columns.Columns, .. Column.List("effective_n")]
        );
        using TableOutput output = _path is null ? TableOutput.Aside(layout, _terminal) : new(_path, layout, _terminal);
        RowBlock block = output.NewBlock();
        foreach ((string[] key, Total total) in totals)
        {
            object?[] labels = HasStrata ? [.. key, total.Stratum ?? ""] : [.. key];
            block.Cells([.. labels, total.Stratum is null ? "overall" : "subtotal", total.Groups, total.Weight]);
            columns.Write(block, total.Estimate);
            block.Row(total.EffectiveSize);
        }

        output.Write(block);
        output.Commit();
        if (!_isPathStated)
        {
            _terminal.Say(_path is null ? "--totals FILE saves these totals" : $"the totals are in '{_path}'");
        }
    }
}
