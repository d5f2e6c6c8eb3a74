using System.Text.Json;
using MathNet.Numerics.Distributions;

namespace GpuPrev.Tests.Hierarchy;

internal static class HierarchyCases
{
    public static Dictionary<string, JsonElement> All { get; } =
        JsonDocument.Parse(File.ReadAllText(Repository.Data("hierarchies.json"))).RootElement.EnumerateArray().ToDictionary(each => each.GetProperty("case").GetString());

    public static Group[] Groups(string name) =>
        [.. All[name].GetProperty("groups").EnumerateArray().Select(group => new Group(group.GetProperty("positive").GetInt64(), group.GetProperty("tested").GetInt64()))];

    public static HierarchyOptions Options(string name)
    {
        string Prior(string parameter) => All[name].GetProperty("priors").TryGetProperty(parameter, out var prior) ? prior.GetString() : "1";
        return new()
        {
            Mu = Proportion.Parse(Prior("mu")),
            Psi = GammaPrior.Parse(Prior("psi")),
            Sensitivity = Proportion.Parse(Prior("se")),
            Specificity = Proportion.Parse(Prior("sp")),
            Infected = Proportion.Parse(Prior("infected")),
        };
    }

    /// <summary>At 10,000 effective draws the means must lie within 0.07 sd, which is about six standard errors of both sides.</summary>
    public static void Check(string name, string setup, int draws, long seed = 1)
    {
        HierarchyFit fit = Prevalence.FitHierarchy(Groups(name), Options(name).On(setup) with { EffectiveDraws = draws, Seed = seed });
        var pairs = All[name].GetProperty("parameters").EnumerateObject()
            .Select(parameter => (parameter.Name, Expected: parameter.Value, Got: fit.Quantities[Array.IndexOf(HierarchyFit.QuantityNames, parameter.Name)]))
            .Concat(All[name].GetProperty("groups").EnumerateArray().Select((group, index) => (Name: $"group {index}", Expected: group, Got: fit.Groups[index].Posterior)));
        double allowed = 0.07 * Math.Sqrt(10_000.0 / draws);
        Assert.True(fit.Converged);
        Tables.None(
            from pair in pairs
            let sd = pair.Expected.GetProperty("sd").GetDouble()
            let zero = pair.Expected.TryGetProperty("prob_zero", out var value) ? value.GetDouble() : 0
            where !(Math.Abs(pair.Got.Mean - pair.Expected.GetProperty("mean").GetDouble()) < allowed * sd && Math.Abs(pair.Got.StandardDeviation - sd) < 4 * allowed * sd
                && Math.Abs(pair.Got.ProbabilityZero - zero) < allowed * (0.01 + Math.Sqrt(zero * (1 - zero))) && pair.Got.EffectiveDraws >= draws)
            select $"{name} {pair.Name}: {pair.Got} against {pair.Expected}");
    }

    public static (Group[] Groups, double[] Truths) Simulate(Random random, int count, double mu, double psi, double se, double sp, double infected = 1, int fewest = 100, int most = 380)
    {
        double[] truths = [.. Enumerable.Range(0, count).Select(_ => random.NextDouble() < infected ? Beta.Sample(random, mu * psi, (1 - mu) * psi) : 0)];
        return ([.. truths.Select(truth => random.Next(fewest, most + 1) is var tested ? new Group(Binomial.Sample(random, (truth * se) + ((1 - truth) * (1 - sp)), tested), tested) : default)], truths);
    }
}
