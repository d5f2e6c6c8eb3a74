using System.Globalization;
using nietras.SeparatedValues;

namespace GpuPrev.Tests.Support;

internal static class Repository
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string Data(string name) => Path.Combine(Root, "tests", "GpuPrev.Tests", "Data", name);

    public static string Example(string name) => Path.Combine(Root, "examples", name);

    public static string Shared(string name) => Path.GetFullPath(Path.Combine(Root, "..", "shared", "data", name));

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "Directory.Packages.props"))
            ? folder
            : FindRoot(Path.GetDirectoryName(folder));
}

internal sealed class Row(Dictionary<string, string> cells)
{
    public IEnumerable<string> Columns => cells.Keys;

    public string this[string column] => cells[column];

    public static List<Row> Parse(string csv)
    {
        using var reader = Sep.New(',').Reader(options => options with { Unescape = true }).FromText(csv);
        var rows = new List<Row>();
        foreach (var row in reader)
        {
            var cells = new Dictionary<string, string>();
            foreach (string name in reader.Header.ColNames)
            {
                cells[name] = row[name].ToString();
            }

            rows.Add(new(cells));
        }

        return rows;
    }

    public static List<Row> Read(string path) => Parse(File.ReadAllText(path));

    public double Number(string column) =>
        cells[column] == "" ? double.NaN : double.Parse(cells[column], CultureInfo.InvariantCulture);

    public Survey ToSurvey() =>
        new(
            (long)Number("positive"),
            (long)Number("tested"),
            Proportion.Parse(this["se"]),
            Proportion.Parse(this["sp"])
        )
        {
            Level = cells.ContainsKey("level") ? Number("level") : null,
            Prior = cells.TryGetValue("prior", out string prior) ? Proportion.Parse(prior) : null,
            Infected = cells.TryGetValue("infected", out string infected) ? Proportion.Parse(infected) : null,
        };

    public override string ToString() => string.Join(' ', cells.Values);
}
