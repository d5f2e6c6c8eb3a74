using MathNet.Numerics.Distributions;

namespace GpuPrev.Multitest;

/// <summary>Sets the patterns that were seen against those that a fit expects.</summary>
internal sealed class PatternCheck
{
    private readonly MultitestProblem _problem;

    /// <param name="problem">The problem.</param>
    /// <param name="draws">Some values of all the variables, over which to average.</param>
    public PatternCheck(MultitestProblem problem, double[][] draws)
    {
        _problem = problem;
        var expected = new ExpectedPatterns(problem, draws);
        PatternFit[] FitsOf(Population population, int number) =>
            [
                .. from each in expected.Of(number)
                where each.Key.Done != 0
                select new PatternFit
                {
                    Results = each.Key.ToResults(problem.Tests.Count),
                    Observed = population.Counts.GetValueOrDefault(each.Key),
                    Expected = each.Value,
                },
            ];

        ByPopulation = [.. problem.Sampled.Select(FitsOf)];
        Together = AddUp();
    }

    /// <summary>For each sampled population.</summary>
    public PatternFit[][] ByPopulation { get; }

    public PatternFit[] Together { get; }

    /// <summary>Null if they agree.</summary>
    /// <param name="fittedParameters">How many of the tests' figures were fitted to them.</param>
    public Notice? Misfit(double fittedParameters)
    {
        // A population's own total is given, and its prevalence is fitted to it unless that leans on the others'.
        int fixedCells = _problem.Layout.SharesPrior ? 1 : 2;
        (double Deviance, int Cells)[] each = Array.ConvertAll(ByPopulation, DevianceOf);
        (double deviance, int cells) = DevianceOf(Together);
        bool misfits =
            IsTooLarge(
                each.Sum(one => one.Deviance),
                each.Sum(one => Math.Max(one.Cells - fixedCells, 0.5)) - fittedParameters
            ) || IsTooLarge(deviance, cells - 2);
        if (!misfits)
        {
            return null;
        }

        (string name, PatternFit worst) = _problem
            .Sampled.Zip(ByPopulation, (population, patterns) =>
                patterns.Select(pattern => (population.Name, Pattern: pattern))
            )
            .SelectMany(patterns => patterns)
            .MaxBy(one => Math.Abs(Math.Sqrt(one.Pattern.Observed) - Math.Sqrt(one.Pattern.Expected)));
        string where = name.Length == 0 ? "" : $" in {name}";
        string counts = Text.Of($"seen {worst.Observed} times and expected {worst.Expected:0.#}");
        return Notice.Doubt(
            NoticeCode.ModelMisfit,
            $"the model does not fit the patterns (worst{where}: {Pattern.Of(worst.Results).Describe(_problem.Tests)}, {counts}), "
                + $"so the results are biased: tests may err together ({Setting("dependent")}), differ between populations, or have wrong priors",
            ("observed", worst.Observed),
            ("expected", worst.Expected)
        );
    }

    /// <summary>The patterns that are expected less than twice count as one, so that the deviance is nearly chi-squared.</summary>
    private static (double Deviance, int Cells) DevianceOf(PatternFit[] patterns)
    {
        static double Term(double observed, double expected) =>
            2 * ((observed > 0 ? observed * Math.Log(observed / expected) : 0) - observed + expected);

        ILookup<bool, PatternFit> byRarity = patterns.ToLookup(pattern => pattern.Expected < 2);
        double ofRare = Term(
            byRarity[true].Sum(pattern => pattern.Observed),
            byRarity[true].Sum(pattern => pattern.Expected)
        );
        return (
            ofRare + byRarity[false].Sum(pattern => Term(pattern.Observed, pattern.Expected)),
            byRarity[false].Count() + (byRarity[true].Any() ? 1 : 0)
        );
    }

    /// <summary>Small counts make a deviance up to about a seventh larger than a chi-squared.</summary>
    private static bool IsTooLarge(double deviance, double freedom) =>
        deviance > 1.15 * ChiSquared.InvCDF(Math.Max(freedom, 1), 0.998);

    private PatternFit[] AddUp() =>
        [
            .. ByPopulation
                .SelectMany(patterns => patterns)
                .GroupBy(pattern => Pattern.Of(pattern.Results))
                .OrderBy(same => same.Key, MultitestProblem.Order)
                .Select(same =>
                    same.First() with
                    {
                        Observed = same.Sum(pattern => pattern.Observed),
                        Expected = same.Sum(pattern => pattern.Expected),
                    }
                ),
        ];
}
