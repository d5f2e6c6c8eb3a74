using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Support;

/// <summary>Scores a table with a perfect test, so that the counts which were read can be seen.</summary>
internal static class Published
{
    /// <param name="table">The name of a file in Data/tables, or else the text of one with | for each line end.</param>
    /// <param name="flags">More flags, in which ~ stands for a space.</param>
    /// <param name="command">The command.</param>
    public static Outcome Read(string table, string flags = "", string command = "estimate")
    {
        string[] words = [.. Words(flags).Select(word => word.Replace('~', ' '))];
        return table.Contains('|')
            ? Pipe(table.Replace('|', '\n'), $"{command} - --se 1 --sp 1", words)
            : Run($"{command} --se 1 --sp 1", [Path(table), .. words]);
    }

    public static string Path(string name) => Repository.Data(System.IO.Path.Combine("tables", name));

    /// <summary>Each row's first cell and counts, as "North 3/40".</summary>
    public static string Groups(this Outcome outcome) =>
        string.Join(
            ", ",
            outcome.Expect().Rows.Select(row => $"{row[row.Columns.First()]} {row["positive"]}/{row["tested"]}")
        );

    public static double[] Apparent(this Outcome outcome) =>
        [.. outcome.Expect().Rows.Select(row => row.Number("apparent"))];

    /// <summary>Asserts a stop whose message has all these parts.</summary>
    public static void Stops(this Outcome outcome, params string[] parts)
    {
        string error = outcome.Expect(2).Error;
        Assert.All(parts, part => Assert.Contains(part, error));
    }
}
