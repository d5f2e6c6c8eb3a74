namespace GpuPrev.Tables;

/// <summary>One hierarchy's rows, and the test that they share.</summary>
/// <param name="key">Its values of the columns that part the hierarchies.</param>
internal sealed class Membership(string[] key)
{
    private readonly List<Group> _groups = [];
    private (Proportion Sensitivity, Proportion Specificity)? _test;

    public string[] Key => key;

    /// <summary>What to put before a name or a message, to say which hierarchy it belongs to.</summary>
    public string Prefix => string.Concat(key.Select(cell => cell + ": "));

    /// <summary>Each group's place in the whole table.</summary>
    public List<int> Rows { get; } = [];

    public IReadOnlyList<Group> Groups => _groups;

    /// <summary>What its rows raise that touches all of them.</summary>
    public NoticeList Notices { get; set; } = [];

    public void Add(int row, Group group, in Survey survey, long line)
    {
        Rows.Add(row);
        _groups.Add(group);
        if (survey.Sensitivity is null || survey.Specificity is null)
        {
            return;
        }

        _test ??= (survey.Sensitivity, survey.Specificity);
        if (!_test.Value.Equals((survey.Sensitivity, survey.Specificity)))
        {
            throw new UsageException(
                $"line {line} has another Se or Sp than the rows before it, but a hierarchy has one test; "
                    + $"part the tests with {Setting("by")} COLUMN"
            );
        }
    }

    public HierarchyOptions WithItsTest(HierarchyOptions model)
    {
        if (_test is not { } test)
        {
            string which = key.Length > 0 ? $"of '{string.Join(", ", key)}' " : "";
            throw new UsageException(
                $"no row {which}has a readable Se and Sp; give {Setting("se")} and {Setting("sp")}"
            );
        }

        return model with
        {
            Sensitivity = test.Sensitivity,
            Specificity = test.Specificity,
        };
    }

    /// <summary>Names each group's draws after its row in the whole table.</summary>
    public Draws WithRowNumbers(Draws draws)
    {
        IEnumerable<string> shared = draws.Names.SkipLast(Rows.Count);
        return draws.Renamed([.. shared, .. Rows.Select(row => $"prevalence[{row + 1}]")]);
    }
}
