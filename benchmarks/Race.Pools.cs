using GpuPrev.Estimation;
using GpuPrev.Inference;
using static GpuPrev.Benchmarks.Processes;

namespace GpuPrev.Benchmarks;

/// <summary>The race of unequal pools.</summary>
internal sealed partial class Race
{
    private const int PoolsInGroup = 20;

    /// <summary>A season of traps: two pools in five are full, at 50, and the rest are of any smaller size.</summary>
    private static PoolCounts[][] Season(int groups)
    {
        var random = new KeyedRandom(1, (int)StreamUse.CountsWorkload);
        PoolCounts Pool(double prevalence)
        {
            int size = random.Uniform() < 0.4 ? 50 : 1 + (int)(49 * random.Uniform());
            bool isPositive = random.Uniform() < Rates.Apparent(Rates.ToPools(prevalence, size), 0.93, 0.994);
            return new(size, isPositive ? 1 : 0, 1);
        }

        PoolCounts[] Group(double prevalence) => [.. Enumerable.Range(0, PoolsInGroup).Select(_ => Pool(prevalence))];
        return [.. Enumerable.Range(0, groups).Select(_ => Group(0.0005 * Math.Pow(20, random.Uniform())))];
    }

    private string PoolTable(PoolCounts[][] season, int repeats = 1) =>
        Table(
            "pools.csv",
            "trap,size,result",
            Enumerable
                .Repeat(season, repeats)
                .SelectMany(groups => groups.Index())
                .SelectMany(group => group.Item, (group, pool) => $"{group.Index},{pool.Size},{pool.Positive}")
        );

    private void Pools()
    {
        const int Checked = 20;
        string[] flags = ["--by", "trap", "--column", "pool_size=size", "--se", "88/95", "--sp", "497/500"];
        PoolCounts[][] season = Season(50_000);
        string input = PoolTable(season);
        IReadOnlyList<Estimate> exact = Prevalence.EstimateAll(
            [
                .. season[..Checked]
                    .Select(pools =>
                        Survey.FromPools(pools, Proportion.FromCounts(88, 95), Proportion.FromCounts(497, 500))
                    ),
            ],
            new() { Backend = Backend.Reference }
        );
        bool Agree(IEnumerable<double> means) =>
            means
                .Zip(exact)
                .All(pair =>
                    Math.Abs(pair.First - pair.Second.Value) < 0.06 * pair.Second.Posterior!.StandardDeviation
                );

        Usage usage = Estimate(1, input, "bayes", 1, flags);
        List<double[]> results = ReadColumns(Place("out.csv"), "estimate", "ess");
        double[] jags = Peer("pools.R", input, $"{Checked}");
        Insist(results.Count == season.Length && Agree(results.Select(result => result[0])), "bayes on pools");
        Insist(Agree(jags[1..]), "JAGS");
        double[] numpyro = Peer("pools.py", input, "256", $"{Checked}");
        Insist(Agree(numpyro[1..].Chunk(2).Select(figure => figure[0])), "NumPyro");
        Report(
            "effective draws from a million unequal pools",
            results.Sum(result => result[1]) / usage.CpuSeconds,
            usage,
            ("JAGS", jags[0]),
            ("NumPyro", numpyro[0])
        );

        foreach (int repeats in (int[])[1, 10])
        {
            Usage firth = Estimate(1, PoolTable(season, repeats), "firth", 1, flags);
            Insist(File.ReadLines(Place("out.csv")).Count() == season.Length + 1, "the number of groups");
            Console.WriteLine(
                $"firth on {repeats} million pools in the same groups: {firth.CpuSeconds:0.00} CPU s, {firth.Megabytes:0} MB"
            );
        }
    }
}
