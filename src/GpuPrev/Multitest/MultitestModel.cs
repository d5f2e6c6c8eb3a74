using GpuPrev.Backends;
using GpuPrev.Kernels.Multitest;
using GpuPrev.Kernels.Posterior;
using GpuPrev.Posterior;
using static GpuPrev.Kernels.Multitest.MultitestLayout;

namespace GpuPrev.Multitest;

/// <summary>Packs a problem for <see cref="MultitestDensity"/>, and gives its chains their starts.</summary>
internal sealed class MultitestModel(MultitestProblem problem)
{
    private readonly MultitestLayout _layout = problem.Layout;

    private int _starts;

    public PlainModel<MultitestDensity> Build() =>
        new()
        {
            Density = new(_layout),
            Precision = NeedsDouble() ? Precision.Double : Precision.Single,
            Dimensions = _layout.Variables,
            Separate = _layout.Populations,
            Figures = _layout.Variables,
            ScratchLength = _layout.ScratchLength,
            Work = (10L * _layout.Cells) + (4L * _layout.Patterns * _layout.Tests) + (60L * _layout.Variables),
            Reals = Reals(),
            Integers = Integers(),
            DrawStart = Start,
        };

    private static void Pack(Proportion prior, Span<double> factor) =>
        PosteriorRecords.PackFactor(factor, prior.A, prior.B, prior.Low, prior.High - prior.Low, 1 - prior.High);

    /// <summary>The subjects with more positive results than negative ones, and half of those with as many.</summary>
    private static double RoughlyDiseased(Population population) =>
        population.Counts.Sum(each =>
            each.Value * (1 + Math.Sign((2 * int.PopCount(each.Key.Positive)) - int.PopCount(each.Key.Done))) / 2.0
        );

    /// <summary>
    /// A spike's tail reaches odds that single precision cannot hold, and a shared Beta may become one.
    /// </summary>
    private bool NeedsDouble()
    {
        Proportion[] priors = [problem.Options.Prior, .. problem.Accuracies.Select(each => each.Prior)];
        return _layout.SharesPrior
            || problem.Subjects + priors.Sum(prior => prior.A + prior.B) > PosteriorBatch.MostCountsInSingle
            || Array.Exists(priors, prior => Math.Min(prior.A, prior.B) < 0.5);
    }

    private double[] Reals()
    {
        double[] reals = new double[_layout.RealLength];
        Pack(problem.Options.Shared?.Mu ?? problem.Options.Prior, reals.AsSpan(PrevalencePrior));
        foreach ((int number, DiagnosticTest test) in problem.Tests.Index())
        {
            Proportion se = test.Sensitivity;
            Pack(se, reals.AsSpan(TestPrior(number, Diseased)));
            Pack(test.Specificity, reals.AsSpan(TestPrior(number, Healthy)));
            reals[TestPrior(number, Diseased) + FactorField.Count] = se.IsExact
                ? 0
                : Math.Max((1 - test.Specificity.High - se.Low) / (se.High - se.Low), 0);
        }

        problem
            .Sampled.SelectMany(population => population.Counts.Values, (_, count) => (double)count)
            .ToArray()
            .CopyTo(reals, _layout.Counts);
        if (problem.Options.Shared is { Psi: var psi })
        {
            reals[_layout.PsiShape] = psi.IsAutomatic ? 0 : psi.Shape;
            reals[_layout.PsiRate] = psi.Rate;
            reals[_layout.LogMeanSize] = Math.Log(problem.MeanSize);
            foreach ((int number, Population population) in problem.Sampled.Index())
            {
                double diseased = RoughlyDiseased(population);
                reals[_layout.RoughSubjects(number, Diseased)] = diseased;
                reals[_layout.RoughSubjects(number, Healthy)] = population.Tested - diseased;
            }
        }

        return reals;
    }

    private int[] Integers()
    {
        List<int> firstCells = [0];
        Array.ForEach(problem.Sampled, population => firstCells.Add(firstCells[^1] + population.Counts.Count));
        return
        [
            .. new int[PairTests(0)],
            .. problem.Pairs.SelectMany(pair => (int[])[pair.First, pair.Second]),
            .. problem.Patterns.SelectMany(SlotsOf),
            .. firstCells,
            .. problem.Sampled.SelectMany(
                population => population.Counts.Keys,
                (_, pattern) => Array.IndexOf(problem.Patterns, pattern)
            ),
        ];
    }

    /// <summary>A pair that has only one result needs only that test's own chance.</summary>
    private int[] SlotsOf(Pattern pattern)
    {
        int[] slots =
        [
            .. pattern
                .ToResults(_layout.Tests)
                .Select((result, test) => result is null ? NotDone : TestSlot(test) + (result.Value ? 0 : 1)),
        ];
        foreach ((int pair, (int first, int second)) in problem.Pairs.Index())
        {
            if (pattern[first] is { } one && pattern[second] is { } other)
            {
                slots[first] = _layout.PairSlot(pair) + (one ? 0 : 2) + (other ? 0 : 1);
                slots[second] = NotDone;
            }
        }

        return slots;
    }

    /// <summary>
    /// Half of the starts believe all the tests. Each of the rest believes only one, since tests that disagree give a
    /// mode each. A believed test is a good one, unless its priors say otherwise, and gives each population's
    /// prevalence.
    /// </summary>
    private double[] Start(KeyedRandom random)
    {
        int believed = _starts % 2 == 0 ? (1 << _layout.Tests) - 1 : 1 << (_starts / 2 % _layout.Tests);
        _starts++;

        double Around(double hits, double misses) =>
            Math.Log(hits / misses) + (Math.Min(Math.Sqrt((1 / hits) + (1 / misses)), 0.5) * random.Normal());

        double OfPopulation(Population population)
        {
            double positives = population.Counts.Sum(each =>
                (double)each.Value * int.PopCount(each.Key.Positive & believed)
            );
            double results = population.Counts.Sum(each => (double)each.Value * int.PopCount(each.Key.Done & believed));
            return Around(positives + problem.Options.Prior.A, results - positives + problem.Options.Prior.B);
        }

        double OfAccuracy(TestFigure figure, int place) =>
            (believed >> (place / Classes) & 1) != 0
                ? Around(figure.Prior.A + 5, figure.Prior.B + 0.5)
                : Around(figure.Prior.A, figure.Prior.B + 1);

        double[] OfShared()
        {
            double mean = problem.Sampled.Average(population =>
                (RoughlyDiseased(population) + 0.1) / (population.Tested + 0.2)
            );
            return [Math.Log(mean / (1 - mean)) + (0.2 * random.Normal()), Around(2, mean * (1 - mean))];
        }

        return
        [
            .. problem.Sampled.Select(population =>
                _layout.SharesPrior ? 0.5 * random.Normal() : OfPopulation(population)
            ),
            .. problem.Accuracies.Select(OfAccuracy),
            .. Enumerable.Range(0, Classes * _layout.Pairs).Select(_ => Around(1, 2)),
            .. _layout.SharesPrior ? OfShared() : [],
        ];
    }
}
