using GpuPrev.Backends;
using GpuPrev.Hierarchy;

namespace GpuPrev.Tables;

/// <summary>One of a table's hierarchies, fitted.</summary>
internal sealed record FittedHierarchy(Membership Members, HierarchyOptions Model, HierarchyFit Fit);

/// <summary>What a report of <c>hierarchy</c> shows.</summary>
/// <param name="Rows">Every group's result.</param>
/// <param name="Hierarchies">The fits.</param>
/// <param name="NameOfRow">A group's name, from its place in the table.</param>
internal sealed record HierarchyFindings(
    ShownRows Rows,
    IReadOnlyList<FittedHierarchy> Hierarchies,
    Func<int, string> NameOfRow
) : Findings;

/// <summary>Reads an open table's groups, fits them, and writes everything that the job asks for.</summary>
internal sealed class HierarchyRun
{
    private readonly HierarchyJob _job;
    private readonly SurveyTable _table;
    private readonly Terminal _terminal;
    private readonly TotalsOutput? _totals;
    private readonly HierarchyTable _groups;

    public HierarchyRun(HierarchyJob job, SurveyTable table, Terminal terminal)
    {
        _job = job;
        _table = table;
        _terminal = terminal;
        _totals = TotalsOutput.For(job, table, terminal);
        _groups = new(table, job, _totals);
    }

    public JobOutcome Fit(string? inputHash)
    {
        FittedHierarchy[] hierarchies = FitAll(out string backend);
        Estimate[] results = _groups.InRowOrder(hierarchies);
        StatusCounts counts = WriteGroups(results);
        _totals?.Write(
            [.. hierarchies.SelectMany(each => each.Fit.Totals.Select(total => (each.Members.Key, total)))],
            _groups.KeyNames,
            FittedRows.Results
        );
        foreach (Total total in hierarchies.SelectMany(each => each.Fit.Totals))
        {
            counts.Add(total.Estimate.Notices, OutputTable.Totals);
        }

        SharedSummary.Write(_job.SummaryOutput, _groups.KeyNames, hierarchies, _terminal);
        WriteDraws(hierarchies);
        _job.Report?.Write(
            FindingsOf(hierarchies, results),
            new(_job.CommandLine, _terminal)
            {
                Backend = backend,
                Seed = _job.Options.Seed,
                InputHash = inputHash,
            }
        );
        return counts.Conclude(
            _terminal,
            [.. hierarchies.SelectMany(each => each.Fit.Core.Notices.Prefixed(each.Members.Prefix))]
        );
    }

    private FittedHierarchy[] FitAll(out string backend)
    {
        HierarchyOptions options = _terminal.Attach(_job.Options) with
        {
            KeptGroups = GroupsToKeep(),
            PoolSize = _groups.PoolSize,
        };
        List<Membership> members = _groups.Members;
        List<(IReadOnlyList<Group> Groups, HierarchyOptions Options)> problems =
        [
            .. members.Select(each => (each.Groups, each.WithItsTest(options))),
        ];
        using Engine engine = HierarchyFitter.OpenEngine(problems[0].Options, _groups.Rows.Count);
        void ShowProgress(long done) => _terminal.Progress(done, "hierarchies", (double)done / problems.Count);
        List<HierarchyFit> fits = HierarchyFitter.FitAll(engine, problems, ShowProgress, _terminal.Cancellation);
        backend = engine.Description;
        return
        [
            .. fits.Select(
                (fit, number) =>
                    new FittedHierarchy(
                        members[number],
                        problems[number].Options,
                        WithInputNotices(fit, members[number])
                    )
            ),
        ];
    }

    private HierarchyFit WithInputNotices(HierarchyFit fit, Membership members) =>
        fit.With(_table.Table.Context.Notices.With(members.Notices), total => _totals!.Inherited(total));

    /// <summary>A file of draws needs every group's, and a report only the shared parameters'.</summary>
    private int? GroupsToKeep()
    {
        if (_job.DrawsOutput is null)
        {
            return _job.Report is null ? null : 0;
        }

        const long SharedQuantities = 7;
        const int DrawsPerEffectiveDraw = 3;
        long quantities = _groups.Rows.Count + (SharedQuantities * _groups.Members.Count);
        DrawsFile.CheckSize(quantities * DrawsPerEffectiveDraw * _job.Options.EffectiveDraws);
        return int.MaxValue;
    }

    private StatusCounts WriteGroups(Estimate[] results)
    {
        object?[] OwnCells(int row) =>
            [.. _table.Table.Header.Select((_, column) => _groups.Rows[row, column].ToString())];
        return FittedRows.Write(
            _job.Output,
            Column.After(_table.Table, FittedRows.Columns, _job.KeepsTypes),
            results,
            OwnCells,
            _terminal
        );
    }

    private void WriteDraws(FittedHierarchy[] hierarchies)
    {
        string SuffixOf(int number) => _groups.KeyNames.Length == 0 ? "" : $"[{number + 1}]";
        if (_job.DrawsOutput is { } path)
        {
            DrawsFile.Write(
                path,
                [
                    .. hierarchies.Select(
                        (each, number) => (SuffixOf(number), each.Members.WithRowNumbers(each.Fit.Core.Draws!))
                    ),
                ],
                _terminal
            );
        }
    }

    private HierarchyFindings FindingsOf(FittedHierarchy[] hierarchies, Estimate[] results)
    {
        var shown = ShownRows.Of(_table, RateScale.Percent);
        IEnumerable<(int Row, string Prefix)> rows = _groups.Members.SelectMany(members =>
            members.Rows.Select(row => (row, members.Prefix))
        );
        foreach ((int row, string prefix) in rows.OrderBy(each => each.Row))
        {
            shown.Add(_groups.Rows, row, _groups.Surveys[row], results.AsSpan(row, 1), prefix);
        }

        return new(shown, hierarchies, row => shown.NameOf(_groups.Rows, row));
    }
}
