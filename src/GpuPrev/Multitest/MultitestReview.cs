using GpuPrev.Kernels.Multitest;
using GpuPrev.Posterior;
using GpuPrev.Priors;
using static GpuPrev.Kernels.Multitest.MultitestLayout;

namespace GpuPrev.Multitest;

/// <summary>Judges a run: its chains, what decides its numbers, and whether the model fits the patterns.</summary>
internal sealed class MultitestReview
{
    private const int DrawsForFit = 1000;

    private readonly MultitestProblem _problem;
    private readonly MultitestLayout _layout;
    private readonly Sampled<MultitestSummaries> _run;
    private readonly PosteriorSummary[] _variables;
    private readonly Identification _atMean;

    /// <summary>Some draws of all the variables, spread over the chains.</summary>
    private readonly double[][] _few;

    private readonly PatternCheck _patterns;

    public MultitestReview(MultitestProblem problem, Sampled<MultitestSummaries> run)
    {
        _problem = problem;
        _layout = problem.Layout;
        _run = run;
        _variables = run.Result.Variables;
        _atMean = new(problem, Array.ConvertAll(_variables, variable => variable.Mean));

        Draws draws = run.Result.Draws;

        _few = Array.ConvertAll(draws.Spread(DrawsForFit), draws.At);
        _patterns = new(problem, _few);
    }

    public MultitestFit Finish()
    {
        int shortfall = Identification.OfDesign(_problem).Shortfall;

        Notice? unidentified = shortfall > 0 ? Unidentified(shortfall) : WeaklyIdentified();
        NoticeList notices = _run.Failures()
            .With(_problem.Options.InputNotices)
            .With(NoticeList.Of([.. Conflicts()]))
            .With(unidentified, PulledByPrior() ?? _patterns.Misfit(_atMean.FittedParameters()))
            .With(NoticeList.Of([.. WeakTests(isIdentified: unidentified is null)]));
        var numbers = _problem.Sampled.Index().ToDictionary(each => each.Item.Name, each => each.Index);
        MultitestRow[] rows = Array.ConvertAll(_problem.All, population =>
            RowOf(population, numbers.GetValueOrDefault(population.Name, -1), notices)
        );
        var parameters = new OrderedDictionary<string, PosteriorSummary>(
            _problem.Names.Zip(_variables, KeyValuePair.Create).Skip(_layout.Populations)
        );
        return new(new ModelFit(Array.ConvertAll(rows, row => row.Estimate), parameters, _run.Result.Draws, notices))
        {
            IsIdentified = unidentified is null,
            Rows = rows,
            Patterns = _patterns.Together,
        };
    }

    /// <summary>It has under half of a flat prior's variance, which is 1/12.</summary>
    private static bool IsInformative(Proportion prior) => prior is { IsExact: false, PriorVariance: < 1.0 / 24 };

    private IEnumerable<Notice?> Conflicts() =>
        _problem.Accuracies.Select(each =>
            PriorConflict.Of($"{each.Kind} of {each.Test}", each.Prior, _variables[each.Variable])
        );

    /// <summary>With enough informative priors the posterior is sound, as far as they are.</summary>
    private Notice Unidentified(int shortfall)
    {
        int informed = _problem.Accuracies.Count(each => IsInformative(each.Prior));
        int unknowns = _layout.Populations + _atMean.Unknowns.Length;
        string remedy =
            informed >= shortfall
                ? "try other priors to see how much"
                : $"give informative priors for at least {shortfall} of the tests' figures, or add a population or a test";
        return Notice.DoubtIf(
            informed < shortfall,
            NoticeCode.Unidentified,
            "the data cannot identify the parameters: however many were tested, "
                + $"they would settle only {unknowns - shortfall} of the {unknowns}, so the priors decide the results; "
                + remedy,
            ("unknowns", unknowns),
            ("shortfall", shortfall)
        );
    }

    /// <summary>A design that is identified may still not be so here, as when its populations hardly differ.</summary>
    private Notice? WeaklyIdentified()
    {
        const double MostShareLeft = 0.3;
        string[] names = _problem.Names;
        int[] weak =
        [
            .. _atMean
                .Unknowns.Zip(_atMean.SharesLeft())
                .Where(each => each.Second > MostShareLeft)
                .Select(each => each.First),
        ];
        bool restsOnVaguePrior = _problem.Accuracies.Any(each =>
            weak.Contains(each.Variable) && !IsInformative(each.Prior)
        );
        return weak.Length == 0
            ? null
            : Notice.DoubtIf(
                restsOnVaguePrior,
                NoticeCode.Unidentified,
                $"these data hardly identify {Text.Some(Array.ConvertAll(weak, variable => names[variable]), 4)}, so the priors largely decide: "
                    + $"the populations differ too little, a class has too few subjects, or a test is near chance; "
                    + $"say what is known with {Setting("se")} and {Setting("sp")}"
            );
    }

