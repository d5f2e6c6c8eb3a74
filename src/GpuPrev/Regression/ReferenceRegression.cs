using GpuPrev.Backends;
using GpuPrev.Posterior;
using GpuPrev.Reference;

namespace GpuPrev.Regression;

/// <summary>Fits a regression by the scalar reference.</summary>
internal static class ReferenceRegression
{
    public static RegressionFit Fit(RegressionProblem problem, Action<long>? progress, CancellationToken cancellation)
    {
        RegressionOptions options = problem.Options;
        MultilevelModel model = ModelOf(problem);
        var random = new Random(options.Seed.GetHashCode());
        MultilevelWalk[] walks =
        [
            .. Enumerable.Range(0, Draws.UsualChains).Select(_ => new MultilevelWalk(model, random)),
        ];
        var fitter = new RegressionFitter(problem, _ => DrawSummaries.ByReference(options), threads: 1);
        using var idle = new CpuExecutor(CpuExecutor.WidestBits);
        (RegressionSummaries, Mixing) Summarise(Draws draws)
        {
            double[][] states = [.. Enumerable.Range(0, draws.Count).Select(draws.At)];
            double[] SeriesOf(OutputRow row)
            {
                ((int, double)[], double)[] cells = Array.ConvertAll(row.Cells, cell =>
                    (TermsOf(cell.Entries), cell.Weight)
                );
                return Array.ConvertAll(states, state => model.Prevalence(cells, state));
            }

            return fitter.Summarise(idle, draws, [Array.ConvertAll(problem.Rows, SeriesOf)]);
        }

        Func<int, double[]> Chain(MultilevelWalk walk) => sweeps => walk.Next(sweeps, cancellation);

        var chains = new ReferenceChains<RegressionSummaries>(
            Array.ConvertAll(walks, Chain),
            options,
            Summarise,
            progress
        );
        return fitter.Finish(SamplingLoop.UntilPrecise(chains), cancellation);
    }

    private static MultilevelModel ModelOf(RegressionProblem problem) =>
        new(
            [
                .. problem.Cells.Select(cell => new MultilevelCell(
                    cell.Positive,
                    cell.Tested,
                    cell.PoolSize,
                    TermsOf(cell.Entries)
                )),
            ],
            Array.ConvertAll(problem.RandomTerms, TermOf),
            problem.Effects,
            [
                .. problem.SlopeTerms.Select(term => new MultilevelSlopes(
                    term.First,
                    term.Sampled,
                    term.Scale,
                    term.Middle
                )),
            ],
            problem.Options.InterceptScale,
            problem.Sensitivity.ToReference(),
            problem.Specificity.ToReference()
        );

    private static MultilevelTerm TermOf(RandomTerm term) =>
        new(term.First, term.Labels.Length, term.PriorScale)
        {
            Times = (term as WalkTerm)?.Timeline.Steps,
            Map = term is SpatialTerm { Map: var map }
                ? new(map.Nodes, map.Edges.Select(edge => (edge.One, edge.Other)))
                : null,
            IsAveraged = term.IsAveraged,
        };

    private static (int Effect, double Value)[] TermsOf(Entry[] entries) =>
        Array.ConvertAll(entries, entry => (entry.Effect, entry.Value));
}
