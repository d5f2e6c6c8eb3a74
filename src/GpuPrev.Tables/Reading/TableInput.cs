namespace GpuPrev.Tables;

/// <summary>What becomes of rows that look like totals, where rows are added up, weighted or fitted together.</summary>
public enum Subtotals
{
    /// <summary>They are left out if their sums agree, and stop the job if they do not.</summary>
    Detect,

    /// <summary>They are left out.</summary>
    Drop,

    /// <summary>They count like any other row.</summary>
    Keep,
}

/// <summary>What becomes of labels that differ only in case, accents or spacing, where they make groups.</summary>
public enum Spellings
{
    /// <summary>They are one label.</summary>
    Join,

    /// <summary>They are different labels.</summary>
    Keep,
}

/// <summary>A table, and what to do where it cannot be understood unasked.</summary>
public sealed record TableInput
{
    /// <summary>A CSV, TSV, xlsx, xls or Parquet file, gzipped or not; <c>-</c> for the terminal's input.</summary>
    public TableInput(string path) => Path = path ?? throw new ArgumentNullException(nameof(path));

    /// <summary>One survey, in place of a file.</summary>
    public TableInput(long positive, long tested) => Counts = (positive, tested);

    /// <summary>The file, or null for one survey.</summary>
    public string? Path { get; }

    /// <summary>Choices of column, each as <c>ROLE=NAME</c>, or <c>ROLE=#3</c> for the third.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>A workbook's sheet, by name or number.</summary>
    public string? Sheet { get; init; }

    /// <summary>The mark between cells.</summary>
    public char? Separator { get; init; }

    /// <summary>A point or a comma. It settles numbers such as 1.234.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>The name of the text's encoding, such as windows-1250.</summary>
    public string? Encoding { get; init; }

    /// <summary>Columns by which to count up one row per person, or to add up counts.</summary>
    public IReadOnlyList<string> CountBy { get; init; } = [];

    /// <summary>
    /// What persons' results mean, each as <c>TEXT=positive</c>, <c>TEXT=negative</c> or <c>TEXT=ignore</c>.
    /// </summary>
    public IReadOnlyList<string> Results { get; init; } = [];

    /// <summary>Columns in which a blank label repeats the one above.</summary>
    public IReadOnlyList<string> FillDown { get; init; } = [];

    /// <summary>More codes for no data, such as -5.</summary>
    public IReadOnlyList<string> Missing { get; init; } = [];

    /// <summary>
    /// Columns that are rightly used as they are, or rightly left unused, whatever their names suggest. No result is
    /// then doubtful because of them.
    /// </summary>
    public IReadOnlyList<string> Undoubted { get; init; } = [];

    /// <summary>Whether rows that lack what is needed are left out, rather than stopping the run.</summary>
    internal bool LeavesOutBlanks => Missing.Contains(Reading.MissingCodes.Blank);

    /// <summary>Settles whether rows that look like totals count with their parts.</summary>
    public Subtotals Subtotals { get; init; }

    /// <summary>Whether one label may have several spellings.</summary>
    public Spellings Spellings { get; init; }

    internal (long Positive, long Tested)? Counts { get; }

    internal bool ChoosesColumnFor(string role) =>
        Columns.Any(choice => ColumnNames.Key(choice.Split('=')[0]) == ColumnNames.Key(role));
}
