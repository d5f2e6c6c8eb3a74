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

    public static readonly ListFlag<string> Results = new(
        "--result",
        "TEXT=MEANING",
        As.OneItem,
        "What a person's result means: positive, negative or ignore."
    );

    private static readonly ListFlag<string> Columns = new(
        "--column",
        "ROLE=NAME",
        As.OneItem,
        "Use the column NAME, or #3 for the third, for ROLE."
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
        "Such as windows-1250. Default: UTF-8, UTF-16 or Windows-1252, as detected."
    );

    /// <summary>Those that every table has. Only tables of surveys can also be counted up.</summary>
    public static Flag[] All => [Columns, Sheet, Separator, DecimalMark, Encoding];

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
        };
}
