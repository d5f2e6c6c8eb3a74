using GpuPrev.Cli.Commands;
using GpuPrev.Cli.Input;
using GpuPrev.Cli.Output;

namespace GpuPrev.Cli.Estimating;

/// <summary>Reads each row's weight and stratum, and writes the totals.</summary>
internal sealed class TotalsOutput(Call settings, Call outputs, SurveyTable table)
{
    private static readonly string[] SumWords = ["total", "totals", "sum", "all", "overall", "gesamt", "insgesamt", "summe", "totale", "totaal", "ensemble"];

    private readonly int _stratum = settings.Text("--total-by") is { } name ? table.Table.Column("--total-by", name) : -1;
    private readonly int _label = table.LabelColumn();

    /// <summary>A row that is already a sum would be counted twice.</summary>
    public static void WarnOfSum(RowChunk rows, int row, int label, Terminal terminal)
    {
        if (label >= 0 && rows[row, label].Trim() is { Length: < 12 } name && SumWords.Contains(name.ToString(), StringComparer.OrdinalIgnoreCase))
        {
            terminal.Say($"line {rows.Line(row)} is named '{name}' and is counted as a group of its own; remove it if it sums the others");
        }
    }

    /// <summary>A row whose cells are out of place has no weight that could be trusted.</summary>
    public Group Read(RowChunk rows, int row, in Survey survey)
    {
        WarnOfSum(rows, row, _label, outputs.Terminal);
        return table.Table.Misfit(rows, row) is { } misfit ? throw new UsageException($"{misfit}; --weight needs every row")
            : new(survey.Positive, survey.Tested) { Weight = table.Weight(rows, row), Stratum = _stratum < 0 ? null : rows[row, _stratum].Trim().ToString() };
    }

    /// <param name="totals">Each total, after the cells that name its hierarchy.</param>
    /// <param name="keyNames">Those cells' columns.</param>
    /// <param name="columns">The results' columns.</param>
    public void Write(IReadOnlyList<(string[] Key, Total Total)> totals, string[] keyNames, ResultColumns columns)
    {
        string? path = outputs.Text("--totals") ?? (outputs.Text("--output") is { } main and not "-" && !main.StartsWith("/dev/", StringComparison.Ordinal) ? TableOutput.Beside(main, "totals") : null);
        Column[] layout = Column.After([.. keyNames, .. _stratum < 0 ? [] : (string[])[table.Table.Header[_stratum]]], [.. Column.List("total: groups weight"), .. columns.Columns, .. Column.List("effective_n")], _ => false);
        using TableOutput output = path is null ? TableOutput.Aside(layout, outputs.Terminal) : new(path, layout, outputs.Terminal);
        RowBlock block = output.NewBlock();
        foreach ((string[] key, Total total) in totals)
        {
            Array.ForEach([.. key, .. _stratum < 0 ? [] : (string?[])[total.Stratum], total.Stratum is null ? "overall" : "subtotal"], cell => block.Text(cell));
            block.Number(total.Groups);
            block.Number(total.Weight);
            columns.Write(block, total.Estimate);
            block.Row(total.EffectiveSize);
        }

        output.Write(block);
        output.Commit();
        if (!outputs.Has("--totals"))
        {
            outputs.Terminal.Say(path is null ? "--totals FILE saves these totals" : $"the totals are in '{path}'");
        }
    }
}
