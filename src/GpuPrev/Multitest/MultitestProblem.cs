using GpuPrev.Estimation;
using GpuPrev.Kernels.Multitest;

namespace GpuPrev.Multitest;

/// <summary>One population's subjects, counted by pattern.</summary>
internal sealed record Population(string Name, SortedDictionary<Pattern, long> Counts)
{
    public long Tested => Counts.Values.Sum();
}

/// <summary>One test's sensitivity or specificity.</summary>
internal sealed record TestFigure(int Variable, string Kind, string Test, Proportion Prior);

/// <summary>The checked data of several tests. It is in one order whatever the rows' order was.</summary>
internal sealed class MultitestProblem
{
    public const int MostTests = 5;

    /// <summary>Complete patterns first, and positives before negatives.</summary>
    public static readonly Comparer<Pattern> Order = Comparer<Pattern>.Create(
        (left, right) => Rank(left).CompareTo(Rank(right))
    );

    public MultitestProblem(
        IEnumerable<ResultPattern> patterns,
        IReadOnlyList<DiagnosticTest> tests,
        MultitestOptions options
    )
    {
        options.Validate();
        CheckTests(tests);
        Options = options;
        Tests = tests;
        Pairs = [.. options.Dependent.Select(pair => (NumberOf(pair.First), NumberOf(pair.Second)))];
        Require.That(
            Pairs.SelectMany(pair => (int[])[pair.First, pair.Second]).Distinct().Count() == 2 * Pairs.Length,
            "a dependent pair is of two different tests, and no test may be in two pairs"
        );

        All = Count(patterns);
        Sampled =
        [
            .. All.Where(population => population.Counts.Count > 0)
                .OrderBy(population => population.Name, StringComparer.Ordinal),
        ];
        Patterns = [.. Sampled.SelectMany(population => population.Counts.Keys).Distinct().Order(Order)];
        Layout = new(
            Sampled.Length,
            tests.Count,
            Pairs.Length,
            Patterns.Length,
            Sampled.Sum(population => population.Counts.Count),
            sharesPrior: options.Shared is not null
        );
        Subjects = Sampled.Sum(population => population.Tested);
        CheckPatterns();
    }

    public MultitestOptions Options { get; }

    public IReadOnlyList<DiagnosticTest> Tests { get; }

    public (int First, int Second)[] Pairs { get; }

    /// <summary>In the order in which they came.</summary>
    public Population[] All { get; }

    /// <summary>Those with results, by name. Each has a variable.</summary>
    public Population[] Sampled { get; }

    public Pattern[] Patterns { get; }

    public MultitestLayout Layout { get; }

    public long Subjects { get; }

    /// <summary>One for each variable.</summary>
    public string[] Names =>
        [
            .. Sampled.Select(population =>
                population.Name.Length == 0 ? "prevalence" : $"prevalence[{population.Name}]"
            ),
            .. Tests.SelectMany(test => (string[])[$"se[{test.Name}]", $"sp[{test.Name}]"]),
            .. Pairs
                .Select(pair => $"[{Tests[pair.First].Name},{Tests[pair.Second].Name}]")
                .SelectMany(pair => (string[])[$"cov_ill{pair}", $"cov_well{pair}"]),
            .. Layout.SharesPrior ? ["mu", "psi"] : Array.Empty<string>(),
        ];

    public double MeanSize => (double)Subjects / Sampled.Length;

    public IEnumerable<TestFigure> Accuracies =>
        Tests.SelectMany(
            (test, number) =>
                (TestFigure[])
                    [
                        new(
                            Layout.Accuracy(number, MultitestLayout.Diseased),
                            "sensitivity",
                            test.Name,
                            test.Sensitivity
                        ),
                        new(
                            Layout.Accuracy(number, MultitestLayout.Healthy),
                            "specificity",
                            test.Name,
                            test.Specificity
                        ),
                    ]
        );

    /// <summary>Se's for the diseased, and Sp's for the healthy.</summary>
    public Proportion PriorOf(int test, int health) =>
        health == MultitestLayout.Diseased ? Tests[test].Sensitivity : Tests[test].Specificity;

