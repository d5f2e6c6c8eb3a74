namespace GpuPrev.Tables;

/// <summary>Reads each row's weight and stratum, and writes the totals.</summary>
internal sealed class TotalsOutput
{
    private readonly SurveyTable _table;
    private readonly Terminal _terminal;
    private readonly string? _path;
    private readonly bool _isPathStated;
    private readonly LabelColumn? _strata;

    /// <summary>What the rows of each total hand on to it. The overall one has no stratum.</summary>
    private readonly Dictionary<ValueTuple<string?>, NoticeList> _inherited = [];

    private TotalsOutput(SurveyJob job, TotalSettings settings, SurveyTable table, Terminal terminal)
    {
        _table = table;
        _terminal = terminal;
        _path = settings.Output ?? (OutputPaths.IsFile(job.Output) ? TableOutput.Beside(job.Output, "totals") : null);
        _isPathStated = settings.Output is not null;
        _strata = settings.By is null ? null : new(table.Table, table.Table.Column("total-by", settings.By));
    }

    /// <summary>Null if the job wants no totals.</summary>
    public static TotalsOutput? For(SurveyJob job, SurveyTable table, Terminal terminal) =>
        job.Totals is null ? null : new(job, job.Totals, table, terminal);

    /// <summary>Says what was made of the strata's labels, or stops at blank ones if the user can still say.</summary>
    public void Conclude(bool mayStop = true) => _strata?.Conclude(mayStop);

    /// <summary>A row whose cells are out of place has no weight that could be trusted.</summary>
    public Group Read(RowChunk rows, int row, in Survey survey, NoticeList notices)
    {
        if (_table.Table.Misfit(rows, row) is { } misfit)
        {
            throw new UsageException($"{misfit}; {Setting("weight")} needs every row");
        }

        string? stratum = _strata?.Labels[_strata.Read(rows, row)];
        if (!notices.IsEmpty)
        {
            NoticeList handedOn =
            [
                .. notices
                    .Where(notice => notice.Code.ConcernsCounts())
                    .Select(notice => ForTotal(notice, rows.Line(row))),
            ];
            HandOn(stratum, handedOn);
            HandOn(null, handedOn);
        }

        return new(survey.Positive, survey.Tested) { Weight = _table.Weight(rows, row), Stratum = stratum };
    }

    /// <summary>A total, with what is doubtful about the counts that went into it.</summary>
    public Total Inherited(Total total)
    {
        Estimate own = total.Estimate;
        NoticeList ofRows = own.Status.IsUnscored() ? [] : _inherited.GetValueOrDefault(new(total.Stratum), []);
        return total with { Estimate = own with { Notices = own.Notices.WithNewKinds(ofRows) } };
    }

    /// <param name="totals">Each total, after the cells that name its hierarchy.</param>
    /// <param name="keyNames">Those cells' columns.</param>
    /// <param name="columns">The results' columns.</param>
    public void Write(IReadOnlyList<(string[] Key, Total Total)> totals, string[] keyNames, ResultColumns columns)
    {
        string[] labelNames = _strata is null ? keyNames : [.. keyNames, _strata.Heading];
        Column[] layout = Column.AfterLabels(
            labelNames,
            [.. Column.List("total: groups weight"), .. columns.Columns, .. Column.List("effective_n")]
        );
        using TableOutput output = _path is null ? TableOutput.Aside(layout, _terminal) : new(_path, layout, _terminal);
        RowBlock block = output.NewBlock();
        foreach ((string[] key, Total total) in totals)
        {
            object?[] labels = _strata is null ? [.. key] : [.. key, total.Stratum ?? ""];
            block.Cells([.. labels, total.Stratum is null ? "overall" : "subtotal", total.Groups, total.Weight]);
            columns.Write(block, total.Estimate);
            block.Row(total.EffectiveSize);
        }

        output.Write(block);
        output.Commit();
        if (!_isPathStated)
        {
            _terminal.Tell(
                NoticeCode.TotalsFile,
                _path is null
                    ? Message.Of($"{Setting("totals", "FILE")} saves these totals")
                    : $"the totals are in '{_path}'"
            );
        }
    }

    /// <summary>Some things do no harm to a row on its own, and do to a sum.</summary>
    private static Notice ForTotal(Notice notice, long line) =>
        notice switch
        {
            { Code: NoticeCode.PossibleTotal, Status: Status.Ok } => notice.OnLine(line) with
            {
                Status = Status.Doubtful,
            },
            { Code: NoticeCode.PossibleWeights } => notice with { Status = Status.Doubtful },
            _ => notice,
        };

    private void HandOn(string? stratum, NoticeList notices) =>
        _inherited[new(stratum)] = _inherited.GetValueOrDefault(new(stratum), []).WithNewKinds(notices);
}
