using GpuPrev.Cli.Commands;
using GpuPrev.Cli.Input;
using GpuPrev.Cli.Output;
using GpuPrev.Cli.Reports;
using GpuPrev.Estimation;
using GpuPrev.Posterior;

namespace GpuPrev.Cli.Estimating;

/// <summary>Everything that becomes of scored rows, whether they were just computed or come from shards: the table, totals, draws and report.</summary>
internal sealed class EstimateSinks : IDisposable
{
    private readonly Call _outputs;
    private readonly EstimateOptions _options;
    private readonly SurveyTable _table;
    private readonly ResultColumns _columns;
    private readonly TableOutput _output;
    private readonly TotalsOutput? _totalsOutput;
    private readonly WeightedTotals _totals = new();
    private readonly RegionList? _regions;
    private readonly List<(string Suffix, Draws Draws)> _draws = [];
    private readonly StatusCounts _counts = new();
    private readonly bool _hasPosterior;
    private readonly string? _caution;
    private long _rows;
    private long _drawnValues;

    /// <param name="settings">The call that scored the rows.</param>
    /// <param name="outputs">The call that says where they go.</param>
    /// <param name="options">How they were scored.</param>
    /// <param name="table">Their table.</param>
    public EstimateSinks(Call settings, Call outputs, EstimateOptions options, SurveyTable table)
    {
        (_outputs, _options, _table, _hasPosterior) = (outputs, options, table, table.UsesBayes(options));
        _columns = new(_hasPosterior, options.NullPrevalence is not null, options.WantsOneSidedPValue);
        _totalsOutput = settings.Has("--weight") ? new(settings, outputs, table) : null;
        _regions = outputs.Has("--report") ? new(table) : null;
        _output = new(outputs.Text("--output"), Column.After(table.Table, _columns.Columns), outputs.Terminal);
        string[] ignoring = [.. options.Methods?.Where(Screening.IgnoresTestUncertainty).Select(ResultColumns.Name) ?? []];
        _caution = ignoring.Length == 0 ? null
            : $"{string.Join(", ", ignoring)} ignore{(ignoring.Length == 1 ? "s" : "")} the stated uncertainty of Se and Sp, so those intervals are too narrow; bayes and lang-reiczigel allow for it";
    }

    /// <summary>Runs on any thread.</summary>
    public void Encode(ScoredChunk chunk)
    {
        RowBlock block = chunk.Block ??= _output.NewBlock();
        int width = _table.Table.Header.Length;
        bool isUncertain = false;
        for (int row = 0; row < chunk.Rows.Count; row++)
        {
            isUncertain |= Screening.DefaultMethod(chunk.Surveys[row], _options) == Method.Bayes;
            foreach (ref Estimate result in chunk.ResultsOf(row))
            {
                block.Copy(chunk.Rows, row, width);
                _columns.Write(block, result);
                block.EndRow();
                chunk.Counts.Add(result.Status);
            }
        }

        if (isUncertain && (_caution ?? (_hasPosterior || _options.Methods is not null ? null : "later rows have an uncertain test and are scored by bayes; give --method bayes to get its extra columns")) is { } caution)
        {
            _outputs.Terminal.Say(caution);
        }
    }

    /// <summary>Runs in the rows' order.</summary>
    public void Deliver(ScoredChunk chunk, double? share)
    {
        _output.Write(chunk.Block!);
        _counts.Take(chunk.Counts);
        for (int row = 0; row < chunk.Rows.Count && (_totalsOutput is not null || _regions is not null || chunk.Draws.Count > 0); row++)
        {
            if (_totalsOutput?.Read(chunk.Rows, row, chunk.Surveys[row]) is { } group)
            {
                _totals.Add(chunk.Surveys[row], group.Weight.GetValueOrDefault(), group.Stratum);
            }

            _regions?.Add(chunk.Rows, row, chunk.Surveys[row], chunk.ResultsOf(row));
            if (chunk.Draws.TryGetValue(row, out Draws? draws))
            {
                _draws.Add(($"[{_rows + row + 1}]", draws));
                DrawsFile.CheckSize(_drawnValues += (long)draws.Names.Count * draws.Chains * draws.Steps);
            }
        }

        _outputs.Terminal.Progress(_rows += chunk.Rows.Count, "rows", share);
    }

    public int Finish(Func<Provenance> provenance)
    {
        List<Total> totals = _totalsOutput is null ? [] : _totals.Estimate(_options, _outputs.Terminal.Cancellation);
        _output.Commit();
        _totalsOutput?.Write([.. totals.Select(total => ((string[])[], total))], [], _columns);
        if (_outputs.Text("--draws") is { } path)
        {
            DrawsFile.Write(path, _rows == 1 ? _draws.ConvertAll(fit => ("", fit.Draws)) : _draws, _outputs.Terminal);
        }

        if (_regions is not null)
        {
            AtomicFile.Write(_outputs.Text("--report")!, EstimateReport.Render(_regions, totals, _options, provenance()));
        }

        totals.ForEach(total => _counts.Add(total.Estimate.Status));
        return _counts.Conclude(_outputs.Terminal);
    }

    public void Dispose() => _output.Dispose();
}
