using GpuPrev.Totals;

namespace GpuPrev.Tables;

/// <summary>What a report of <c>estimate</c> shows.</summary>
internal sealed record EstimateFindings(ShownRows Rows, IReadOnlyList<Total> Totals, EstimateOptions Options)
    : Findings;

/// <summary>
/// Everything that becomes of scored rows, whether they were just computed or come from shards: the table, totals,
/// draws and report.
/// </summary>
internal sealed class EstimateSinks : IDisposable
{
    private readonly EstimateJob _job;
    private readonly EstimateOptions _options;
    private readonly SurveyTable _table;
    private readonly Terminal _terminal;
    private readonly ResultColumns _columns;
    private readonly TableOutput _output;
    private readonly TotalsOutput? _totalsOutput;
    private readonly WeightedTotals _totals = new();
    private readonly ShownRows? _shown;
    private readonly List<(string Suffix, Draws Draws)> _draws = [];
    private readonly StatusCounts _counts;
    private readonly bool _lacksPosteriorColumns;
    private long _rows;
    private long _rowsWithoutCounts;
    private long _drawnValues;

    public EstimateSinks(EstimateJob job, EstimateOptions options, SurveyTable table, Terminal terminal)
    {
        _job = job;
        _counts = new(terminal.Log);
        _options = options;
        _table = table;
        _terminal = terminal;
        bool hasPosterior = table.UsesBayes(options);
        _columns = new(hasPosterior, hasPValue: options.NullPrevalence is not null, options.WantsOneSidedPValue);
        _totalsOutput = TotalsOutput.For(job, table, terminal);
        _shown = job.Report is null ? null : ShownRows.Of(table, job.Scale, options.Side);
        _output = new(
            job.Output,
            Column.After(table.Table, job.Scale.ApplyTo(_columns.Columns), job.KeepsTypes),
            terminal
        );
        _lacksPosteriorColumns = options.Methods is null && !hasPosterior;
    }

    /// <summary>Whether the rows come from shards, whose settings can no longer be changed.</summary>
    public bool IsMerge { get; init; }

    /// <summary>Turns results into output. It runs on any thread.</summary>
    public void Encode(ScoredChunk chunk)
    {
        chunk.Block ??= _output.NewBlock();
        RowBlock block = chunk.Block;
        int width = _table.Table.CopiedColumns;
        bool hasUncertainTest = false;
        for (int row = 0; row < chunk.Rows.Count; row++)
        {
            hasUncertainTest |= chunk.Surveys[row].HasUncertainTest;
            foreach (ref Estimate result in chunk.ResultsOf(row))
            {
                block.Copy(chunk.Rows, row, width);
                _columns.Write(block, result);
                block.EndRow();
                chunk.Counts.Add(result.Notices);
            }
        }

        if (hasUncertainTest && _lacksPosteriorColumns)
        {
            _terminal.Tell(
                NoticeCode.ColumnsLacking,
                $"later rows have an uncertain test and are scored by bayes; give {Setting("method", "bayes")} to get its extra columns"
            );
        }
    }

    /// <summary>Writes an encoded chunk. It runs in the rows' order.</summary>
    /// <param name="chunk">The chunk.</param>
    /// <param name="share">How much of the input has been read, if that is known.</param>
    public void Deliver(ScoredChunk chunk, double? share)
    {
        _output.Write(chunk.Block!);
        _counts.Take(chunk.Counts);
        for (int place = 0; _terminal.Log is not null && place < chunk.Rows.Count * _options.ResultsPerSurvey; place++)
        {
            _terminal.Log.AddRow(chunk.Results[place].Notices, OutputTable.Results);
        }

        if (_totalsOutput is not null || _shown is not null || chunk.Draws.Count > 0)
        {
            for (int row = 0; row < chunk.Rows.Count; row++)
            {
                Keep(chunk, row);
            }
        }

        foreach (ref readonly Survey survey in chunk.Surveys.AsSpan(0, chunk.Rows.Count))
        {
            _rowsWithoutCounts += survey.Tested == 0 ? 1 : 0;
        }

        _rows += chunk.Rows.Count;
        _terminal.Progress(_rows, "rows", share);
    }

    public JobOutcome Finish(Provenance provenance)
    {
        _totalsOutput?.Conclude(mayStop: !IsMerge);
        _table.Table.Context.Flow.WithoutResult += _rowsWithoutCounts;

        // A row's result is sound whichever other rows there are, so only a total has these notices.
        NoticeList ofWholeTable = _table.Table.Context.Conclude();
        List<Total> totals = _totalsOutput is null
            ? []
            : _totals
                .Estimate(_options, _terminal.Cancellation)
                .ConvertAll(total =>
                    _totalsOutput.Inherited(total with { Estimate = total.Estimate.With(ofWholeTable) })
                );
        _output.Commit();
        _totalsOutput?.Write([.. totals.Select(total => (Array.Empty<string>(), total))], keyNames: [], _columns);
        if (_job.DrawsOutput is { } path)
        {
            // A lone row's quantities need no number.
            DrawsFile.Write(path, _rows == 1 ? _draws.ConvertAll(fit => ("", fit.Draws)) : _draws, _terminal);
        }

        _job.Report?.Write(new EstimateFindings(_shown!, totals, _options), provenance);
        totals.ForEach(total => _counts.Add(total.Estimate.Notices, OutputTable.Totals));
        return _counts.Conclude(_terminal);
    }

    public void Dispose() => _output.Dispose();

    /// <summary>Keeps what the totals, the report and the draws need of a row.</summary>
    private void Keep(ScoredChunk chunk, int row)
    {
        bool isSubtotal = SubtotalRows.IsMarked(chunk.ResultsOf(row)[0]);
        if (
            !isSubtotal
            && _totalsOutput?.Read(chunk.Rows, row, chunk.Surveys[row], chunk.ResultsOf(row)[0].Notices) is { } group
        )
        {
            _totals.Add(chunk.Surveys[row], group.Weight.GetValueOrDefault(), group.Stratum);
        }

        _shown?.Add(chunk.Rows, row, chunk.Surveys[row], chunk.ResultsOf(row));
        if (chunk.Draws.TryGetValue(row, out Draws? draws))
        {
            _draws.Add(($"[{_rows + row + 1}]", draws));
            _drawnValues += (long)draws.Names.Count * draws.Chains * draws.Steps;
            DrawsFile.CheckSize(_drawnValues);
        }
    }
}
