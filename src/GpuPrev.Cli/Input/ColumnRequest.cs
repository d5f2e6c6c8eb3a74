using GpuPrev.Cli.Commands;

namespace GpuPrev.Cli.Input;

/// <summary>The columns that a command wants from a table, and the user's choices among them.</summary>
internal sealed class ColumnRequest
{
    private readonly Dictionary<string, string> _chosen = [];

    /// <param name="call">Its --column flags are read.</param>
    /// <param name="detected">Roles that are found by name.</param>
    /// <param name="onlyIfChosen">Roles whose names too often mean something else.</param>
    public ColumnRequest(Call call, IEnumerable<string> detected, params string[] onlyIfChosen)
    {
        Detected = [.. detected];
        OnlyIfChosen = onlyIfChosen;
        foreach (string choice in call.Texts("--column"))
        {
            string[] parts = choice.Split('=', 2), roles = [.. Detected, .. onlyIfChosen];
            string role = (parts.Length == 2 ? Array.Find(roles, role => ColumnNames.Key(role) == ColumnNames.Key(parts[0])) : null)
                ?? throw new UsageException($"--column {choice}: write ROLE=NAME, where ROLE is one of {string.Join(", ", roles)}");
            if (!_chosen.TryAdd(role, parts[1]))
            {
                throw new UsageException($"--column names the role {role} twice; keep one");
            }
        }
    }

    public List<string> Detected { get; }

    public IReadOnlyList<string> OnlyIfChosen { get; }

    /// <summary>A row is the header when it has a role from each of these sets.</summary>
    public List<string[]> Needed { get; init; } = [];

    /// <summary>The column with this name, or "#3" for the third; -1 if there is none.</summary>
    public static int Find(string[] header, string name)
    {
        int[] exact = Matches(header, cell => cell.Trim() == name.Trim());
        int[] found = exact.Length > 0 ? exact : Matches(header, cell => ColumnNames.Key(cell) is { Length: > 0 } key && key == ColumnNames.Key(name));
        return found.Length > 1 ? throw new UsageException($"{found.Length} columns are named '{name}'; choose one by its number, such as #{found[0] + 1}")
            : found.Length == 1 ? found[0]
            : name.StartsWith('#') && int.TryParse(name[1..], out int number) && number >= 1 && number <= header.Length ? number - 1
            : -1;
    }

    public static string List(IEnumerable<string> names) => string.Join(", ", names.Where(name => name.Length > 0).Take(30).Select(name => $"'{(name.Length > 60 ? name[..60] + "…" : name)}'"));

    public bool IsChosen(string role) => _chosen.ContainsKey(role);

    /// <summary>A flag gives the role's value, so no column is looked for.</summary>
    public void Settle(string flag, params string[] roles)
    {
        if (Array.Find(roles, IsChosen) is { } role)
        {
            throw new UsageException($"{flag} and --column {role}=… both give the same thing; keep one");
        }

        Detected.RemoveAll(roles.Contains);
    }

    public bool IsHeader(string[] cells) => Array.Exists(cells, cell => !string.IsNullOrWhiteSpace(cell)) && Lacking(cells) is null;

    /// <summary>The first needed role that the row lacks.</summary>
    public string? Lacking(string[] cells)
    {
        bool Has(string role) => _chosen.TryGetValue(role, out string? name)
            ? Find(cells, name) is >= 0 and var column && !string.IsNullOrWhiteSpace(cells[column])
            : Array.Exists(cells, cell => ColumnNames.Fit(role, cell) > 0);
        return Needed.Find(roles => !(Array.Find(roles, IsChosen) is { } chosen ? Has(chosen) : Array.Exists(roles, Has))) is { } lacking ? Array.Find(lacking, IsChosen) ?? lacking[0] : null;
    }

    public string Complaint(string role, string[] header, long line) => _chosen.TryGetValue(role, out string? name)
        ? $"--column {role}={name}: line {line} has no such column, only {List(header)}"
        : $"line {line}: no column holds '{role}'; the columns are {List(header)}. Name it with --column {role}=NAME"
            + (header.Length == 1 ? ", or give --separator" : role is ColumnNames.Positive or ColumnNames.Tested ? ". A percentage is never taken for a count; for one row per person, give --count-by COLUMN" : "");

    public Dictionary<string, int> Resolve(string[] header, long line)
    {
        var columns = new Dictionary<string, int>();
        foreach ((string role, string name) in _chosen)
        {
            int column = Find(header, name);
            columns[role] = column < 0 ? throw new UsageException(Complaint(role, header, line))
                : columns.ContainsValue(column) && role is ColumnNames.Positive or ColumnNames.Tested or ColumnNames.Negative ? throw new UsageException($"--column gives '{name}' two roles; keep one")
                : column;
        }

        foreach (string role in Detected)
        {
            // The negatives are only a way to the number tested.
            bool isSettled = role is ColumnNames.Negative or ColumnNames.Tested && (columns.ContainsKey(ColumnNames.Tested) || columns.ContainsKey(ColumnNames.Negative));
            int[] fits = [.. header.Select((name, column) => isSettled || columns.ContainsValue(column) ? 0 : ColumnNames.Fit(role, name))];
            if (!columns.ContainsKey(role) && fits.Max() is > 0 and var best)
            {
                int[] tied = [.. Enumerable.Range(0, fits.Length).Where(column => fits[column] == best)];
                columns[role] = tied.Length == 1 ? tied[0] : throw new UsageException(
                    $"line {line}: the columns {List(tied.Select(column => header[column]))} could each be '{role}'; choose with --column {role}=NAME, or {role}=#{tied[0] + 1} for the first");
            }
        }

        return Needed.Find(roles => !Array.Exists(roles, columns.ContainsKey)) is { } lacking ? throw new UsageException(Complaint(lacking[0], header, line)) : columns;
    }

    private static int[] Matches(string[] header, Func<string, bool> fits) => [.. Enumerable.Range(0, header.Length).Where(column => fits(header[column]))];
}
