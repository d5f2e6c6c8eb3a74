namespace GpuPrev.Tables.Reading;

/// <summary>
/// What was found in a file, and so how it is read. <see cref="RawTable"/> makes it and applies it, for every command. A
/// setting of <see cref="TableInput"/> overrides each finding.
/// </summary>
/// <param name="Input">The settings that it was made with.</param>
/// <param name="Format">The kind of file.</param>
/// <param name="Headings">The names of the columns.</param>
/// <param name="Place">Which of the first rows the header takes up.</param>
/// <param name="Roles">The columns of each role. Several are added up.</param>
internal sealed record ReadPlan(
    TableInput Input,
    FileFormat Format,
    Headings Headings,
    HeaderPlace Place,
    IReadOnlyDictionary<string, int[]> Roles
)
{
    /// <summary>What each text in the columns of results was taken to mean.</summary>
    public IReadOnlyList<ResultCode> Codes { get; init; } = [];

    /// <summary>The lines above the header, and the footnotes below the table.</summary>
    public IReadOnlyList<long> SkippedLines { get; init; } = [];

    /// <summary>Null unless the rows are put together, and were searched for totals.</summary>
    public FoundTotals? Totals { get; init; }

    /// <summary>What became of the rows. Null until they have all been read.</summary>
    public IReadOnlyList<FlowStep>? Flow { get; init; }

    /// <summary>Such as "positive = 'pos', tested = 'n'".</summary>
    public string DescribeRoles() =>
        string.Join(
            ", ",
            Roles.Select(role => $"{role.Key} = {string.Join(" + ", role.Value.Select(Headings.Describe))}")
        );
}

/// <summary>One text in a column of results, and its meaning.</summary>
internal sealed record ResultCode(string Column, string Text, Meaning Meaning);

/// <summary>The kind of a file, and what that kind leaves to be found.</summary>
internal sealed record FileFormat(FileKind Kind)
{
    public char? Separator { get; init; }

    public string? Sheet { get; init; }
}

internal enum FileKind
{
    Text,
    Workbook,
    Parquet,
    Stata,
    Spss,
    Sas,
}
