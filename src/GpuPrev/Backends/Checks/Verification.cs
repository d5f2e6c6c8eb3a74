using GpuPrev.Comparisons;
using GpuPrev.Estimation;

namespace GpuPrev.Backends;

/// <summary>One kind of result, compared with the reference.</summary>
/// <param name="Name">The method.</param>
/// <param name="Cases">How many results were compared.</param>
/// <param name="WorstError">The largest absolute difference in an estimate, a frequentist limit or a p-value.</param>
/// <param name="WorstShare">The largest difference as a share of what is allowed.</param>
internal sealed record Finding(string Name, int Cases, double WorstError, double WorstShare)
{
    public bool Agrees => WorstShare <= 1;

    public static Finding Compare(string name, IEnumerable<Estimate> results, IEnumerable<Estimate> trusted)
    {
        static double Error((Estimate First, Estimate Second) pair) =>
            Math.Max(
                Math.Abs(pair.First.Value - pair.Second.Value),
                pair.First.Method == Method.Bayes
                    ? 0
                    : Math.Max(
                        Math.Abs(pair.First.Lower - pair.Second.Lower),
                        Math.Abs(pair.First.Upper - pair.Second.Upper)
                    )
            );
        (Estimate First, Estimate Second)[] pairs = [.. results.Zip(trusted)];
        return new(
            name,
            pairs.Length,
            pairs.Select(Error).Aggregate(Math.Max),
            pairs.Select(pair => Disagreement.Of(pair.First, pair.Second)).Aggregate(Math.Max)
        );
    }
}

/// <summary>Runs every kernel of a back end, in both precisions, against the reference.</summary>
internal static class Verification
{
    public static IEnumerable<Finding> Run(RunOptions on, CancellationToken cancellation)
    {
        var random = new KeyedRandom(on.Seed, (int)StreamUse.Verification);
        var options = new EstimateOptions { EffectiveDraws = 50_000 }.RunningAs(on);
        Survey[] counts =
        [
            .. Enumerable.Range(0, 300).Select(number => RandomSurvey(random, number % 100 == 0 ? 7 : 4.5)),
        ];
        foreach (Method method in Enum.GetValues<Method>())
        {
            Survey[] surveys = method switch
            {
                Method.Bayes => [.. HardPosteriors(), .. UnequalPools(), .. Workloads.Flor(8, on.Seed)],
                Method.Melded => [.. HardPosteriors(), .. counts[1..10]],
                Method.Firth => [.. UnequalPools(), .. counts[1..40]],
                _ => counts,
            };
            yield return Check(
                Text.Name(method),
                surveys,
                options with
                {
                    Methods = [method],
                    NullPrevalence = method.IsExact() ? 0.3 : null,
                },
                cancellation
            );
        }

        // Equal tails fix each limit's place more sharply than a shortest interval does.
        yield return Check(
            "bayes-eti",
            HardPosteriors(),
            options with
            {
                Methods = [Method.Bayes],
                Interval = CredibleInterval.Eti,
            },
            cancellation
        );
        yield return Check(
            "quadrature",
            [.. HardPosteriors(), .. Workloads.Flor(8, on.Seed)],
            options with
            {
                Methods = [Method.Bayes],
                Solver = Solver.Quadrature,
            },
            cancellation
        );

        Group[] herds = [new(40, 104), new(0, 49), new(1, 117), new(14, 95), new(9, 58), new(4, 115)];
        Group[] regions = [new(9000, 50_000), new(30_000, 300_000), new(5000, 100_000)];
        var model = new HierarchyOptions
        {
            Sensitivity = Proportion.Beta(36, 16),
            Specificity = Proportion.Beta(397, 5),
            Psi = new(8, 0.6),
            Infected = Proportion.Beta(2, 2),
            Seed = on.Seed,
            Threads = on.Threads,
        };
        IEnumerable<Estimate> Fit(HierarchyOptions settings) =>
            Prevalence.FitHierarchies([herds, regions], settings, null, cancellation).SelectMany(fit => fit.Groups);
        Finding CheckHierarchy(string name, HierarchyOptions settings) =>
            Finding.Compare(
                name,
                Fit(settings.RunningAs(on) with { EffectiveDraws = 10_000 }),
                Fit(settings with { Backend = Backend.Reference, EffectiveDraws = 5000 })
            );
        yield return CheckHierarchy("hierarchy", model);
        yield return CheckHierarchy("hierarchy-pools", model with { PoolSize = 5 });
        yield return CheckComparisons(
            "compare-score",
            new CompareOptions { Method = ComparisonMethod.Score }.RunningAs(on),
            cancellation
        );
        yield return CheckComparisons(
            "compare-bayes",
            new CompareOptions { EffectiveDraws = 50_000 }.RunningAs(on),
            cancellation
        );
        foreach (Finding finding in RegressionChecks.Run(on, cancellation))
        {
            yield return finding;
        }

        yield return CheckSeveralTests(on, cancellation);
    }

    public static Finding Check(
        string name,
        Survey[] surveys,
        EstimateOptions options,
        CancellationToken cancellation
    ) =>
        Finding.Compare(
            name,
            Prevalence.EstimateAll(surveys, options, null, cancellation),
            Prevalence.EstimateAll(
                surveys,
                options with
                {
                    Backend = Backend.Reference,
                    Devices = null,
                },
                null,
                cancellation
            )
        );

