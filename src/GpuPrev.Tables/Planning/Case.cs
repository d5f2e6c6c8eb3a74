namespace GpuPrev.Tables;

/// <summary>The row of a table that a case comes from.</summary>
internal sealed record CaseRow(TableReader Table, CellReader Reader, RowChunk Rows, int Row);

/// <summary>A cell that spoils its case.</summary>
internal sealed class CaseException(RowProblem problem) : Exception(problem.Note.ToString())
{
    public RowProblem Problem => problem;
}

/// <summary>One case's settings. A blank cell is an absent setting, and is given as null.</summary>
/// <param name="values">Those that the job gives.</param>
/// <param name="source">The row that gives the rest, if there is a table.</param>
internal sealed class Case(Dictionary<string, string> values, CaseRow? source)
{
    private delegate TValue CellParser<out TValue>(CaseRow row, int column, ref RowProblem? problem);

    /// <summary>Those that arose in reading its settings.</summary>
    public NoticeList Notices { get; private set; } = [];

    /// <summary>The table's cells.</summary>
    public IEnumerable<string> Copied =>
        source is null
            ? []
            : Enumerable
                .Range(0, source.Table.Header.Length)
                .Select(column => source.Rows[source.Row, column].ToString());

    public static CaseException Blank(string role) => new(RowProblem.Blank($"'{role}' is blank"));

    public string ValueText(string role) => values[role];

    /// <summary>For Se, Sp and other values near 1, where a bare 95 is a percentage.</summary>
    public Proportion? Accuracy(string role) =>
        Read(role, UserText.Accuracy, (CaseRow at, int column, ref RowProblem? problem) =>
            at.Reader.Proportion(at.Rows, at.Row, column, isAccuracy: true, ref problem)
        );

    public double? Share(string role) =>
        Read(role, Proportion.Parse, (CaseRow at, int column, ref RowProblem? problem) =>
            at.Reader.Proportion(at.Rows, at.Row, column, isAccuracy: false, ref problem)
        )?.Value;

    public long? Count(string role) =>
        Read<long?>(
            role,
            text => UserText.WholeNumber(text),
            (CaseRow at, int column, ref RowProblem? problem) => at.Reader.Count(at.Rows, at.Row, column, ref problem)
        );

    public Proportion NeededAccuracy(string role) => Accuracy(role) ?? throw Blank(role);

    public double NeededShare(string role) => Share(role) ?? throw Blank(role);

    public long NeededCount(string role) => Count(role) ?? throw Blank(role);

    /// <summary>
    /// For the exact plans, which take one number for Se or Sp. They are doubtful if more was stated.
    /// </summary>
    /// <param name="roles">The first of these that is given counts.</param>
    public double KnownAccuracy(params string[] roles)
    {
        Proportion value = roles.Select(Accuracy).FirstOrDefault(found => found is not null) ?? throw Blank(roles[^1]);
        if (!value.IsExact)
        {
            Notices = Notices.With(
                Notice.Doubt(
                    NoticeCode.TestUncertaintyIgnored,
                    "this plan takes Se and Sp as known, and ignores their stated uncertainty; try their limits as a list"
                )
            );
        }

        return value.Value;
    }

    private TValue? Read<TValue>(string role, Func<string, TValue?> parseValue, CellParser<TValue?> parseCell)
    {
        if (values.TryGetValue(role, out string? text))
        {
            return UserText.Read(Role.SettingOf(role), text, parseValue);
        }

        if (source?.Table.Misfit(source.Rows, source.Row) is { } misfit)
        {
            throw new CaseException(RowProblem.Invalid(misfit));
        }

        int column = source?.Table.ColumnOf(role) ?? -1;
        if (source is null || column < 0 || Cells.Bare(source.Rows[source.Row, column]).IsEmpty)
        {
            return default;
        }

        RowProblem? problem = null;
        TValue? value = parseCell(source, column, ref problem);
        return problem is null ? value : throw new CaseException(problem);
    }
}
