using GpuPrev.Posterior;
using GpuPrev.Reference;

namespace GpuPrev.Regression;

/// <summary>Fits a regression by the scalar reference.</summary>
internal static class ReferenceRegression
{
    public static RegressionFit Fit(RegressionProblem problem, Action<long>? progress, CancellationToken cancellation)
    {
        RegressionOptions options = problem.Options;
        var model = new MultilevelModel(
            [.. problem.Cells.Select(cell => new MultilevelCell(cell.Positive, cell.Tested, TermsOf(cell.Entries)))],
            [
                .. problem.RandomTerms.Select(each => new MultilevelTerm(
                    each.First,
                    each.Labels.Length,
                    each.PriorScale,
                    each.Timeline?.Steps
                )),
            ],
            problem.Effects,
            [
                .. problem.SlopePriors.Select(each => new MultilevelSlopes(
                    each.Key.First,
                    each.Key.Sampled,
                    each.Value.Scale,
                    each.Value.Middle,
                    AreOfLabels: !each.Key.IsNumeric
                )),
            ],
            options.InterceptScale,
            problem.Sensitivity.ToReference(),
            problem.Specificity.ToReference()
        );
        var random = new Random(options.Seed.GetHashCode());
        MultilevelWalk[] walks =
        [
            .. Enumerable.Range(0, Draws.UsualChains).Select(_ => new MultilevelWalk(model, random)),
        ];

        var fitter = new RegressionFitter(problem, DrawSummaries.ByReference(options));
        (RegressionSummaries, Mixing) Summarise(Draws unnamed)
        {
            Draws draws = unnamed.Renamed(problem.Names);
            double[][] states = [.. Enumerable.Range(0, draws.Chains).SelectMany(draws.Path)];

            double[] SeriesOf(OutputRow row)
            {
                ((int, double)[], double)[] cells = Array.ConvertAll(row.Cells, cell =>
                    (TermsOf(cell.Entries), cell.Weight)
                );
                return Array.ConvertAll(states, state => MultilevelModel.Prevalence(cells, state));
            }

            RegressionSummaries summaries = fitter.Summarise(draws, [Array.ConvertAll(problem.Rows, SeriesOf)]);
            return (summaries, summaries.Mixing);
        }

        Func<int, double[]> Chain(MultilevelWalk walk) => sweeps => walk.Next(sweeps, cancellation);
        return fitter.Finish(
            SamplingLoop.UntilPrecise(
                new ReferenceChains<RegressionSummaries>(Array.ConvertAll(walks, Chain), options, Summarise, progress)
            )
        );
    }

    private static (int Effect, double Value)[] TermsOf(Entry[] entries) =>
        Array.ConvertAll(entries, entry => (entry.Effect, entry.Value));
}
