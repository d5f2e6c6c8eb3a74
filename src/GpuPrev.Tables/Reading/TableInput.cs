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

/// <summary>The order of the parts of a date such as 03/04/2024.</summary>
public enum DateOrder
{
    /// <summary>The first rows must show it.</summary>
    Detect,

    /// <summary>The day comes first.</summary>
    Dmy,

    /// <summary>The month comes first.</summary>
    Mdy,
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
    /// <summary>A CSV, TSV, xlsx, xls, Parquet, Stata, SPSS or SAS transport file, gzipped or not; <c>-</c> for the terminal's input.</summary>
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

    /// <summary>
    /// For a long table, as <c>INDICATOR=VALUE</c>: each label of the first column becomes a column, filled from the second.
    /// </summary>
    [Setting(
        "pivot",
        SettingType.Text,
        "Pivot a long table",
        "Each label of the column INDICATOR becomes a column, filled from the column VALUE.",
        Topic = Topic.Preparing,
        Placeholder = "INDICATOR=VALUE"
    )]
    public string? Pivot { get; init; }

    /// <summary>Files whose columns are added to each row.</summary>
    [Setting(
        "join",
        SettingType.InputFile,
        "Join a table",
        "Add this table's columns to each row that has its key.",
        Topic = Topic.Preparing,
        Needs = "on"
    )]
    public IReadOnlyList<string> Joins { get; init; } = [];

    /// <summary>The columns of the key, each as <c>NAME</c>, or <c>NAME=NAME IN THE JOINED FILE</c>.</summary>
    [Setting(
        "on",
        SettingType.Column,
        "Key of the join",
        "The columns of the key: id, or id=sample_id if the joined table names it otherwise.",
        Topic = Topic.Preparing,
        Needs = "join"
    )]
    public IReadOnlyList<string> JoinKeys { get; init; } = [];

    /// <summary>The sheet of a joined workbook.</summary>
    [Setting(
        "join-sheet",
        SettingType.Text,
        "Sheet of the joined table",
        "The joined workbook's sheet, by name or number.",
        Topic = Topic.Preparing,
        Needs = "join"
    )]
    public string? JoinedSheet { get; init; }

    /// <summary>Conditions such as <c>age&gt;=15</c> or <c>region=North,South</c>, which a row must all meet.</summary>
    [Setting(
        "where",
        SettingType.Text,
        "Keep rows where",
        "Keep the rows that meet this: age>=15, or region=North,South; also !=, <, <= and >. A missing value meets none.",
        Topic = Topic.Preparing,
        Placeholder = "CONDITION"
    )]
    public IReadOnlyList<string> Conditions { get; init; } = [];

    /// <summary>Conditions such as <c>od&gt;=1.1</c>, each of which turns a column of readings into results.</summary>
    [Setting(
        "cutoff",
        SettingType.Text,
        "Positive when",
        "A reading that meets this is positive: od>=1.1, ct<35 or titre>=1:40.",
        Topic = Topic.Preparing,
        Placeholder = "CONDITION"
    )]
    public IReadOnlyList<string> Cutoffs { get; init; } = [];

    /// <summary>Columns to relabel, each as <c>age=0,15,50</c>, or for dates as <c>day=week</c>.</summary>
    [Setting(
        "band",
        SettingType.Text,
        "Bands",
        "Relabel a column, in any census too: age=0,15,50 gives 0-14, 15-49 and 50+. For dates: day=week, month, quarter or year.",
        Topic = Topic.Preparing,
        Placeholder = "COLUMN=EDGES"
    )]
    public IReadOnlyList<string> Bands { get; init; } = [];

    /// <summary>Settles dates such as 03/04/2024.</summary>
    [Setting(
        "date-order",
        SettingType.Choice,
        "Order of dates",
        "Settles dates such as 03/04/2024: dmy has the day first, and mdy the month.",
        Topic = Topic.Reading
    )]
    public DateOrder DateOrder { get; init; }

    /// <summary>A workbook's sheet, by name or number.</summary>
    [Setting(
        "sheet",
        SettingType.Text,
        "Sheet",
        "The workbook's sheet, or the SAS file's data set, by name or number.",
        Topic = Topic.Reading
    )]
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

    /// <summary>More codes for no data, such as -5, or <c>age=999</c> for one column.</summary>
    [Setting(
        "missing",
        SettingType.Text,
        "Codes for no data",
        "One more code for no data, such as 999, or age=999 for one column; or blank, to leave out rows that lack what is needed.",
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
