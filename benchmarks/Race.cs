using System.Diagnostics;
using System.Text.Json;
using GpuPrev.Backends;
using GpuPrev.Estimation;
using nietras.SeparatedValues;
using static GpuPrev.Benchmarks.Processes;

namespace GpuPrev.Benchmarks;

/// <summary>
/// Publishes the tool and races it against JAGS and R, one thread each, per CPU second. Ours is timed as a whole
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

    private static void Report(string work, double ours, string peer, double theirs, Usage usage) =>
        Console.WriteLine(
            $"{work}: {ours:N0}/s in {usage.CpuSeconds:0.00} CPU s; {peer} {theirs:#,0.##}/s; ratio {ours / theirs:N1}"
        );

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

    private void Intervals()
    {
        Survey[] surveys = Workloads.Counts(2_000_000, 1);
        string input = CountsTable(surveys);
        foreach (
            (Method method, string peer, int peerRows) in (ReadOnlySpan<(Method, string, int)>)
                [
                    (Method.Blaker, "epiR", 20_000),
                    (Method.Sterne, "epiR", 600),
                    (Method.ClopperPearson, "qbeta", 1_000_000),
                ]
        )
        {
            string name = Text.Name(method);
            Usage two = Estimate(5, input, name, 2, "--se", "0.9", "--sp", "0.98");
            Usage one = Estimate(5, input, name, 1, "--se", "0.9", "--sp", "0.98");
            List<double[]> results = ReadColumns(Place("out.csv"), "lower", "upper");
            IReadOnlyList<Estimate> exact = Prevalence.EstimateAll(
                [.. surveys.Where((_, row) => row % 1000 == 0)],
                new() { Methods = [method], Backend = Backend.Reference }
            );
            Insist(
                results.Count == surveys.Length
                    && results
                        .Where((_, row) => row % 1000 == 0)
                        .Zip(exact)
                        .All(pair =>
                            Disagreement.Of(
                                pair.Second with
                                {
                                    Lower = pair.First[0],
                                    Upper = pair.First[1],
                                },
                                pair.Second
                            ) <= 1
                        ),
                name
            );
            Report(
                $"{name} rows",
                surveys.Length / one.CpuSeconds,
                peer,
                Peer("intervals.R", input, $"{peerRows}", name)[0],
                one
            );
            if (method == Method.ClopperPearson)
            {
                double[] scipy = Peer("intervals.py", input, "1000000");
                Insist(
                    Math.Abs(scipy[1] - results.Take(1_000_000).Average(limits => limits[1] - limits[0])) < 1e-9,
                    "SciPy"
                );
                Report("  the same", surveys.Length / one.CpuSeconds, "SciPy's betaincinv", scipy[0], one);
            }

            Console.WriteLine($"  two threads: {one.WallSeconds / two.WallSeconds:0.00} times one");
        }
    }

    private void Hierarchy()
    {
        foreach (int count in (int[])[1000, 10_000])
        {
            (Group[] groups, HierarchyOptions model) = Workloads.Hierarchy(count, 1);
            string input = Table(
                "groups.csv",
                "positive,tested",
                groups.Select(group => $"{group.Positive},{group.Tested}")
            );
            PosteriorSummary? exact =
                count > 1000
                    ? null
                    : Prevalence
                        .FitHierarchy(groups, model with { Backend = Backend.Reference, EffectiveDraws = 300 })
                        .Mu;
            double jags = count > 1000 ? 0 : Peer("hierarchy.R", input)[0];
            foreach (int draws in count > 1000 ? (int[])[2000] : [2000, 10_000])
            {
                Usage usage = Measure(
                    3,
                    Tool,
                    "hierarchy",
                    input,
                    "--psi",
                    $"{model.Psi}",
                    "--se",
                    $"{model.Sensitivity}",
                    "--sp",
                    $"{model.Specificity}",
                    "--ess",
                    $"{draws}",
                    "--threads",
                    "1",
                    "--backend",
                    "cpu",
                    "-o",
                    Place("out.csv"),
                    "--summary",
                    Place("fit.json")
                );
                JsonElement parameters = JsonDocument
                    .Parse(File.ReadAllText(Place("fit.json")))
                    .RootElement.GetProperty("parameters");
                double worst = ((string[])["mu", "psi", "se", "sp"]).Min(name =>
                    parameters.GetProperty(name).GetProperty("ess").GetDouble()
                );
                double mu = parameters.GetProperty("mu").GetProperty("mean").GetDouble();
                Insist(
                    exact is null
                        ? Math.Abs(mu - 0.2) < 4 * parameters.GetProperty("mu").GetProperty("sd").GetDouble()
                        : Disagreement.Of(exact with { Mean = mu, EffectiveDraws = worst }, exact) <= 1,
                    "the hierarchy"
                );
                Console.WriteLine(
                    $"{count} groups at --ess {draws}: {usage.CpuSeconds:0.00} CPU s, {usage.Megabytes:0} MB"
                );
                if (jags > 0)
                {
                    Report("  effective draws of the worst parameter", worst / usage.CpuSeconds, "JAGS", jags, usage);
                }
            }
        }
    }

    private void Limits()
    {
        foreach (int rows in (int[])[1_000_000, 10_000_000])
        {
            string table = CountsTable(Workloads.Counts(rows, 1));
            string[] test = ["--se", "0.9", "--sp", "0.98"];
            Usage usage = Estimate(3, table, "blaker", 1, test);
            Insist(File.ReadLines(Place("out.csv")).Count() == rows + 1, "the number of rows");
            Console.WriteLine($"{rows:N0} Blaker rows: {usage.CpuSeconds:0.00} CPU s, {usage.Megabytes:0} MB");
            Usage onTwo = Estimate(3, table, "blaker", 2, test);
            Console.WriteLine($"  two threads: {usage.WallSeconds / onTwo.WallSeconds:0.00} times one");
        }

        foreach (string se in (string[])["0.5", "50/100"])
        {
            Usage start = Measure(
                15,
                Tool,
                "estimate",
                "--positive",
                "4",
                "--tested",
                "130",
                "--se",
                se,
                "--sp",
                "0.995"
            );
            Console.WriteLine($"cold start with --se {se}: {start.WallSeconds:0.000} s");
        }

        var huge = new Survey(
            300_000_000,
            1_000_000_000,
            Proportion.FromCounts(90, 100),
            Proportion.FromCounts(980, 1000)
        );
        foreach (Method method in (Method[])[Method.ClopperPearson, Method.Sterne, Method.Blaker, Method.Bayes])
        {
            Insist(Verification.Check("", [huge], new() { Methods = [method] }, default).Agrees, "n = 1e9");
            long start = Stopwatch.GetTimestamp();
            for (int row = 1; row <= 100; row++)
            {
                Prevalence.Estimate(
                    huge with
                    {
                        Positive = 3_000_000L * (20 + (2 * row)),
                    },
                    new() { Methods = [method] }
                );
            }

            Console.WriteLine(
                $"one {Text.Name(method)} row with n = 1e9: "
                    + $"{Stopwatch.GetElapsedTime(start).TotalMilliseconds / 100:0.000} ms"
            );
        }
    }
}
