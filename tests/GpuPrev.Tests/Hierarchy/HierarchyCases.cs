using System.Text.Json;
using GpuPrev.Hierarchy;
using MathNet.Numerics.Distributions;

namespace GpuPrev.Tests.Hierarchy;

internal static class HierarchyCases
{
    public static Dictionary<string, JsonElement> All { get; } =
        JsonDocument
            .Parse(File.ReadAllText(Repository.Data("hierarchies.json")))
            .RootElement.EnumerateArray()
            .ToDictionary(each => each.GetProperty("case").GetString());

    public static Group[] Groups(string name) =>
        [
            .. All[name]
                .GetProperty("groups")
                .EnumerateArray()
                .Select(group => new Group(
                    group.GetProperty("positive").GetInt64(),
                    group.GetProperty("tested").GetInt64()
                )),
        ];

    public static HierarchyOptions Options(string name)
    {
        string Prior(string parameter) =>
            All[name].GetProperty("priors").TryGetProperty(parameter, out var prior) ? prior.GetString() : "1";
        return new()
        {
            Mu = Proportion.Parse(Prior("mu")),
            Psi = GammaPrior.Parse(Prior("psi")),
            Sensitivity = Proportion.Parse(Prior("se")),
            Specificity = Proportion.Parse(Prior("sp")),
            Infected = Proportion.Parse(Prior("infected")),
        };
    }

    /// <summary>
    /// At 10,000 effective draws the means must lie within 0.07 sd, which is about six standard errors of both sides.
    /// </summary>
    public static void Check(string name, string setup, int draws, long seed = 1)
    {
        HierarchyFit fit = Prevalence.FitHierarchy(
            Groups(name),
            Options(name).On(setup) with
            {
                EffectiveDraws = draws,
                Seed = seed,
            }
        );
        Assert.True(fit.Converged);

        foreach (JsonProperty parameter in All[name].GetProperty("parameters").EnumerateObject())
        {
            Quantity quantity = Enum.GetValues<Quantity>().Single(each => each.Name() == parameter.Name);
            Compare($"{name}, {parameter.Name}", parameter.Value, fit[quantity], draws);
        }

        foreach (var (index, group) in All[name].GetProperty("groups").EnumerateArray().Index())
        {
            Compare($"{name}, group {index}", group, fit.Groups[index].Posterior, draws);
        }
    }

    public static (Group[] Groups, double[] Truths) Simulate(
        Random random,
        int count,
        double mu,
        double psi,
        double se,
        double sp,
        double infected = 1,
        int fewest = 100,
        int most = 380
    )
    {
        double[] truths =
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => random.NextDouble() < infected ? Beta.Sample(random, mu * psi, (1 - mu) * psi) : 0),
        ];
        Group Test(double truth)
        {
            int tested = random.Next(fewest, most + 1);
            double apparent = (truth * se) + ((1 - truth) * (1 - sp));
            return new(Binomial.Sample(random, apparent, tested), tested);
        }

        return ([.. truths.Select(Test)], truths);
    }

    private static void Compare(string label, JsonElement expected, PosteriorSummary found, int draws)
    {
        double mean = expected.GetProperty("mean").GetDouble();
        double sd = expected.GetProperty("sd").GetDouble();
        double zero = expected.TryGetProperty("prob_zero", out var value) ? value.GetDouble() : 0;
        double allowed = 0.07 * Math.Sqrt(10_000.0 / draws);
        double allowedForZero = allowed * (0.01 + Math.Sqrt(zero * (1 - zero)));
        Assert.True(Math.Abs(found.Mean - mean) < allowed * sd, $"{label}: mean {found.Mean}, not {mean}");
        Assert.True(
            Math.Abs(found.StandardDeviation - sd) < 4 * allowed * sd,
            $"{label}: sd {found.StandardDeviation}, not {sd}"
        );
        Assert.True(
            Math.Abs(found.ProbabilityZero - zero) < allowedForZero,
            $"{label}: prob_zero {found.ProbabilityZero}, not {zero}"
        );
        Assert.True(found.EffectiveDraws >= draws, $"{label}: {found.EffectiveDraws} effective draws");
    }
}
