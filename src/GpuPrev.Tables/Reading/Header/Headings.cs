namespace GpuPrev.Tables.Reading;

/// <summary>The names of a table's columns.</summary>
/// <param name="Names">One for each column; it may be empty.</param>
/// <param name="Line">The header's last line.</param>
internal sealed record Headings(string[] Names, long Line)
{
    /// <summary>Other names by which the columns may be chosen, where the header has two rows.</summary>
    public string[][] Aliases { get; init; } = [];

    /// <summary>The columns beyond its end have none.</summary>
    public ColumnFacts[] Facts { get; init; } = [];

    public ColumnFacts FactsOf(int column) => column < Facts.Length ? Facts[column] : ColumnFacts.None;

    public Headings WithFacts(int column, ColumnFacts facts) =>
        this with
        {
            Facts = [.. Names.Select((_, each) => each == column ? facts : FactsOf(each))],
        };

    /// <summary>The columns with this name, or "#3" for the third.</summary>
    public int[] Matching(string name)
    {
        string key = ColumnNames.Key(name);
        IEnumerable<int[]> Where(Func<string, bool> fits) =>
            Aliases
                .Prepend(Names)
                .Select(names =>
                    names.Take(Names.Length).Index().Where(each => fits(each.Item)).Select(each => each.Index).ToArray()
                );
        int[] numbered = NumberIn(name) is { } number ? [number - 1] : [];
        IEnumerable<int[]> exact = Where(cell => cell == name.Trim());
        IEnumerable<int[]> loose = Where(cell => key.Length > 0 && ColumnNames.Key(cell) == key);
        return exact.Append(numbered).Concat(loose).FirstOrDefault(columns => columns.Length > 0, []);
    }

    /// <summary>The one column that a setting names.</summary>
    public int Need(string setting, string name) => Need(Setting(setting, name), name);

    /// <param name="typed">The setting as it was given.</param>
    /// <param name="name">The part of it that names the column.</param>
    public int Need(Mention typed, string name)
    {
        return Matching(name) switch
        {
            [var only] => only,
            [] => throw new UsageException($"{typed}: line {Line} has no such column, only {List()}"),
            var several => throw new UsageException(
                $"{typed}: {several.Length} columns have that name, {List(several)}; "
                    + $"choose one by its number, such as '#{several[0] + 1}'"
            ),
        };
    }

    /// <summary>Whether the user has said that a column gives no cause for doubt.</summary>
    public bool IsUndoubted(int column, TableInput input) =>
        input.Undoubted.Any(name => Matching(name).Contains(column));

    /// <summary>The reading in which a column is what it was taken for.</summary>
    public Alternative NoDoubt(int column, string condition) =>
        new(condition, Setting("no-doubt", NameToChoose(column)));

    /// <summary>The setting that gives a column a role.</summary>
    public Mention Choosing(string role, int column) => Setting("column", $"{role}={NameToChoose(column)}");

    /// <summary>The column's name in quotes, or else its number.</summary>
    public string Describe(int column) => Names[column].Length > 0 ? $"'{Names[column]}'" : $"#{column + 1}";

    /// <summary>What chooses this column and no other. Some settings split their names at commas.</summary>
    public string NameToChoose(int column) =>
        Names[column] is { Length: > 0 } name && !name.AsSpan().ContainsAny(",\n") && Matching(name).Length == 1
            ? name
            : $"#{column + 1}";

    /// <summary>Some columns, or all, each with its number.</summary>
    public string List(IEnumerable<int>? columns = null)
    {
        string Entry(int column) =>
            $"#{column + 1} {(Names[column].Length > 0 ? Wording.Quoted(Names[column]) : "(no name)")}";
        int named = Array.FindLastIndex(Names, name => name.Length > 0) + 1;
        return Text.Some([.. (columns ?? Enumerable.Range(0, named)).Select(Entry)], most: 60);
    }

    private int? NumberIn(string name) =>
        name.StartsWith('#') && int.TryParse(name[1..], out int number) && number >= 1 && number <= Names.Length
            ? number
            : null;
}
