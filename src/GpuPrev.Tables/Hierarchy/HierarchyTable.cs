namespace GpuPrev.Tables;

/// <summary>A whole table in memory, divided into its hierarchies.</summary>
internal sealed class HierarchyTable
{
    private readonly List<RowProblem?> _problems = [];

    public HierarchyTable(SurveyTable table, HierarchyJob job, TotalsOutput? totals)
    {
        var hierarchies = new GroupIndex(table.Table, table.Table.Columns("by", job.By));
        KeyNames = hierarchies.Headings;
        var pools = new EqualPools(table.Table, job.PoolSize);
        foreach ((RowChunk chunk, int row) in table.Table.Rows())
        {
            int number = hierarchies.Read(chunk, row);
            if (number == Members.Count)
            {
                Members.Add(new(hierarchies.LabelsOf(number)));
            }

            Survey survey = table.Read(chunk, row, out RowProblem? problem);

            if (survey.Tested > 0)
            {
                pools.Read(chunk, row);
            }

            NoticeList notices = problem?.Notices ?? [];
            Group group = totals?.Read(chunk, row, survey, notices.With(table.Table.Context.Notices))
                ?? new(survey.Positive, survey.Tested);
            Members[number].Notices = Members[number].Notices.WithNewKinds(OfWholeFit(notices, chunk.Line(row)));
            Members[number].Add(Rows.Count, group, survey, chunk.Line(row));
            Rows.CopyRow(chunk, row);
            Surveys.Add(survey);
            table.Table.Context.Flow.WithoutResult += survey.Tested == 0 ? 1 : 0;
            _problems.Add(problem);
        }

        Members.ForEach(members => members.Notices = members.Notices.With(OfInvalidRows(members)));
        PoolSize = pools.Size ?? 1;
        hierarchies.Conclude();
        table.Table.Context.Conclude();
        totals?.Conclude();
        if (Rows.Count == 0)
        {
            throw new UsageException("the table has no rows, so there is nothing to fit");
        }
    }

    public RowChunk Rows { get; } = new();

    public int PoolSize { get; }

    public List<Survey> Surveys { get; } = [];

    /// <summary>The headings of the columns that part the hierarchies.</summary>
    public string[] KeyNames { get; }

    public List<Membership> Members { get; } = [];

    public Estimate[] InRowOrder(IEnumerable<FittedHierarchy> hierarchies)
    {
        var results = new Estimate[Rows.Count];
        foreach ((int row, Estimate result) in hierarchies.SelectMany(each => each.Members.Rows.Zip(each.Fit.Groups)))
        {
            results[row] = _problems[row]?.ApplyTo(result) ?? result;
        }

        return results;
    }

    /// <summary>Where many rows cannot be read, those that can are seldom a fair sample of the groups.</summary>
    private Notice? OfInvalidRows(Membership members)
    {
        const int FewestRows = 3;
        int invalid = members.Rows.Count(row =>
            _problems[row]?.Status == Status.Invalid || Surveys[row].Positive > Surveys[row].Tested
        );
        return invalid >= FewestRows && invalid >= Notice.MaterialShare * members.Rows.Count
            ? Notice.Doubt(
                NoticeCode.RowsLeftOut,
                $"{invalid} of {members.Rows.Count} rows are invalid and left out of the fit, which may bias the rest: correct them",
                ("rows", invalid)
            )
            : null;
    }

    /// <summary>A row that counts other rows' persons again misleads the whole fit.</summary>
    private static NoticeList OfWholeFit(NoticeList notices, long line) =>
        [.. notices.Where(notice => notice.Code == NoticeCode.PossibleTotal).Select(notice => notice.OnLine(line))];
}
