namespace GpuPrev.Tests.Sweeps;

/// <summary>
/// Whole hierarchies: few groups or many, tiny or huge, identical or all-or-nothing, under default and stated priors.
/// </summary>
internal static class HierarchyProblems
{
    public static (Group[] Groups, HierarchyOptions Options) Draw(Dice dice, int mostGroups, double mostTested)
    {
        TrueTest test = dice.Test();
        double mu = dice.Chance(0.1) ? 0 : dice.Prevalence();
        double psi = dice.OneOf(0, dice.LogUniform(0.3, 30), dice.LogUniform(10, 1e4), double.PositiveInfinity);
        double infected = dice.Chance(0.75) ? 1 : dice.Uniform(0.05, 1);
        double usualSize = dice.LogUniform(1, mostTested);
        double sizeRange = dice.OneOf(1, 2, 30);
        Group DrawGroup()
        {
            long tested = (long)Math.Ceiling(usualSize / dice.LogUniform(1, sizeRange));
            double truth = dice.Chance(infected) ? dice.GroupPrevalence(mu, psi) : 0;
            return new(dice.Positives(tested, truth, test), tested) { Weight = tested };
        }

        Group[] groups = [.. Enumerable.Range(0, (int)dice.Size(1, mostGroups)).Select(_ => DrawGroup())];
        var options = new HierarchyOptions
        {
            Sensitivity = dice.Knowledge(test.Sensitivity),
            Specificity = dice.Knowledge(test.Specificity),
            Threads = 1,
        };
        return (groups, dice.Chance(0.5) ? options : WithStatedPriors(dice, options));
    }

    public static string Describe(Group[] groups, HierarchyOptions options) =>
        $"--se '{options.Sensitivity}' --sp '{options.Specificity}' --mu '{options.Mu}' --psi '{options.Psi}' "
        + $"--infected '{options.Infected}' --region-free {options.RegionFree} "
        + $"on {groups.Length} groups: "
        + $"{string.Join(' ', groups.Take(6).Select(group => $"{group.Positive}/{group.Tested}"))}";

    private static HierarchyOptions WithStatedPriors(Dice dice, HierarchyOptions options) =>
        options with
        {
            Mu = dice.OneOf(options.Mu, options.Mu, Proportion.Beta(2, 8), Proportion.Beta(0.5, 0.5)),
            Psi = dice.OneOf(options.Psi, options.Psi, new(0.25, 0.001), new(2, 0.5), new(8, 0.6)),
            Infected = dice.OneOf(1, 1, 0.5, Proportion.Beta(1, 1), Proportion.Beta(2, 2)),
            RegionFree = dice.OneOf(0, 0, 0.3),
        };
}
