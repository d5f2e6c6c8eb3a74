namespace GpuPrev.Tests.Sweeps;

/// <summary>How some intervals fared, each figure as a share of them all.</summary>
/// <param name="Covered">They hold the truth.</param>
/// <param name="Doubtful">Their status is doubtful.</param>
/// <param name="Misleading">They miss the truth, and their status is ok.</param>
internal readonly record struct Coverage(double Covered, double Doubtful, double Misleading)
{
    /// <summary>Of 95% intervals, at most this share may miss the truth unflagged.</summary>
    private const double MostMisleading = 0.07;

    /// <summary>Where the method suits the problem, at most this share may be doubtful.</summary>
    private const double MostFalseAlarms = 0.02;

    public static Coverage Of(bool covers, Status status) =>
        new(covers ? 1 : 0, status == Status.Doubtful ? 1 : 0, !covers && status == Status.Ok ? 1 : 0);

    public static Coverage Of(Estimate result, double truth) => Of(result.Covers(truth), result.Status);

    public static Coverage Of(Comparison result, double truth) =>
        Of(result.Lower <= truth && truth <= result.Upper, result.Status);

    public static Coverage Mean(IEnumerable<Coverage> parts)
    {
        Coverage[] all = [.. parts];
        return new(
            all.Average(each => each.Covered),
            all.Average(each => each.Doubtful),
            all.Average(each => each.Misleading)
        );
    }

    /// <summary>The mean of each column, over the runs.</summary>
    public static Coverage[] ByColumn(Coverage[][] runs) =>
        [.. runs[0].Select((_, column) => Mean(runs.Select(run => run[column])))];

    /// <summary>Prints a row of a table in the docs, and asserts that each column keeps the promises.</summary>
    public static void Check(
        Xunit.Abstractions.ITestOutputHelper output,
        string name,
        Coverage[][] runs,
        bool isWellSpecified
    )
    {
        Coverage[] columns = ByColumn(runs);
        output.WriteLine($"| {name} | {string.Join(" | ", columns)} |");
        Support.Faults.None(
            from column in columns.Index()
            from fault in column.Item.Faults(runs.Length, isWellSpecified)
            select $"{name}, column {column.Index + 1}: {fault}"
        );
    }

    public override string ToString() =>
        Doubtful < 0.005 && 1 - Misleading - Covered < 0.02
            ? Text.Of($"{Covered:0.000}")
            : Text.Of($"{Covered:0.000} ({Doubtful:0%}; {1 - Misleading:0.00})");

    private IEnumerable<string> Faults(int runs, bool isWellSpecified)
    {
        if (1 - Misleading < Sweep.LeastCoverage(1 - MostMisleading, runs))
        {
            yield return $"{Misleading:0.000} miss the truth, and are ok";
        }

        if (isWellSpecified && 1 - Doubtful < Sweep.LeastCoverage(1 - MostFalseAlarms, runs))
        {
            yield return $"{Doubtful:0.000} are doubtful";
        }
    }
}