    /// <summary>
    /// The first fit samples in single precision, and the second, with its very sure prior, in double. The third has
    /// a shared prior.
    /// </summary>
    private static Finding CheckSeveralTests(RunOptions on, CancellationToken cancellation)
    {
        DiagnosticTest[] tests =
        [
            new("first") { Sensitivity = Proportion.Beta(14, 6), Specificity = Proportion.Beta(100, 2) },
            new("second") { Sensitivity = Proportion.Beta(30, 3), Specificity = Proportion.Uniform(0.8, 0.95) },
        ];
        ResultPattern[] small =
        [
            new([true, true], 84),
            new([true, false], 7),
            new([false, true], 78),
            new([false, false], 331),
            new([null, true], 9),
        ];

        MultitestOptions options = new MultitestOptions
        {
            Dependent = [("first", "second")],
            EffectiveDraws = 500,
        }.RunningAs(on);
        DiagnosticTest[] surer = [tests[0] with { Specificity = Proportion.Beta(30_000, 600) }, tests[1]];
        ResultPattern[] herds =
        [
            .. from herd in Enumerable.Range(0, 3)
            from pattern in small
            select pattern with
            {
                Population = $"{herd}",
                Count = pattern.Count / (pattern.Results[0] == true ? 4 << herd : 8),
            },
        ];
        IEnumerable<Estimate> Fit(MultitestOptions settings) =>
            [
                .. Rows(small, tests, settings),
                .. Rows(small, surer, settings),
                .. Rows(herds, tests, settings with { Shared = new(), Dependent = [] }),
            ];
        IEnumerable<Estimate> Rows(ResultPattern[] patterns, DiagnosticTest[] known, MultitestOptions settings) =>
            Prevalence.FitTests(patterns, known, settings, cancellation).Rows.Select(row => row.Estimate);
        return Finding.Compare(
            "multitest",
            Fit(options),
            Fit(options with { Backend = Backend.Reference, Devices = null })
        );
    }

    private static Finding CheckComparisons(string name, CompareOptions options, CancellationToken cancellation)
    {
        Respondents[] groups =
        [
            new(54, 900) { Group = "reference" },
            new(61, 700) { Group = "near" },
            new(0, 40) { Group = "none" },
            new(14_000, 20_000) { Group = "most" },
        ];
        // Of 300 persons, 40 are positive both times, 3 only before, and 9 only after.
        Respondents[] panel =
        [
            .. Enumerable
                .Range(0, 300)
                .SelectMany<int, Respondents>(person =>
                    [
                        new(person < 43 ? 1 : 0, 1) { Group = "reference", Cluster = $"{person}" },
                        new(person is >= 3 and < 52 ? 1 : 0, 1) { Group = "after", Cluster = $"{person}" },
                    ]
                ),
        ];
        IEnumerable<Comparison> Compare(CompareOptions settings) =>
            ((Respondents[][])[groups, panel]).SelectMany(sample =>
                Prevalence.Compare(
                    sample,
                    "reference",
                    Proportion.FromCounts(103, 122),
                    Proportion.FromCounts(395, 401),
                    null,
                    settings,
                    cancellation
                )
            );
        (Comparison First, Comparison Second)[] pairs =
        [
            .. Compare(options).Zip(Compare(options with { Backend = Backend.Reference, Devices = null })),
        ];
        return new(
            name,
            pairs.Length,
            pairs
                .Where(pair => pair.First.Measure == Measure.Difference)
                .Max(pair => Math.Abs(pair.First.Lower - pair.Second.Lower)),
            pairs.Select(pair => ComparisonDisagreement.Of(pair.First, pair.Second)).Aggregate(Math.Max)
        );
    }

    private static Survey RandomSurvey(KeyedRandom random, double mostDigits)
    {
        long tested = (long)Math.Pow(10, mostDigits * random.Uniform());
        long rare = (long)Math.Pow(tested + 1, random.Uniform()) - 1;
        bool isPerfect = random.Uniform() < 0.5;
        Proportion Accuracy() => isPerfect ? 1 : Proportion.FromCounts(150 + (long)(50 * random.Uniform()), 200);
        return new(
            random.Uniform() switch
            {
                < 0.3 => rare,
                < 0.6 => tested - rare,
                _ => (long)(tested * random.Uniform()),
            },
            tested,
            Accuracy(),
            Accuracy()
        )
        {
            Level = 1 - Math.Pow(10, -0.5 - (3 * random.Uniform())),
        };
    }

    private static Survey[] UnequalPools() =>
        [
            Survey.FromPools([new(50, 1, 1), new(25, 0, 1), new(10, 0, 1), new(5, 0, 1)], 1, 1),
            Survey.FromPools([new(1, 0, 40), new(3, 4, 15), new(25, 23, 30)], Proportion.FromCounts(45, 50), 0.99),
            Survey.FromPools([new(20, 310, 9000), new(2000, 2500, 3000)], 0.95, Proportion.FromCounts(497, 500)),
        ];

    private static Survey[] HardPosteriors() =>
        [
            new(50, 3330, Proportion.FromCounts(103, 122), Proportion.FromCounts(399, 401)),
            new(25, 563, Proportion.FromCounts(170, 200), Proportion.FromCounts(169, 200)),
            new(18, 329, Proportion.Beta(9, 0.6), Proportion.Beta(80, 0.5)) { Prior = Proportion.Beta(0.14, 0.55) },
            new(143, 719, Proportion.FromCounts(7, 10), Proportion.FromCounts(14, 20)),
            new(18, 813, Proportion.FromCounts(82, 100), Proportion.FromCounts(492, 500))
            {
                Infected = 0.9,
                Prior = Proportion.Beta(1.5, 20),
            },
            new(106_367, 8_863_929, 0.8, Proportion.FromCounts(599, 600)),
            new(20, 40, Proportion.Uniform(0.8, 1), 1) { PoolSize = 5 },
        ];
}