    /// <summary>The chance of some results in one class, at a value of each variable.</summary>
    public double Chance(Pattern pattern, int health, double[] values)
    {
        double Alone(int test) =>
            pattern[test] switch
            {
                null => 1,
                var isPositive when isPositive == (health == MultitestLayout.Diseased) => values[
                    Layout.Accuracy(test, health)
                ],
                _ => 1 - values[Layout.Accuracy(test, health)],
            };

        double chance = 1;
        int paired = 0;
        for (int pair = 0; pair < Pairs.Length; pair++)
        {
            (int first, int second) = Pairs[pair];
            if (pattern[first] is { } one && pattern[second] is { } other)
            {
                chance *=
                    (Alone(first) * Alone(second))
                    + ((one == other ? 1 : -1) * values[Layout.Covariance(pair, health)]);
                paired |= (1 << first) | (1 << second);
            }
        }

        for (int test = 0; test < Tests.Count; test++)
        {
            chance *= (paired >> test & 1) == 0 ? Alone(test) : 1;
        }

        return chance;
    }

    public static void CheckTests(IReadOnlyList<DiagnosticTest> tests)
    {
        Require.That(
            tests.Count is >= 2 and <= MostTests,
            $"name from two to five tests, not {tests.Count}; for one test, use 'gpuprev estimate'"
        );
        Require.That(tests.DistinctBy(test => test.Name).Count() == tests.Count, "a test is named twice");
        foreach (DiagnosticTest test in tests)
        {
            Require.That(
                Screening.BeatsChance(test.Sensitivity.High, test.Specificity.High),
                $"{test.Name}: {Screening.NoBetterThanChance}"
            );
        }
    }

    private static int Rank(Pattern pattern)
    {
        int rank = -pattern.Done;
        for (int test = 0; test < MostTests; test++)
        {
            rank = (2 * rank) + (pattern[test] == true ? 0 : 1);
        }

        return rank;
    }

    private int NumberOf(string name)
    {
        int number = Tests.Select(test => test.Name).ToList().IndexOf(name);
        Require.That(
            number >= 0,
            $"'{name}' is named as dependent, but the tests are {string.Join(", ", Tests.Select(test => test.Name))}"
        );
        return number;
    }

    private Population[] Count(IEnumerable<ResultPattern> patterns)
    {
        OrderedDictionary<string, Population> populations = [];
        foreach (ResultPattern each in patterns)
        {
            Require.That(each.Results.Count == Tests.Count, "each pattern needs a result, or null, for every test");
            Require.That(each.Count is >= 0 and <= Survey.MostTested, "a count must be from 0 to 1e9");
            if (!populations.TryGetValue(each.Population, out Population? population))
            {
                populations[each.Population] = population = new(each.Population, new(Order));
            }

            var pattern = Pattern.Of(each.Results);
            if (pattern.Done != 0 && each.Count > 0)
            {
                population.Counts[pattern] = population.Counts.GetValueOrDefault(pattern) + each.Count;
            }
        }

        return [.. populations.Values];
    }

    private void CheckPatterns()
    {
        Require.That(Subjects > 0, "no subject has a result");
        foreach ((int number, DiagnosticTest test) in Tests.Index())
        {
            Require.That(
                Array.Exists(Patterns, pattern => pattern[number] is not null),
                $"no subject has a result of {test.Name}"
            );
        }

        double[] typical = new double[Layout.Variables];
        foreach (TestFigure each in Accuracies)
        {
            typical[each.Variable] = each.Prior.PriorMean;
        }

        foreach (Pattern pattern in Patterns)
        {
            Require.That(
                Chance(pattern, MultitestLayout.Diseased, typical) + Chance(pattern, MultitestLayout.Healthy, typical)
                    > 0,
                $"some subjects had {pattern.Describe(Tests)}, "
                    + "which is impossible with the Se and Sp that are stated as exact"
            );
        }
    }
}
