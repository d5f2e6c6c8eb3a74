using GpuPrev.Backends;
using static GpuPrev.Benchmarks.Processes;

namespace GpuPrev.Benchmarks;

/// <summary>The races of surveys with a design.</summary>
internal sealed partial class Race
{
    private const int Domains = 1000;

    /// <summary>Each of 100 strata has 40 clusters, over which ten domains are spread.</summary>
    private static IEnumerable<string> Persons(int count)
    {
        var random = new Random(1);
        for (int person = 0; person < count; person++)
        {
            int domain = person % Domains;
            int cluster = random.Next(40);
            double weight = Math.Round(20 + (200 * random.NextDouble()), 2);
            int result = random.NextDouble() < 0.04 + (0.003 * cluster) ? 1 : 0;
            yield return Text.Of($"{domain / 10},{cluster},{domain},{random.Next(5)},{weight},{result}");
        }
    }

    private void Designs()
    {
        const string Header = "stratum,cluster,domain,age,weight,result";

        string census = Table(
            "census.csv",
            "age,population",
            Enumerable.Range(0, 5).Select(age => $"{age},{20_000_000 + (2_000_000 * age)}")
        );
        Usage Ours(string input, string[] more) =>
            Measure(
                3,
                [
                    Tool,
                    "survey",
                    input,
                    .. "--weight weight --strata stratum --cluster cluster --by domain --se 103/122 --sp 395/401".Split(
                        ' '
                    ),
                    .. "--threads 1 --backend cpu -o".Split(' '),
                    Place("out.csv"),
                    .. more,
                ]
            );

        string million = Table("persons.csv", Header, Persons(1_000_000));
        foreach (bool hasCensus in (bool[])[false, true])
        {
            Usage usage = Ours(million, hasCensus ? ["--census", census] : []);
            double[] peer = Peer("survey.R", [million, .. hasCensus ? [census] : Array.Empty<string>()]);
            IEnumerable<double> ours = ReadColumns(Place("out.csv"), "apparent", "apparent_se").SelectMany(row => row);
            Insist(peer[1..].Zip(ours).All(pair => Math.Abs((pair.First / pair.Second) - 1) < 1e-8), "R's survey");
            Report(
                $"domains of a million persons{(hasCensus ? ", post-stratified" : "")}",
                Domains / usage.CpuSeconds,
                usage,
                ("survey", peer[0])
            );
        }

        Usage larger = Ours(Table("persons.csv", Header, Persons(10_000_000)), []);
        Console.WriteLine(
            $"ten million persons in the same cells: {larger.CpuSeconds:0.00} CPU s, {larger.Megabytes:0} MB"
        );
    }

    private void Melded()
    {
        const int PeerRows = 100;
        Survey[] surveys = Workloads.Flor(20_000, 1);
        string input = FlorTable(surveys);
        Usage usage = Estimate(3, input, "melded", 1);
        List<double[]> results = ReadColumns(Place("out.csv"), "lower", "upper");
        IReadOnlyList<Estimate> exact = Prevalence.EstimateAll(
            surveys[..PeerRows],
            new() { Methods = [Method.Melded], Backend = Backend.Reference }
        );
        Insist(
            results
                .Zip(exact)
                .All(pair =>
                    Estimation.Disagreement.Of(
                        pair.Second with
                        {
                            Lower = pair.First[0],
                            Upper = pair.First[1],
                        },
                        pair.Second
                    ) <= 1
                ),
            "melded"
        );

        double[] peer = Peer("melded.R", input, $"{PeerRows}");
        Insist(
            peer[1..].Zip(results.SelectMany(row => row)).Average(pair => Math.Abs(pair.First - pair.Second)) < 0.001,
            "R's simulation"
        );
        Report("melded intervals", surveys.Length / usage.CpuSeconds, usage, ("R", peer[0]));
    }
}
