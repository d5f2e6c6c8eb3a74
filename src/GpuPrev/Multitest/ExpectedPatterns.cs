using static GpuPrev.Kernels.Multitest.MultitestLayout;

namespace GpuPrev.Multitest;

/// <summary>
/// How many subjects a fit expects with each pattern. A test may have been done or not because of another's result, as
/// when only positives are confirmed. So the tests are taken in turn, the most used first: the share that got the next
/// one is taken as it was among those with the same results so far, and only its result is predicted.
/// </summary>
internal sealed class ExpectedPatterns
{
    private readonly MultitestProblem _problem;
    private readonly double[][] _draws;
    private readonly int[] _order;

    /// <summary>At each draw, the chances among the diseased and among the healthy.</summary>
    private readonly Dictionary<Pattern, (double Diseased, double Healthy)[]> _chances = [];

    /// <param name="problem">The problem.</param>
    /// <param name="draws">Some values of all the variables, over which to average.</param>
    public ExpectedPatterns(MultitestProblem problem, double[][] draws)
    {
        _problem = problem;
        _draws = draws;
        long Uses(int test) =>
            problem
                .Sampled.SelectMany(population => population.Counts)
                .Where(each => each.Key[test] is not null)
                .Sum(each => each.Value);
        _order = [.. Enumerable.Range(0, problem.Tests.Count).OrderByDescending(Uses)];
    }

    public SortedDictionary<Pattern, double> Of(int population)
    {
        var expected = new SortedDictionary<Pattern, double>(MultitestProblem.Order);
        KeyValuePair<Pattern, long>[] all = [.. _problem.Sampled[population].Counts];

        // With nobody who had the same results so far, the nearest who had some of them stand in.
        void Branch(int depth, Pattern sofar, double subjects, KeyValuePair<Pattern, long>[] alike)
        {
            if (depth == _order.Length)
            {
                expected[sofar] = subjects * MeanChance(sofar, population);
                return;
            }

            int test = _order[depth];
            double done =
                (double)alike.Where(each => each.Key[test] is not null).Sum(each => each.Value)
                / alike.Sum(each => each.Value);
            foreach (bool? result in (bool?[])[true, false, null])
            {
                double share = result is null ? 1 - done : done;
                KeyValuePair<Pattern, long>[] same = Array.FindAll(alike, each => each.Key[test] == result);
                if (share > 0)
                {
                    Branch(
                        depth + 1,
                        sofar.With(test, result),
                        subjects * share,
                        same.Length > 0 ? same : Array.FindAll(alike, each => each.Key[test] is not null)
                    );
                }
            }
        }

        Branch(0, default, _problem.Sampled[population].Tested, all);
        return expected;
    }

    private double MeanChance(Pattern pattern, int population)
    {
        if (!_chances.TryGetValue(pattern, out (double Diseased, double Healthy)[]? chances))
        {
            chances = Array.ConvertAll(_draws, draw =>
                (_problem.Chance(pattern, Diseased, draw), _problem.Chance(pattern, Healthy, draw))
            );
            _chances[pattern] = chances;
        }

        double sum = 0;
        for (int draw = 0; draw < _draws.Length; draw++)
        {
            sum += double.Lerp(chances[draw].Healthy, chances[draw].Diseased, _draws[draw][population]);
        }

        return sum / _draws.Length;
    }
}
