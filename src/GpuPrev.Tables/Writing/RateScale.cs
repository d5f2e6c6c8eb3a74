namespace GpuPrev.Tables.Writing;

/// <summary>How prevalences are shown to people: as percentages, or as cases among so many.</summary>
/// <param name="Per">How many; 100 for percentages.</param>
internal readonly record struct RateScale(int Per)
{
    public static readonly RateScale Percent = new(100);

    /// <summary>The columns that hold a prevalence, rather than a probability or a share of tests.</summary>
    private static readonly string[] Prevalences =
    [
        "estimate",
        "true",
        "lower",
        "upper",
        "unclipped",
        "sd",
        "median",
        "mcse",
        "direct",
        "direct_lower",
        "direct_upper",
    ];

    /// <summary>Such as "per 1,000".</summary>
    public string Unit => Text.Of($"per {Per:N0}");

    public Column[] ApplyTo(Column[] columns)
    {
        RateScale scale = this;
        return Array.ConvertAll(columns, column =>
            column.Kind == ColumnKind.Share && Prevalences.Contains(column.Name)
                ? column with
                {
                    Scale = scale,
                }
                : column
        );
    }

    /// <summary>For a cell of a table, whose heading or footnote gives the unit.</summary>
    public string Figure(double share) =>
        this == Percent
            ? NumberText.Readable(share, ColumnKind.Share)
            : NumberText.Readable(share * Per, ColumnKind.Number);

    /// <summary>For a sentence.</summary>
    public string Phrase(double share) => this == Percent ? Figure(share) : $"{Figure(share)} {Unit}";
}
