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
    [Setting(
        "column",
        SettingType.Text,
        "Column",
        "Use the column NAME, or #3 for the third, for ROLE. Also percent=NAME, and positive=A+B.",
        Topic = Topic.Reading,
        Placeholder = "ROLE=NAME"
    )]
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>A workbook's sheet, by name or number.</summary>
    [Setting("sheet", SettingType.Text, "Sheet", "The workbook's sheet, by name or number.", Topic = Topic.Reading)]
    public string? Sheet { get; init; }

    /// <summary>The mark between cells.</summary>
    [Setting(
        "separator",
        SettingType.Separator,
        "Separator",
        "comma, semicolon, tab or one character. Default: detected.",
        Topic = Topic.Reading
    )]
    public char? Separator { get; init; }

    /// <summary>A point or a comma. It settles numbers such as 1.234.</summary>
    [Setting(
        "decimal",
        SettingType.DecimalMark,
        "Decimal mark",
        "point or comma: settles numbers such as 1.234.",
        Topic = Topic.Reading
    )]
    public char? DecimalMark { get; init; }

    /// <summary>The name of the text's encoding, such as windows-1250.</summary>
    [Setting(
        "encoding",
        SettingType.Text,
        "Encoding",
        "Such as windows-1250. Default: detected.",
        Topic = Topic.Reading
    )]
    public string? Encoding { get; init; }

    /// <summary>Columns by which to count up one row per person, or to add up counts.</summary>
    [Setting(
        "count-by",
        SettingType.Column,
        "Add the rows up by",
        "Count up a file with one row per person, or add up counts, by these columns."
    )]
    public IReadOnlyList<string> CountBy { get; init; } = [];

    /// <summary>
    /// What persons' results mean, each as <c>TEXT=positive</c>, <c>TEXT=negative</c> or <c>TEXT=ignore</c>.
    /// </summary>
    [Setting(
        "result",
        SettingType.Text,
        "What results mean",
        "What a person's result means: positive, negative or ignore, as in 2=negative.",
        Topic = Topic.Reading,
        Placeholder = "TEXT=MEANING"
    )]
    public IReadOnlyList<string> Results { get; init; } = [];

    /// <summary>Columns in which a blank label repeats the one above.</summary>
    [Setting(
        "fill-down",
        SettingType.Column,
        "Fill down",
        "In this column, a blank label repeats the one above.",
        Topic = Topic.Reading
    )]
    public IReadOnlyList<string> FillDown { get; init; } = [];

    /// <summary>More codes for no data, such as -5.</summary>
    [Setting(
        "missing",
        SettingType.Text,
        "Codes for no data",
        "One more code for no data, such as 999; or blank, to leave out rows that lack what is needed.",
        Topic = Topic.Reading
    )]
    public IReadOnlyList<string> Missing { get; init; } = [];

    /// <summary>
    /// Columns that are rightly used as they are, or rightly left unused, whatever their names suggest. No result is
    /// then doubtful because of them.
    /// </summary>
    [Setting(
        "no-doubt",
        SettingType.Column,
        "No doubt about",
        "This column is rightly used, or rightly left unused, whatever its name suggests.",
        Topic = Topic.Reading
    )]
    public IReadOnlyList<string> Undoubted { get; init; } = [];

    /// <summary>Whether rows that lack what is needed are left out, rather than stopping the run.</summary>
    internal bool LeavesOutBlanks => Missing.Contains(Reading.MissingCodes.Blank);

    /// <summary>Settles whether rows that look like totals count with their parts.</summary>
    [Setting(
        "subtotals",
        SettingType.Choice,
        "Rows that look like totals",
        "Where rows are put together: drop or keep those that look like totals, or detect them by their sums.",
        Topic = Topic.Reading
    )]
    public Subtotals Subtotals { get; init; }

    /// <summary>Whether one label may have several spellings.</summary>
    [Setting(
        "spellings",
        SettingType.Choice,
        "Labels spelled in several ways",
        "join or keep apart the labels that differ only in case, accents or spacing.",
        Topic = Topic.Reading
    )]
    public Spellings Spellings { get; init; }

    /// <summary>A JSON file for what was found in the table: its format, columns, codes and the rows left out.</summary>
    [Setting(
        "read-plan",
        SettingType.OutputFile,
        "File of the read plan",
        "Also write how the table was read: its format, columns, codes and the rows left out.",
        Placeholder = "FILE.json"
    )]
    public string? PlanOutput { get; init; }

    internal (long Positive, long Tested)? Counts { get; }

    internal bool ChoosesColumnFor(string role) =>
        Columns.Any(choice => ColumnNames.Key(choice.Split('=')[0]) == ColumnNames.Key(role));
}
