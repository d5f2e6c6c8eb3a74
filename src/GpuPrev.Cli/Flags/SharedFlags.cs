using GpuPrev.Reports;

namespace GpuPrev.Cli.Flags;

/// <summary>Single flags that several commands have.</summary>
internal static class SharedFlags
{
    public static readonly Flag<string?> Output = new(
        "--output",
        "FILE",
        As.Text,
        "Write here instead of to standard output: .csv, .tsv, .json, .xlsx or .parquet; text may add .gz."
    )
    {
        Aliases = ["-o"],
    };

    public static readonly Flag<Report?> Report = new(
        "--report",
        "FILE.html",
        path => new HtmlReport(path),
        "Also write a report that works offline."
    );

    public static readonly Flag<double?> Level = As.Level("--level", "LEVEL", "The intervals' level. Default 0.95.");

    public static readonly Flag<string?> DataSets = new(
        "--data-sets",
        "FORMAT",
        As.Text,
        "Also write every data set's results, as csv or parquet."
    );

    public static readonly ListFlag<string> Methods = new(
        "--method",
        "NAME[,NAME]",
        As.OneItem,
        "wald, wilson, clopper-pearson, sterne, blaker, lang-reiczigel, bayes, all of those, melded or firth. Default: "
            + "blaker if Se and Sp are exact, or firth for pools of several sizes; else bayes."
    );

    /// <summary>What "all" means depends on the side and on whether there is a finite population.</summary>
    public static IReadOnlyList<Method>? ReadMethods(Call call, Side side = Side.Both, bool hasPopulation = false)
    {
        string names = string.Join(',', call.Texts(Methods));
        return call.Has(Methods)
            ? UserText.Read(Methods.Name, names, text => UserText.Methods(text, side, hasPopulation))
            : null;
    }
}
