using GpuPrev.Cli.Commands;
using GpuPrev.Cli.Input;
using GpuPrev.Posterior;

namespace GpuPrev.Cli.Estimating;

/// <summary>A whole table in memory, divided into the hierarchies that --by names.</summary>
internal sealed class HierarchyTable
{
    private readonly List<RowProblem?> _problems = [];

    public HierarchyTable(Call call, SurveyTable table, TotalsOutput? totals)
    {
        int[] keys = [.. call.List("--by").Select(name => table.Table.Column("--by", name))];
        KeyNames = Array.ConvertAll(keys, column => table.Table.Header[column]);
        var byKey = new Dictionary<string, Membership>();
        int label = table.LabelColumn();
        for (var chunk = new RowChunk(); table.Table.Read(chunk, 4096);)
        {
            for (int row = 0; row < chunk.Count; row++)
            {
                string[] key = Array.ConvertAll(keys, column => chunk[row, column].Trim().ToString());
                if (!byKey.TryGetValue(string.Join('\0', key), out Membership? members))
                {
                    Members.Add(byKey[string.Join('\0', key)] = members = new(key));
                }

                Survey survey = table.Read(chunk, row, out RowProblem? problem);
                TotalsOutput.WarnOfSum(chunk, row, label, call.Terminal);
                members.Add(Rows.Count, totals?.Read(chunk, row, survey) ?? new(survey.Positive, survey.Tested), survey, chunk.Line(row));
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

    public string[] KeyNames { get; }

    public List<Membership> Members { get; } = [];

    public Estimate[] InRowOrder(IReadOnlyList<HierarchyFit> fits)
    {
        var results = new Estimate[Rows.Count];
        foreach ((int row, Estimate result) in Members.Zip(fits).SelectMany(each => each.First.Rows.Zip(each.Second.Groups)))
        {
            results[row] = _problems[row] is { } problem ? Estimate.Unscored(Method.Bayes, problem.Status, problem.Note) : result;
        }

        return results;
    }

    /// <summary>One hierarchy's rows, and the test that they share.</summary>
    internal sealed class Membership(string[] key)
    {
        private readonly List<Group> _groups = [];
        private Survey? _first;

        public string[] Key => key;

        /// <summary>What to put before a name or a message, to say which hierarchy it belongs to.</summary>
        public string Prefix => string.Concat(key.Select(cell => cell + ": "));

        public List<int> Rows { get; } = [];

        public IReadOnlyList<Group> Groups => _groups;

        public void Add(int row, Group group, in Survey survey, long line)
        {
            Rows.Add(row);
            _groups.Add(group);
            if (survey is { Sensitivity: not null, Specificity: not null } && (_first ??= survey) is var first && !(first.Sensitivity.Equals(survey.Sensitivity) && first.Specificity.Equals(survey.Specificity)))
            {
                throw new UsageException($"line {line} has another Se or Sp than the rows before it, but a hierarchy has one test; part the tests with --by COLUMN");
            }
        }

        public HierarchyOptions Complete(HierarchyOptions model) => _first is { } first
            ? model with { Sensitivity = first.Sensitivity, Specificity = first.Specificity }
            : throw new UsageException($"no row {(key.Length > 0 ? $"of '{string.Join(", ", key)}' " : "")}has a readable Se and Sp; give --se and --sp");

        /// <summary>Names each group's draws after its row in the whole table.</summary>
        public Draws WithRowNumbers(Draws draws)
        {
            int shared = draws.Names.Count - Rows.Count;
            return draws.Renamed([.. draws.Names.Select((name, quantity) => quantity < shared ? name : $"prevalence[{Rows[quantity - shared] + 1}]")]);
        }
    }
}
