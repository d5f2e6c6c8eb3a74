using GpuPrev.Backends;
using GpuPrev.Estimation;
using static GpuPrev.Benchmarks.Processes;

namespace GpuPrev.Benchmarks;

/// <summary>The race of the hierarchy.</summary>
internal sealed partial class Race
{
    private void Hierarchy()
    {
        (Group[] groups, HierarchyOptions model) = Workloads.Hierarchy(1000, 1);
        string input = GroupsTable(groups);
        double jags = Peer("hierarchy.R", input)[0];
        double[] numpyro = Peer("hierarchy.py", input);
        PosteriorSummary exact = Prevalence
            .FitHierarchy(groups, model with { Backend = Backend.Reference, EffectiveDraws = 300 })
            .Mu;
        foreach (int draws in (int[])[2000, 10_000])
        {
            (Usage usage, Figure[] shared) = FitHierarchy(input, model, draws);
            double worst = shared.Min(figure => figure.Draws);
            Insist(
                Disagreement.Of(exact with { Mean = shared[0].Mean, EffectiveDraws = worst }, exact) <= 1,
                "the hierarchy"
            );
            Insist(Figure.Agree(shared, numpyro), "NumPyro");
            Report(
                $"effective draws of the worst parameter, for 1,000 groups at --ess {draws}",
                worst / usage.CpuSeconds,
                usage,
                ("JAGS", jags),
                ("NumPyro", numpyro[0])
            );
        }

        (Usage larger, Figure[] ofLarger) = FitHierarchy(
            GroupsTable(Workloads.Hierarchy(10_000, 1).Groups),
            model,
            draws: 2000
        );
        double deviation = ofLarger[0].Error * Math.Sqrt(ofLarger[0].Draws);
        Insist(Math.Abs(ofLarger[0].Mean - 0.2) < 4 * deviation, "the larger hierarchy");
        Console.WriteLine($"10,000 groups: {larger}");
    }

    private string GroupsTable(Group[] groups) =>
        Table("groups.csv", "positive,tested", groups.Select(group => $"{group.Positive},{group.Tested}"));

    /// <returns>The cost, and mu, psi, Se and Sp.</returns>
    private (Usage Usage, Figure[] Shared) FitHierarchy(string input, HierarchyOptions model, int draws)
    {
        string[] priors = ["--psi", $"{model.Psi}", "--se", $"{model.Sensitivity}", "--sp", $"{model.Specificity}"];
        string[] run = $"--ess {draws} --threads 1 --backend cpu".Split(' ');
        Usage usage = Measure(
            3,
            [Tool, "hierarchy", input, .. priors, .. run, "-o", Place("out.csv"), "--summary", Place("fit.json")]
        );
        OrderedDictionary<string, Figure> parameters = Figure.OfSummary(Place("fit.json"));
        return (usage, [parameters["mu"], parameters["psi"], parameters["se"], parameters["sp"]]);
    }
}
