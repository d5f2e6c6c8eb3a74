using System.Text.Json;
using static GpuPrev.Benchmarks.Processes;

namespace GpuPrev.Benchmarks;

/// <summary>The race of the regression.</summary>
internal sealed partial class Race
{
    private const string National = "tests/GpuPrev.Tests/Data/regression/national";

    /// <summary>Each of a summary's parameters: its mean, its Monte Carlo error and its effective draws.</summary>
    private static (double Mean, double Error, double Draws)[] ReadParameters(string path)
    {
        using var summary = JsonDocument.Parse(File.ReadAllText(path));
        static double Of(JsonProperty parameter, string figure) => parameter.Value.GetProperty(figure).GetDouble();
        return
        [
            .. summary
                .RootElement.GetProperty("parameters")
                .EnumerateObject()
                .Select(each => (Of(each, "mean"), Of(each, "mcse"), Of(each, "ess"))),
        ];
    }

    /// <param name="ours">Our parameters.</param>
    /// <param name="peer">The peer's rate, and then each one's mean and Monte Carlo error.</param>
    private static bool Agree((double Mean, double Error, double Draws)[] ours, double[] peer) =>
        ours.Zip(peer[1..].Chunk(2))
            .All(pair =>
                Math.Abs(pair.First.Mean - pair.Second[0]) < 5 * double.Hypot(pair.First.Error, pair.Second[1])
            );

    private void Regression()
    {
        const string Flags =
            "--model sex+(1|age)+(1|region) --by region --se 103/122 --sp 395/401 --threads 1 --backend cpu";
        (Usage Usage, double Rate) Fit(string cells, string census)
        {
            Usage usage = Measure(
                3,
                [
                    Tool,
                    "regress",
                    cells,
                    "--census",
                    census,
                    .. Flags.Split(' '),
                    "--summary",
                    Place("fit.json"),
                    "-o",
                    Place("out.csv"),
                ]
            );
            double ofRows = ReadColumns(Place("out.csv"), "ess").Min(row => row[0]);
            double worst = Math.Min(ofRows, ReadParameters(Place("fit.json")).Min(parameter => parameter.Draws));
            return (usage, worst / usage.CpuSeconds);
        }

        (Usage usage, double rate) = Fit($"{National}.csv", $"{National}-census.csv");
        double[] stan = Peer(
            "regression.R",
            $"{National}.csv",
            Path.Combine(AppContext.BaseDirectory, "peers", "regression.stan")
        );
        Insist(Agree(ReadParameters(Place("fit.json")), stan), "Stan");
        Report("effective draws of the regression's worst figure", rate, "Stan", stan[0], usage);
        Console.WriteLine($"  {usage.Megabytes:0} MB");

        (Usage larger, double largerRate) = Fit(TenTimes($"{National}.csv"), TenTimes($"{National}-census.csv"));
        Console.WriteLine(
            $"ten times the regions: {larger.CpuSeconds:0.0} CPU s, {larger.Megabytes:0} MB; "
                + $"an effective draw costs {rate / largerRate:0.0} times as much"
        );
    }

    /// <summary>A table whose first column is the region, with ten copies of each.</summary>
    private string TenTimes(string path)
    {
        string[] lines = File.ReadAllLines(path);
        return Table(
            Path.GetFileName(path),
            lines[0],
            Enumerable.Range(0, 10).SelectMany(_ => lines.Skip(1), (copy, line) => $"C{copy}{line}")
        );
    }
}
