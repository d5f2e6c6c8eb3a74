using OxyPlot;
using OxyPlot.Axes;

namespace GpuPrev.Reports;

/// <summary>One quantity's posterior and its chains' diagnostics.</summary>
internal sealed class ChainFigures
{
    private const int ShownChains = 4;
    private const int ShownSteps = 300;
    private const int Lags = 20;

    private readonly double[] _all;
    private readonly double[][] _chains;
    private readonly string _name;
    private readonly bool _isShare;
    private readonly int _chainCount;

    public ChainFigures(Draws draws, int quantity, string name, bool isShare = true)
    {
        _all = draws.All(quantity).ToArray();
        _name = name;
        _isShare = isShare;
        _chainCount = draws.Chains;
        _chains =
        [
            .. Enumerable
                .Range(0, Math.Min(ShownChains, draws.Chains))
                .Select(chain => draws.Chain(quantity, chain).ToArray()),
        ];
        Range = Span(_all);
    }

    public (double From, double To) Range { get; }

    /// <summary>Nearly all of the draws, but for those of exactly zero.</summary>
    public static (double From, double To) Span(double[] draws)
    {
        double[] sorted = [.. draws.Where(draw => draw != 0).DefaultIfEmpty().Order()];
        return (sorted[sorted.Length / 2000], sorted[^((sorted.Length / 2000) + 1)] + 1e-12);
    }

    public (double X, double Y)[] Density => Curves.Smoothed(_all, Range);

    /// <summary>
    /// A section on the chains, by the quantity that mixed worst. A card's chains are too short to draw.
    /// </summary>
    public static void AddWorst(Page page, ModelFit fit, IEnumerable<KeyValuePair<string, PosteriorSummary>> quantities)
    {
        (string name, PosteriorSummary summary) = quantities
            .Where(each => each.Value.StandardDeviation > 0)
            .MinBy(each => each.Value.EffectiveDraws);
        bool converged = fit.Notices.Status != Status.NotConverged;
        Draws draws = fit.Draws!;
        page.Heading("The computation");
        page.Paragraph(
            $"{Verdict(summary, converged)} That is for {name}, which mixed the least well.",
            isCaution: !converged
        );
        if (draws.Steps > Lags)
        {
            new ChainFigures(draws, draws.Names.ToList().IndexOf(name), Charts.Clean(name), isShare: false).AddFolded(
                page,
                converged
            );
        }
    }

    public static string Verdict(PosteriorSummary summary, bool converged) =>
        converged
            ? Text.Of($"The chains agree (R-hat {summary.RHat:0.000}, ")
                + Text.Of($"below {PosteriorSummary.HighestRHat}) and are worth {summary.EffectiveDraws:N0} ")
                + "independent draws. Another seed would move the mean by about "
                + Text.Of($"{100 / Math.Sqrt(summary.EffectiveDraws):0.#}% of a standard deviation.")
            : Text.Of($"The chains did not converge (R-hat {summary.RHat:0.000}, ")
                + Text.Of($"{summary.EffectiveDraws:N0} effective draws). Do not rely on these numbers.");

    public PlotModel Update(Func<double, double> prior) => Curves.Update(ValueAxis(), prior, Density, likelihood: []);

    /// <summary>The chains' plots are of interest only when something is wrong.</summary>
    public void AddFolded(Page page, bool converged) =>
        page.Fold("Plots of the chains", isOpen: !converged, () => page.Figures(Diagnose(), 230));

    private IEnumerable<(PlotModel Chart, string Caption)> Diagnose()
    {
        PlotModel densities = ForEachChain(ValueAxis(), Charts.Number("Density"), chain =>
            Curves.Smoothed(chain, Range).Select(point => (point.X, point.Y))
        );
        PlotModel traces = ForEachChain(Charts.Number("Step"), ValueAxis(), Trace, thickness: 0.7);
        PlotModel means = ForEachChain(Charts.Number("Step"), ValueAxis(), RunningMean);
        PlotModel correlations = ForEachChain(Charts.Number("Lag"), Charts.Number("Autocorrelation"), Autocorrelations);
        return
        [
            (densities, $"Densities of {_chains.Length} of {_chainCount} chains: they should nearly coincide."),
            (traces, "Traces: they should cross often, with no drift and no long flat stretch."),
            (means, "Running means: they should settle on one value."),
            (correlations, "Autocorrelation: it should fall to zero within a few steps."),
        ];
    }

    private static IEnumerable<(double, double)> Trace(double[] chain) =>
        chain.Take(ShownSteps).Select((draw, step) => (step + 1.0, draw));

    private static IEnumerable<(double, double)> RunningMean(double[] chain)
    {
        const int FirstShown = 4;
        int stride = (chain.Length / ShownSteps) + 1;
        double sum = 0;
        for (int step = 0; step < chain.Length; step++)
        {
            sum += chain[step];
            if (step >= FirstShown && step % stride == 0)
            {
                yield return (step + 1.0, sum / (step + 1));
            }
        }
    }

    private IEnumerable<(double, double)> Autocorrelations(double[] chain)
    {
        double mean = _all.Average();
        double variance = _all.Average(draw => (draw - mean) * (draw - mean));
        double Covariance(int lag) =>
            chain.Zip(chain.Skip(lag)).Sum(pair => (pair.First - mean) * (pair.Second - mean)) / chain.Length;
        return Enumerable.Range(0, Lags + 1).Select(lag => ((double)lag, Covariance(lag) / variance));
    }

    private PlotModel ForEachChain(
        Axis across,
        Axis up,
        Func<double[], IEnumerable<(double, double)>> points,
        double thickness = 1.3
    ) =>
        _chains.Aggregate(Charts.Create(across, up), (chart, chain) => chart.Line(points(chain), thickness: thickness));

    private Axis ValueAxis() => _isShare ? Charts.Share(_name) : Charts.Number(_name);
}
