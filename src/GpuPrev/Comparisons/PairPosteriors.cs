using GpuPrev.Backends;
using GpuPrev.Kernels.Comparisons;
using GpuPrev.Posterior;

namespace GpuPrev.Comparisons;

/// <summary>Turns draws of two prevalences into their difference and their ratio.</summary>
internal static class PairPosteriors
{
    /// <summary>Of the draws, in the order of <see cref="PairLayout"/>'s variables.</summary>
    public static readonly string[] Names = ["sp", "se", "reference", "prevalence"];

    // Summaries are made of numbers above zero, so these are added first.
    private const double DifferenceOffset = 2;
    private const double LogRatioOffset = 1000;

    public static double RaisedDifference(double reference, double other) => other - reference + DifferenceOffset;

    public static double RaisedLogRatio(double reference, double other) => Math.Log(other / reference) + LogRatioOffset;

    /// <summary>The raised difference that answers to the threshold.</summary>
    public static double? RaisedThreshold(CompareOptions options) => options.Threshold + DifferenceOffset;

    /// <param name="workbench">Where to do it.</param>
    /// <param name="draws">The chains.</param>
    /// <param name="options">What is wanted.</param>
    /// <param name="longestTime">The longest autocorrelation time at which the chains count as measured.</param>
    /// <param name="shortfall">
    /// How many times further apart the draws should have been. At most 1 if they suffice.
    /// </param>
    public static PairResult Summarise(
        Workbench workbench,
        Draws draws,
        CompareOptions options,
        double longestTime,
        out double shortfall
    )
    {
        ReadOnlySpan<double> reference = draws.All(PairLayout.Reference);
        ReadOnlySpan<double> other = draws.All(PairLayout.Other);
        double[] differences = new double[reference.Length];
        double[] logRatios = new double[reference.Length];
        double greater = 0;
        for (int draw = 0; draw < reference.Length; draw++)
        {
            differences[draw] = RaisedDifference(reference[draw], other[draw]);
            logRatios[draw] = RaisedLogRatio(reference[draw], other[draw]);
            greater += other[draw] > reference[draw] ? 1 : 0;
        }

        var series = new SeriesBatch(workbench, options.Level, options.Interval, RaisedThreshold(options))
        {
            Chains = draws.ComparedChains,
        };
        PosteriorSummary[] summaries = series.Summarise([differences, logRatios]);
        bool areMixed = Array.TrueForAll(summaries, summary => summary.RHat < PosteriorSummary.HighestRHat);
        double time = differences.Length / summaries.Min(summary => summary.LeastEffectiveDraws);
        shortfall = Math.Max(time / longestTime, areMixed ? 0 : 2);
        PairResult result = ResultOf(
            summaries[0],
            summaries[1],
            greater / differences.Length,
            hasConverged: shortfall <= 1
        );
        return options.KeepsDraws
            ? new(result.Difference with { Draws = draws }, result.Ratio with { Draws = draws })
            : result;
    }

    /// <summary>From the summaries of the raised series.</summary>
    public static PairResult ResultOf(
        PosteriorSummary difference,
        PosteriorSummary logRatio,
        double greater,
        bool hasConverged
    )
    {
        PosteriorSummary Moved(PosteriorSummary summary, Func<double, double> move) =>
            summary.Moved(move) with
            {
                Converged = hasConverged,
            };
        Comparison From(double value, PosteriorSummary posterior) =>
            new()
            {
                Value = value,
                Lower = posterior.Lower,
                Upper = posterior.Upper,
                ProbabilityGreater = greater,
                Posterior = posterior,
            };

        difference = Moved(difference, raised => raised - DifferenceOffset);
        PosteriorSummary ratio = Moved(logRatio, raised => Math.Exp(raised - LogRatioOffset)) with
        {
            // Under flat priors a ratio's mean is infinite.
            Mean = double.NaN,
            StandardDeviation = double.NaN,
            ProbabilityAbove = double.NaN,
        };
        return new(From(difference.Mean, difference), From(ratio.Median, ratio));
    }
}