    /// <summary>
    /// Each population's prior adds its made-up cases. Over many populations these outweigh the chance variation of the
    /// real ones, and bias the tests' figures too. In small populations a flat prior can draw the whole fit to itself,
    /// and then leaves no sign of it.
    /// </summary>
    private Notice? PulledByPrior()
    {
        const int Many = 5;
        const int FewSubjects = 30;
        if (_layout.SharesPrior || _layout.Populations < Many)
        {
            return null;
        }

        Proportion prior = _problem.Options.Prior;
        PosteriorSummary[] prevalences = _variables[.._layout.Populations];
        double mean = prevalences.Average(each => each.Mean);
        double priorShift = prevalences.Sum(each => (prior.PriorMean - each.Mean) * (prior.A + prior.B));
        double chance = Math.Sqrt(
            prevalences
                .Zip(_problem.Sampled, (each, population) => population.Tested * each.Mean * (1 - each.Mean))
                .Sum()
        );
        bool isFar =
            Math.Abs(priorShift) > chance
            && Math.Abs(mean - prior.PriorMean) > 3 * Math.Sqrt(prior.PriorVariance / prevalences.Length);
        bool isFlatOnSmall = prior.Equals(Proportion.Flat) && _problem.MeanSize < FewSubjects;
        return isFar || isFlatOnSmall
            ? Notice.Doubt(
                NoticeCode.RestsOnPrior,
                $"each of {prevalences.Length} small populations has the prior {prior}, which together biases them "
                    + $"and the tests' figures, and they average {Text.Percent(mean)}: give {Setting("prior", "shared")}",
                ("populations", prevalences.Length),
                ("mean", mean)
            )
            : null;
    }

    /// <summary>Whether a test's results go against another's, by more than two standard errors.</summary>
    private bool Contradicts(int test, int other)
    {
        double Count(bool own, bool others) =>
            0.5
            + _problem
                .Sampled.SelectMany(population => population.Counts)
                .Where(each => each.Key[test] == own && each.Key[other] == others)
                .Sum(each => each.Value);

        double[] cells = [Count(true, true), Count(true, false), Count(false, true), Count(false, false)];
        return Math.Log(cells[0] * cells[3] / (cells[1] * cells[2])) < -2 * Math.Sqrt(cells.Sum(count => 1 / count));
    }

    private IEnumerable<Notice> WeakTests(bool isIdentified)
    {
        foreach ((int number, DiagnosticTest test) in _problem.Tests.Index())
        {
            double[] youden = Array.ConvertAll(_few, draw =>
                draw[_layout.Accuracy(number, Diseased)] + draw[_layout.Accuracy(number, Healthy)] - 1
            );
            (double mean, double deviation) = MathNet.Numerics.Statistics.ArrayStatistics.MeanStandardDeviation(youden);
            int[] others = [.. Enumerable.Range(0, _layout.Tests).Except([number])];
            if (2 * others.Count(other => Contradicts(number, other)) > others.Length)
            {
                yield return Notice.Doubt(
                    NoticeCode.ReversedTest,
                    $"{test.Name} tends to be positive when the other tests are negative: "
                        + "check that the results are coded the right way round",
                    ("test", test.Name)
                );
            }
            else if (isIdentified && mean < 1.7 * deviation)
            {
                yield return Notice.Doubt(
                    NoticeCode.WeakTest,
                    $"{test.Name} is held to be better than chance, which the data do not show: give it priors, or leave it out",
                    ("test", test.Name)
                );
            }
        }
    }

    /// <param name="population">The population.</param>
    /// <param name="number">Its variable, or -1 if it has no results.</param>
    /// <param name="notices">The fit's.</param>
    private MultitestRow RowOf(Population population, int number, NoticeList notices)
    {
        if (number < 0)
        {
            return new()
            {
                Population = population.Name,
                Estimate = Estimate.Unscored(Method.Bayes, [Notice.NoneTested()]),
            };
        }

        PosteriorSummary posterior = _variables[number];
        Notice? conflict = _problem.Options.Shared is { } shared
            ? PriorConflict.Of("mean", shared.Mu, _variables[_layout.Mu])
            : PriorConflict.Of("prevalence", _problem.Options.Prior, posterior);
        Notice? pulled = conflict is null ? null : PosteriorResult.OverruledByPrior;
        return new()
        {
            Population = population.Name,
            Tested = population.Tested,
            Patterns = _patterns.ByPopulation[number],
            Estimate = Estimate.OfPosterior(posterior, notices.With(pulled, PosteriorResult.ImpreciseLimit(posterior))),
        };
    }
}
