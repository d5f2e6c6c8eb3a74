using GpuPrev.Backends;
using GpuPrev.Posterior;
using GpuPrev.Reference;

namespace GpuPrev.Regression;

/// <summary>Fits a regression by the scalar reference.</summary>
internal static class ReferenceRegression
{
    private const int Chains = 8;
    private const int MostThinning = 256;

    public static RegressionFit Fit(RegressionProblem problem, CancellationToken cancellation)
    {
        RegressionOptions options = problem.Options;
        var model = new MultilevelModel(
            [.. problem.Cells.Select(cell => new MultilevelCell(cell.Positive, cell.Tested, TermsOf(cell.Entries)))],
            [
                .. problem.RandomPredictors.Select(each => new MultilevelTerm(
                    each.First,
                    each.Labels.Length,
                    problem.ScaleOf(each),
                    each.Timeline?.Steps
                )),
            ],
            problem.Effects,
            (options.InterceptScale, options.SlopeScale),
            problem.Sensitivity.ToReference(),
            problem.Specificity.ToReference()
        );
        var random = new Random(options.Seed.GetHashCode());
        MultilevelWalk[] walks = [.. Enumerable.Range(0, Chains).Select(_ => new MultilevelWalk(model, random))];
        int steps = 32 * Math.Max((int)Math.Ceiling(2.5 * options.EffectiveDraws / Chains / 32), 8);

        // The draws are independent of the kernels; only their summaries' arithmetic is shared.
        using var host = new CpuWorkbench(CpuWorkbench.WidestBits);
        var fitter = new RegressionFitter(host, problem);
        for (int thinning = 4; ; thinning *= 2)
        {
            double[][] states =
            [
                .. walks.SelectMany(walk => Enumerable.Range(0, steps).Select(_ => walk.Next(thinning, cancellation))),
            ];
            var draws = new Draws(problem.Names, Chains, steps);
            foreach ((int place, double[] state) in states.Index())
            {
                draws.Set(place, state);
            }

            double[] SeriesOf(OutputRow row)
            {
                ((int, double)[], double)[] cells = Array.ConvertAll(row.Cells, cell =>
                    (TermsOf(cell.Entries), cell.Weight)
                );
                return Array.ConvertAll(states, state => MultilevelModel.Prevalence(cells, state));
            }

            RegressionSummaries summaries = fitter.Summarise(draws, [Array.ConvertAll(problem.Rows, SeriesOf)]);
            bool hasMixed =
                summaries.Mixing is { AreMixed: true } mixing && mixing.FewestEffective >= states.Length / 2.5;
            if (hasMixed || thinning == MostThinning)
            {
                return fitter.Finish(new(summaries, summaries.Mixing, hasMixed, Divergences: 0));
            }
        }
    }

    private static (int Effect, double Value)[] TermsOf(Entry[] entries) =>
        Array.ConvertAll(entries, entry => (entry.Effect, entry.Value));
}
