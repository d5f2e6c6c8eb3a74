namespace GpuPrev.Tables;

/// <summary>A whole table in memory, divided into its hierarchies.</summary>
internal sealed class HierarchyTable
{
    private readonly List<RowProblem?> _problems = [];
    private readonly Dictionary<string, Membership> _byKey = [];

    public HierarchyTable(SurveyTable table, IReadOnlyList<string> by, TotalsOutput? totals, Terminal terminal)
    {
        int[] keyColumns = [.. by.Select(name => table.Table.Column("--by", name))];
        KeyNames = Array.ConvertAll(keyColumns, column => table.Table.Header[column]);
        int labelColumn = table.LabelColumn();
        var chunk = new RowChunk();
        while (table.Table.Read(chunk, RowChunk.UsualRows))
        {
            for (int row = 0; row < chunk.Count; row++)
            {
                Membership members = MembersWith(
                    Array.ConvertAll(keyColumns, column => chunk[row, column].Trim().ToString())
                );
                Survey survey = table.Read(chunk, row, out RowProblem? problem);
                TotalsOutput.WarnOfSum(chunk, row, labelColumn, terminal);
                Group group = totals?.Read(chunk, row, survey) ?? new(survey.Positive, survey.Tested);
                members.Add(Rows.Count, group, survey, chunk.Line(row));
                Rows.CopyRow(chunk, row);
                Surveys.Add(survey);
                _problems.Add(problem);
            }
        }

        if (Rows.Count == 0)
        {
            throw new UsageException("the table has no rows, so there is nothing to fit");
        }
    }

    public RowChunk Rows { get; } = new();

    public List<Survey> Surveys { get; } = [];

    /// <summary>The headings of the columns that part the hierarchies.</summary>
    public string[] KeyNames { get; }

    public List<Membership> Members { get; } = [];

    public Estimate[] InRowOrder(IEnumerable<FittedHierarchy> hierarchies)
    {
        var results = new Estimate[Rows.Count];
        foreach ((int row, Estimate result) in hierarchies.SelectMany(each => each.Members.Rows.Zip(each.Fit.Groups)))
        {
            results[row] = _problems[row]?.ToResult(Method.Bayes) ?? result;
        }

        return results;
    }

    private Membership MembersWith(string[] key)
    {
        string joined = string.Join('\0', key);
        if (!_byKey.TryGetValue(joined, out Membership? members))
        {
            members = new(key);
            _byKey.Add(joined, members);
            Members.Add(members);
        }

        return members;
    }
}
