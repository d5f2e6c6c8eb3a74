namespace GpuPrev.Tables.Reading;

/// <summary>The columns that a command wants from a table, and the user's choices among them.</summary>
internal sealed class ColumnRequest
{
    private readonly OrderedDictionary<string, string> _chosen = [];

    /// <param name="choices">The user's choices, each as ROLE=NAME.</param>
    /// <param name="detected">Roles that are found by name.</param>
    /// <param name="onlyIfChosen">Roles whose names too often mean something else.</param>
    public ColumnRequest(IEnumerable<string> choices, IEnumerable<string> detected, params string[] onlyIfChosen)
    {
        Detected = [.. detected];
        OnlyIfChosen = onlyIfChosen;
        foreach (string choice in choices)
        {
            Choose(choice);
        }
    }

    public List<string> Detected { get; }

    public IReadOnlyList<string> OnlyIfChosen { get; }

    /// <summary>The name that the user gave for each role.</summary>
    public IReadOnlyDictionary<string, string> Chosen => _chosen;

    /// <summary>A row is the header when it has a role from each of these sets.</summary>
    public List<string[]> Needed { get; init; } = [];

    /// <summary>The names of columns that other flags use, which are therefore no counts.</summary>
    public IReadOnlyList<string> Reserved { get; init; } = [];

    /// <summary>The setting by which the user chose a column for a role.</summary>
    public Func<string, string, Mention> SettingOf { get; init; } = (role, name) => Setting("column", $"{role}={name}");

    /// <summary>Whether the rows that a condition excludes are still wanted, with a mark. A survey's design needs them.</summary>
    public bool KeepsExcluded { get; init; }

    public bool IsChosen(string role) => _chosen.ContainsKey(role);

    /// <summary>A flag gives the role's value, so no column is looked for.</summary>
    public void Settle(Mention setting, params string[] roles)
    {
        if (Array.Find(roles, IsChosen) is { } role)
        {
            throw new UsageException(
                $"{setting} and {Setting("column", $"{role}=NAME")} both give the same thing; keep one"
            );
        }

        Detected.RemoveAll(roles.Contains);
    }

    private void Choose(string choice)
    {
        string[] parts = choice.Split('=', 2);
        string[] roles = [.. Detected.Union(OnlyIfChosen)];
        string? role = Array.Find(roles, known => ColumnNames.Key(known) == ColumnNames.Key(parts[0]));
        if (role is null || parts.Length < 2)
        {
            throw new UsageException(
                $"{Setting("column", choice)}: write ROLE=NAME, where ROLE is one of {string.Join(", ", roles)}"
            );
        }

        if (!_chosen.TryAdd(role, parts[1]))
        {
            throw new UsageException($"{Setting("column")} names the role {role} twice; keep one");
        }
    }
}
