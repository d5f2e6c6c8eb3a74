using nietras.SeparatedValues;
using static GpuPrev.Benchmarks.Processes;

namespace GpuPrev.Benchmarks;

/// <summary>
/// Publishes the tool and races it against NumPyro, JAGS and R, one thread each, per CPU second. Ours is timed as a whole
/// process from file to file; a peer is timed on its computation alone. No figure is printed before its answers have
/// been checked.
/// </summary>
internal sealed partial class Race : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("gpuprev-race-").FullName;

    private string Tool => Place("tool/gpuprev");

    public void Run(string[] chosen)
    {
        Output("dotnet", "publish", "src/GpuPrev.Cli", "-c", "Release", "--use-current-runtime", "-o", Place("tool"));
        Console.WriteLine(Output(Tool, "devices").Split('\n')[1]);
        foreach (
            (string name, Action part) in (ReadOnlySpan<(string, Action)>)
                [
                    ("bayes", Bayes),
                    ("quadrature", Quadrature),
                    ("intervals", Intervals),
                    ("hierarchy", Hierarchy),
                    ("survey", Designs),
                    ("preparing", Preparing),
                    ("replicates", Replicates),
                    ("melded", Melded),
                    ("regress", Regression),
                    ("areas", Areas),
                    ("stan", Stan),
                    ("pools", Pools),
                    ("multitest", Multitest),
                    ("limits", Limits),
                    ("flor", Flor),
                ]
        )
        {
            if (chosen.Length == 0 || chosen.Contains(name))
            {
                part();
            }
        }
    }

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    /// <summary>The fastest peer comes first.</summary>
    private static void Report(string work, double ours, Usage usage, params (string Name, double Rate)[] peers)
    {
        Console.WriteLine($"{work}: {ours:N0}/s in {usage}");
        foreach ((string name, double rate) in peers.OrderByDescending(peer => peer.Rate))
        {
            Console.WriteLine($"  {ours / rate:N1} times {name}, at {rate:#,0.##}/s");
        }
    }

    private static void ReportThreads(Usage one, Usage two) =>
        Console.WriteLine($"  two threads: {one.WallSeconds / two.WallSeconds:0.00} times one");

    private static void Insist(bool agrees, string what)
    {
        if (!agrees)
        {
            throw new InvalidOperationException($"{what} disagrees, so no time is given");
        }
    }

    private static List<double[]> ReadColumns(string path, params string[] names)
    {
        using SepReader reader = Sep.New(',').Reader().FromFile(path);
        return [.. reader.Enumerate(row => row[names].ParseToArray<double>())];
    }

    private string Place(string name) => Path.Combine(_folder, name);

    private string Table(string name, string header, IEnumerable<string> rows)
    {
        File.WriteAllLines(Place(name), rows.Prepend(header));
        return Place(name);
    }

    private string CountsTable(Survey[] surveys) =>
        Table("counts.csv", "positive,tested", surveys.Select(survey => $"{survey.Positive},{survey.Tested}"));

    private string FlorTable(Survey[] surveys) =>
        Table(
            "flor.csv",
            "positive,tested,x_se,n_se,x_sp,n_sp",
            surveys.Select(each =>
                $"{each.Positive},{each.Tested},{each.Sensitivity},{each.Specificity}".Replace('/', ',')
            )
        );

    private Usage Estimate(int runs, string input, string method, int threads, params string[] more) =>
        Measure(
            runs,
            [
                Tool,
                "estimate",
                input,
                "--method",
                method,
                "--threads",
                $"{threads}",
                "--backend",
                "cpu",
                "-o",
                Place("out.csv"),
                .. more,
            ]
        );
}
