using static GpuPrev.Benchmarks.Processes;

namespace GpuPrev.Benchmarks;

/// <summary>The races of the regression.</summary>
internal sealed partial class Race
{
    private const string National = "tests/GpuPrev.Tests/Data/regression/national.csv";
    private const string NationalCensus = "tests/GpuPrev.Tests/Data/regression/national-census.csv";
    private const string ByRegion = "--model sex+(1|age)+(1|region) --by region";
    private const string OnMap = "--model sex+(1|age)+spatial(region) --by region";

    private void Regression()
    {
        double[] numpyro = Peer("regression.py", National, NationalCensus);
        foreach (int draws in (int[])[2000, 10_000, 40_000])
        {
            string flags = $"{National} --census {NationalCensus} {ByRegion} --ess {draws}";
            RaceRegression($"3,000 cells at --ess {draws}", flags, "NumPyro", numpyro);
        }

        Console.WriteLine(
            $"730 days: {Regress($"{Table("days.csv", "day,positive,tested", Countries.Days(730))} --model walk(day) --by day").Usage}"
        );
        Console.WriteLine(
            $"500 households: {Regress($"{Table("homes.csv", "home,sex,result", Countries.Households(500))} --model sex+(1|home)").Usage}"
        );
    }

    private void Stan()
    {
        double[] stan = Peer(
            "regression.R",
            National,
            Path.Combine(AppContext.BaseDirectory, "peers", "regression.stan")
        );
        RaceRegression("3,000 cells", $"{National} --census {NationalCensus} {ByRegion}", "Stan", stan);
    }

    private void Areas()
    {
        string[] regions = [.. File.ReadLines(NationalCensus).Skip(1).Select(line => line.Split(',')[0]).Distinct()];
        string lattice = Table("lattice.csv", "one,other", Countries.Borders(regions, width: 20));
        RaceMap("the national table on a lattice", National, NationalCensus, lattice);

        (string cells, string census, string borders) = Country(areas: 300, width: 20);
        RaceMap("300 areas that are like their neighbours", cells, census, borders);

        (cells, census, borders) = Country(areas: 3000, width: 60);
        foreach (string model in (string[])[ByRegion, $"{OnMap} --neighbours {borders}"])
        {
            Usage one = Regress($"{cells} --census {census} {model}", runs: 1).Usage;
            Console.WriteLine($"3,000 areas, {model.Split(' ')[1]}: {one}");
            ReportThreads(one, Regress($"{cells} --census {census} {model}", runs: 1, threads: 2).Usage);
        }
    }

    private void RaceMap(string name, string cells, string census, string borders) =>
        RaceRegression(
            name,
            $"{cells} --census {census} {OnMap} --neighbours {borders} --ess 10000",
            "NumPyro",
            Peer("regression.py", cells, census, borders)
        );

    private void RaceRegression(string name, string flags, string peer, double[] theirs)
    {
        Usage two = Regress(flags, threads: 2).Usage;
        (Usage one, Figure[] parameters, double worst) = Regress(flags);
        Insist(Figure.Agree(parameters, theirs), peer);
        Report($"effective draws of the worst figure, {name}", worst / one.CpuSeconds, one, (peer, theirs[0]));
        ReportThreads(one, two);
    }

    private (string Cells, string Census, string Borders) Country(int areas, int width)
    {
        string[] names = [.. Enumerable.Range(1, areas).Select(area => $"R{area}")];
        return (
            Table("areas.csv", "region,age,sex,positive,tested", Countries.Cells(names, width)),
            Table("census.csv", "region,age,sex,population", Countries.Census(names)),
            Table("borders.csv", "one,other", Countries.Borders(names, width))
        );
    }

    /// <returns>The cost, the parameters, and the effective draws of the worst of those and the rows.</returns>
    private (Usage Usage, Figure[] Parameters, double Worst) Regress(string flags, int runs = 3, int threads = 1)
    {
        string[] words = $"{flags} --se 103/122 --sp 395/401 --threads {threads} --backend cpu".Split(' ');
        Usage usage = Measure(
            runs,
            [Tool, "regress", .. words, "--summary", Place("fit.json"), "-o", Place("out.csv")]
        );
        Insist(!File.ReadAllText(Place("out.csv")).Contains("not-converged", StringComparison.Ordinal), flags);
        Figure[] parameters = [.. Figure.OfSummary(Place("fit.json")).Values];
        double ofRows = ReadColumns(Place("out.csv"), "ess").Min(row => row[0]);
        return (usage, parameters, Math.Min(ofRows, parameters.Min(parameter => parameter.Draws)));
    }
}
