namespace GpuPrev;

/// <summary>A posterior distribution, and how well the chains measured it.</summary>
public sealed record PosteriorSummary
{
    internal PosteriorSummary() { }

    /// <summary>The mean.</summary>
    public double Mean { get; internal init; }

    /// <summary>The standard deviation.</summary>
    public double StandardDeviation { get; internal init; }

    /// <summary>The median.</summary>
    public double Median { get; internal init; }

    /// <summary>The credible interval's lower limit.</summary>
    public double Lower { get; internal init; }

    /// <summary>The credible interval's upper limit.</summary>
    public double Upper { get; internal init; }

    /// <summary>The probability of exactly zero: freedom from disease.</summary>
    public double ProbabilityZero { get; internal init; }

    /// <summary>The probability of exceeding the threshold, or NaN when none was given.</summary>
    public double ProbabilityAbove { get; internal init; }

    /// <summary>
    /// The agreement between the chains' halves, in place and in spread; below 1.01 when converged. NaN where no chain
    /// was run.
    /// </summary>
    public double RHat { get; internal init; }

    /// <summary>How many independent draws would give the mean as precisely. NaN where no chain was run.</summary>
    public double EffectiveDraws { get; internal init; }

    /// <summary>The effective draws of the ranks (Vehtari and others, 2021). NaN where no draws are kept.</summary>
    public double BulkEffectiveDraws { get; internal init; } = double.NaN;

    /// <summary>The lesser of those of the 5% and the 95% quantile. NaN where no draws are kept.</summary>
    public double TailEffectiveDraws { get; internal init; } = double.NaN;

    /// <summary>The Monte Carlo standard error of the mean.</summary>
    public double MonteCarloError => double.IsNaN(EffectiveDraws) ? 0 : StandardDeviation / Math.Sqrt(EffectiveDraws);

    /// <summary>Chains whose R-hat is below this agree.</summary>
    internal static double HighestRHat => Kernels.Numerics.Diagnostics.HighestRHat;

    /// <summary>
    /// What a sampler holds to the wanted effective draws. The tails need a quarter of them, which is 500 by default.
    /// </summary>
    internal double LeastEffectiveDraws =>
        Math.Min(Math.Min(EffectiveDraws, BulkEffectiveDraws), 4 * TailEffectiveDraws);

    internal bool Converged { get; init; } = true;

    /// <summary>Whether the interval is the shortest, whose ends are less sharply fixed than quantiles are.</summary>
    internal bool IsShortest { get; init; }

    /// <summary>Whether it is by the kernels' quadrature.</summary>
    internal bool IsIntegrated { get; init; }

    /// <summary>The Monte Carlo error of the less certain limit, as a share of the interval's width.</summary>
    internal double LimitError { get; init; }

    /// <summary>
    /// Whether that error is over 5%, and several times what these draws would give for a normal posterior, which is
    /// 0.7 / √draws.
    /// </summary>
    internal bool HasUncertainLimit => LimitError > Math.Max(0.05, 5 / Math.Sqrt(EffectiveDraws));

    /// <summary>For box plots; only a hierarchy has them.</summary>
    internal (double Lower, double Upper) Quartiles { get; init; }

    /// <summary>With its mean, median and limits taken through a rising function.</summary>
    internal PosteriorSummary Moved(Func<double, double> move) =>
        this with
        {
            Mean = move(Mean),
            Median = move(Median),
            Lower = move(Lower),
            Upper = move(Upper),
        };

    internal PosteriorSummary WithDiagnosticsOf(PosteriorSummary other) =>
        this with
        {
            RHat = other.RHat,
            EffectiveDraws = other.EffectiveDraws,
            BulkEffectiveDraws = other.BulkEffectiveDraws,
            TailEffectiveDraws = other.TailEffectiveDraws,
        };

    internal static PosteriorSummary Constant(double value, double? threshold) =>
        new()
        {
            Mean = value,
            Median = value,
            Lower = value,
            Upper = value,
            ProbabilityZero = value == 0 ? 1 : 0,
            ProbabilityAbove = threshold switch
            {
                null => double.NaN,
                _ when value > threshold => 1,
                _ => 0,
            },
            RHat = double.NaN,
            EffectiveDraws = double.NaN,
        };
}
