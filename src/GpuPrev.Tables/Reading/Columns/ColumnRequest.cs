namespace GpuPrev.Tables.Reading;

/// <summary>The columns that a command wants from a table, and the user's choices among them.</summary>
internal sealed class ColumnRequest
{
    private readonly Dictionary<string, string> _chosen = [];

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

    /// <summary>A row is the header when it has a role from each of these sets.</summary>
    public List<string[]> Needed { get; init; } = [];

    /// <summary>The column with this name, or "#3" for the third; -1 if there is none.</summary>
    public static int Find(string[] header, string name)
    {
        bool IsLooseMatch(string cell) => ColumnNames.Key(cell) is { Length: > 0 } key && key == ColumnNames.Key(name);
        int[] exact = Matches(header, cell => cell.Trim() == name.Trim());
        int[] found = exact.Length > 0 ? exact : Matches(header, IsLooseMatch);
        return found switch
        {
            [var only] => only,
            [var first, ..] => throw new UsageException(
                $"{found.Length} columns are named '{name}'; choose one by its number, such as #{first + 1}"
            ),
            _ when name.StartsWith('#')
                    && int.TryParse(name[1..], out int number)
                    && number >= 1
                    && number <= header.Length => number - 1,
            _ => -1,
        };
    }

    /// <summary>Names for a message: quoted, and cut short if they are long or many.</summary>
    public static string List(IEnumerable<string> names)
    {
        static string Quoted(string name) => $"'{(name.Length > 60 ? name[..60] + "…" : name)}'";
        return string.Join(", ", names.Where(name => name.Length > 0).Take(30).Select(Quoted));
    }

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

    public bool IsHeader(string[] cells) => !cells.All(string.IsNullOrWhiteSpace) && Lacking(cells) is null;

    /// <summary>
    /// The first needed role that the row lacks. Where the user has chosen one role of a set, only that one will do.
    /// </summary>
    public string? Lacking(string[] cells)
    {
        foreach (string[] roles in Needed)
        {
            string? chosen = Array.Find(roles, IsChosen);
            bool isPresent = chosen is null
                ? roles.Any(role => cells.Any(cell => ColumnNames.Fit(role, cell) != NameFit.None))
                : HasChosen(cells, chosen);
            if (!isPresent)
            {
                return chosen ?? roles[0];
            }
        }

        return null;
    }

    public string Complaint(string role, string[] header, long line)
    {
        if (_chosen.TryGetValue(role, out string? name))
        {
            return $"--column {role}={name}: line {line} has no such column, only {List(header)}";
        }

        string advice = (header.Length, role) switch
        {
            (1, _) => ", or give --separator",
            (_, Role.Positive or Role.Tested) =>
                ". A percentage is never taken for a count; for one row per person, give --count-by COLUMN",
            _ => "",
        };
        return $"line {line}: no column holds '{role}'; the columns are {List(header)}. "
            + $"Name it with --column {role}=NAME{advice}";
    }

    /// <summary>The column of each role: first the user's choices, and then the best fit among the rest.</summary>
    public Dictionary<string, int> Resolve(string[] header, long line)
    {
        Dictionary<string, int> columns = ResolveChosen(header, line);
        foreach (string role in Detected)
        {
            // The negatives are only a way to the number tested.
            bool knowsTested = columns.ContainsKey(Role.Tested) || columns.ContainsKey(Role.Negative);
            bool isSettled = columns.ContainsKey(role) || (role is Role.Negative or Role.Tested && knowsTested);
            if (!isSettled && BestFit(role, header, line, columns.Values) is { } column)
            {
                columns[role] = column;
            }
        }

        string[]? lacking = Needed.Find(roles => !roles.Any(columns.ContainsKey));
        return lacking is null ? columns : throw new UsageException(Complaint(lacking[0], header, line));
    }

    private static int[] Matches(string[] header, Func<string, bool> fits) =>
        [.. Enumerable.Range(0, header.Length).Where(column => fits(header[column]))];

    private static int? BestFit(string role, string[] header, long line, ICollection<int> taken)
    {
        NameFit[] fits =
        [
            .. header.Select((name, column) => taken.Contains(column) ? NameFit.None : ColumnNames.Fit(role, name)),
        ];
        NameFit best = fits.Max();
        if (best == NameFit.None)
        {
            return null;
        }

        int[] tied = [.. Enumerable.Range(0, fits.Length).Where(column => fits[column] == best)];
        if (tied.Length > 1)
        {
            string names = List(tied.Select(column => header[column]));
            throw new UsageException(
                $"line {line}: the columns {names} could each be '{role}'; choose with --column {role}=NAME, "
                    + $"or {role}=#{tied[0] + 1} for the first"
            );
        }

        return tied[0];
    }

    private void Choose(string choice)
    {
        string[] parts = choice.Split('=', 2);
        string[] roles = [.. Detected, .. OnlyIfChosen];
        string? role = Array.Find(roles, known => ColumnNames.Key(known) == ColumnNames.Key(parts[0]));
        if (role is null || parts.Length < 2)
        {
            throw new UsageException(
                $"--column {choice}: write ROLE=NAME, where ROLE is one of {string.Join(", ", roles)}"
            );
        }

        if (!_chosen.TryAdd(role, parts[1]))
        {
            throw new UsageException($"--column names the role {role} twice; keep one");
        }
    }

    private bool HasChosen(string[] cells, string role)
    {
        int column = Find(cells, _chosen[role]);
        return column >= 0 && !string.IsNullOrWhiteSpace(cells[column]);
    }

    private Dictionary<string, int> ResolveChosen(string[] header, long line)
    {
        var columns = new Dictionary<string, int>();
        foreach ((string role, string name) in _chosen)
        {
            int column = Find(header, name);
            if (column < 0)
            {
                throw new UsageException(Complaint(role, header, line));
            }

            if (columns.ContainsValue(column) && Role.IsCount(role))
            {
                throw new UsageException($"--column gives '{name}' two roles; keep one");
            }

            columns[role] = column;
        }

        return columns;
    }
}
