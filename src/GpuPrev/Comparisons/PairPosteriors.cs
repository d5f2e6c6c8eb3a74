using GpuPrev.Backends;
using GpuPrev.Kernels.Comparisons;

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

    public static Sampled<PairResult> Summarise(
        Executor executor,
        Draws draws,
        CompareOptions options,
        double wantedDraws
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

        IDrawSummaries series = DrawSummaries.ByKernel(executor, options)(
            draws.ComparedChains,
            RaisedThreshold(options)
        );
        PosteriorSummary[] summaries = series.Summarise([differences, logRatios]);
        var mixing = Mixing.Of(summaries);
        PairResult result = ResultOf(
            summaries[0],
            summaries[1],
            greater / differences.Length,
            mixing.Reaches(wantedDraws)
        );
        result = options.KeepsDraws
            ? new(result.Difference with { Draws = draws }, result.Ratio with { Draws = draws })
            : result;
        return new(result, mixing, wantedDraws);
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
