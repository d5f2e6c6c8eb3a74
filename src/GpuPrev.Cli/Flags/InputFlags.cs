using System.CommandLine;

namespace GpuPrev.Cli.Flags;

/// <summary>How to read a table.</summary>
internal static class InputFlags
{
    public static readonly ListFlag<string> CountBy = new(
        "--count-by",
        "COLUMN[,COLUMN]",
        UserText.Items,
        "Count up a file with one row per person, or add up counts, by these columns."
    );

    private static readonly ListFlag<string> Results = new(
        "--result",
        "TEXT=MEANING",
        As.OneItem,
        "What a person's result means: positive, negative or ignore."
    );

    private static readonly ListFlag<string> Columns = new(
        "--column",
        "ROLE=NAME",
        As.OneItem,
        "Use the column NAME, or #3 for the third, for ROLE. Also percent=NAME, and positive=A+B."
    );
    private static readonly ListFlag<string> FillDown = new(
        "--fill-down",
        "COLUMN[,COLUMN]",
        UserText.Items,
        "In this column, a blank label repeats the one above."
    );
    private static readonly ListFlag<string> Missing = new(
        "--missing",
        "TEXT",
        As.OneItem,
        "One more code for no data, as in --missing=-5; or blank, to leave out rows that lack what is needed."
    );
    private static readonly ListFlag<string> Undoubted = new(
        "--no-doubt",
        "COLUMN[,COLUMN]",
        UserText.Items,
        "This column is rightly used, or rightly left unused, whatever its name suggests."
    );
    private static readonly Flag<Subtotals?> Subtotals = new(
        "--subtotals",
        "CHOICE",
        As.Choice<Subtotals>,
        "drop or keep the rows that look like totals, where rows are put together. Default: as their sums show."
    );
    private static readonly Flag<Spellings?> Spellings = new(
        "--spellings",
        "CHOICE",
        As.Choice<Spellings>,
        "join (default) or keep apart the labels that differ only in case, accents or spacing."
    );
    private static readonly Flag<string?> Sheet = new(
        "--sheet",
        "NAME",
        As.Text,
        "The workbook's sheet, by name or number."
    );
    private static readonly Flag<char?> Separator = new(
        "--separator",
        "MARK",
        text => UserText.Separator(text),
        "comma, semicolon, tab or one character. Default: detected."
    );
    private static readonly Flag<char?> DecimalMark = new(
        "--decimal",
        "MARK",
        text => UserText.DecimalMark(text),
        "point or comma: settles numbers such as 1.234."
    );
    private static readonly Flag<string?> Encoding = new(
        "--encoding",
        "NAME",
        As.Text,
        "Such as windows-1250. Default: detected."
    );

    /// <summary>Those that every table has.</summary>
    public static Flag[] All => [Columns, Sheet, Separator, DecimalMark, Encoding, FillDown, Missing];

    /// <summary>Those of a table whose rows may be put together.</summary>
    public static Flag[] ForGroups => [Results, Subtotals, Spellings, Undoubted];

    public static Argument File() =>
        new Argument<string>("file")
        {
            Description = "A table: CSV, TSV, xlsx, xls or Parquet, gzipped or not; - for standard input.",
            Arity = ArgumentArity.ZeroOrOne,
        };

    /// <summary>Null if no file is named.</summary>
    public static TableInput? Read(Call call) => call.Operands is [var path] ? Apply(call, new(path)) : null;

    public static TableInput Apply(Call call, TableInput input) =>
        input with
        {
            Columns = call.Get(Columns),
            Sheet = call.Get(Sheet),
            Separator = call.Get(Separator),
            DecimalMark = call.Get(DecimalMark),
            Encoding = call.Get(Encoding),
            CountBy = call.Get(CountBy),
            Results = call.Get(Results),
            FillDown = call.Get(FillDown),
            Missing = call.Get(Missing),
            Undoubted = call.Get(Undoubted),
            Subtotals = call.Get(Subtotals) ?? input.Subtotals,
            Spellings = call.Get(Spellings) ?? input.Spellings,
        };
}
