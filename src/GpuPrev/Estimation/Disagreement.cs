namespace GpuPrev.Estimation;

/// <summary>
/// How far a result is from a trusted one, as a share of what is allowed. More than 1, or NaN, is a failure.
/// </summary>
internal static class Disagreement
{
    /// <summary>The Monte Carlo standard errors that are allowed.</summary>
    public const double StandardErrors = 5;

    /// <summary>The error that quadrature may leave in a melded limit, as a share of the interval's width.</summary>
    private const double MeldedTolerance = 1e-4;

    /// <summary>
    /// The error that quadrature may leave in a posterior's mean, and in a limit, in its standard deviations.
    /// </summary>
    private const double MeanTolerance = 0.002;
    private const double LimitTolerance = 0.005;

    public static double Of(in Estimate result, in Estimate trusted)
    {
        if (StatusOfData(result) != StatusOfData(trusted))
        {
            return double.PositiveInfinity;
        }

        if (result.Posterior is { } posterior && trusted.Posterior is { } exact)
        {
            return Of(posterior, exact);
        }

        if (result.Method == Method.Melded && double.IsFinite(trusted.Value))
        {
            double error = Math.Max(Math.Abs(result.Lower - trusted.Lower), Math.Abs(result.Upper - trusted.Upper));
            return error / ((MeldedTolerance * (trusted.Upper - trusted.Lower)) + 1e-12);
        }

        return FrequentistNumbers(result).Zip(FrequentistNumbers(trusted), Relative).Aggregate(Math.Max);
    }

    /// <summary>
    /// The mean, the median and the probability of zero in their standard errors. The interval's width, and the place
    /// of each limit, in that of a 95% normal interval's width, doubled for skew.
    /// </summary>
    public static double Of(PosteriorSummary result, PosteriorSummary trusted)
    {
        static double Inverse(double draws) => double.IsNaN(draws) ? 0 : 1 / draws;
        double noise = StandardErrors * Math.Sqrt(Inverse(result.EffectiveDraws) + Inverse(trusted.EffectiveDraws));
        double integrated = result.IsIntegrated || trusted.IsIntegrated ? 1 : 0;
        double zero = trusted.ProbabilityZero;
        double width = trusted.Upper - trusted.Lower;
        double mean =
            Math.Abs(result.Mean - trusted.Mean)
            / (((noise + (integrated * MeanTolerance)) * trusted.StandardDeviation) + 1e-12);
        double reach = Math.Max(width, 4 * trusted.StandardDeviation);
        double ofQuadrature = (integrated * LimitTolerance * trusted.StandardDeviation) + 1e-12;
        double spread = Math.Abs(result.Upper - result.Lower - width) / (2 * ((noise * reach) + ofQuadrature));
        double median = Math.Abs(result.Median - trusted.Median) / ((noise * reach / 2) + ofQuadrature);
        double slide = result.IsShortest ? ShortestSlide(trusted, noise) * width : 0;
        double shift = Math.Max(Math.Abs(result.Lower - trusted.Lower), Math.Abs(result.Upper - trusted.Upper));
        double place = shift / ((2 * ((noise * reach) + ofQuadrature)) + slide);
        double atZero =
            Math.Abs(result.ProbabilityZero - zero)
            / (((noise + (integrated * MeanTolerance)) * Math.Sqrt(zero * (1 - zero))) + (noise * noise) + 1e-12);
        return ((double[])[mean, median, spread, place, atZero]).Aggregate(Math.Max);
    }

    /// <summary>
    /// How far a shortest interval may slide, as a share of its width. Its ends settle only as the cube root of the
    /// draws, and on a flat density, which is 3.3 standard deviations wide, not at all.
    /// </summary>
    private static double ShortestSlide(PosteriorSummary trusted, double noise)
    {
        const double MassOutside = 0.055;
        bool mayBeFlat =
            trusted.Upper - trusted.Lower is var width && Math.Abs((width / trusted.StandardDeviation) - 3.3) < 0.2;
        return mayBeFlat ? MassOutside : Math.Cbrt(noise * noise) / 4;
    }

    /// <summary>Only one of the two may have Monte Carlo error.</summary>
    private static Status StatusOfData(in Estimate result) =>
        NoticeList.Of([.. result.Notices.Where(notice => notice.Code != NoticeCode.ImpreciseLimit)]).Status;

    private static double[] FrequentistNumbers(in Estimate result) =>
        [result.Value, result.Lower, result.Upper, result.PValue, result.OneSidedPValue];

    /// <summary>1e-9 relative, plus 1e-13.</summary>
    private static double Relative(double value, double trusted) =>
        double.IsNaN(value) && double.IsNaN(trusted)
            ? 0
            : Math.Abs(value - trusted) / ((1e-9 * Math.Abs(trusted)) + 1e-13);
}
