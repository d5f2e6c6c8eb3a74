namespace GpuPrev.Tests.Support;

/// <summary>Checks against the tables in Data, which were computed with SciPy from the definitions.</summary>
internal static class Tabled
{
    public static List<Row> Intervals { get; } = Row.Read(Repository.Data("intervals.csv"));

    public static List<Row> Posteriors { get; } = Row.Read(Repository.Data("posteriors.csv"));

    public static void CheckIntervals(string setup, Func<Row, bool> filter = null) =>
        Faults.None(
            from method in Intervals.Where(filter ?? (_ => true)).GroupBy(row => row["method"])
            let options = new EstimateOptions { Methods = [Text.Parse<Method>(method.Key)] }.On(setup)
            from pair in method.Zip(Prevalence.EstimateAll([.. method.Select(row => row.ToSurvey())], options))
            where
                !(
                    IsClose(pair.Second.Value, pair.First.Number("estimate"))
                    && IsClose(pair.Second.Lower, pair.First.Number("lower"))
                    && IsClose(pair.Second.Upper, pair.First.Number("upper"))
                )
            select $"{pair.First}: got {pair.Second.Lower:R} {pair.Second.Upper:R}"
        );

    /// <summary>
    /// At 100,000 draws: the mean within 0.02 sd (6 standard errors), limits within 4% of the width, zero within 0.01.
    /// Scaled for fewer.
    /// </summary>
    public static void CheckPosteriors(string setup, int draws, IEnumerable<Row> rows = null, long seed = 1)
    {
        Row[] cases = [.. rows ?? Posteriors];
        var options = new EstimateOptions
        {
            Methods = [Method.Bayes],
            EffectiveDraws = draws,
            Seed = seed,
        }.On(setup);
        Survey[] surveys = [.. cases.Select(row => row.ToSurvey())];
        var shortest = Prevalence.EstimateAll(surveys, options);
        var equal = Prevalence.EstimateAll(surveys, options with { Interval = CredibleInterval.Eti });
        double scale = Math.Sqrt(100_000.0 / draws);
        Faults.None(
            cases.SelectMany(
                (row, index) =>
                {
                    PosteriorSummary posterior = equal[index].Posterior;
                    double sd = row.Number("sd");
                    double width = row.Number("eti_upper") - row.Number("eti_lower");
                    (string Name, double Value, double Expected, double Allowed)[] checks =
                    [
                        (
                            "converged",
                            equal[index].Status == Status.NotConverged || posterior.EffectiveDraws < draws ? 0 : 1,
                            1,
                            0
                        ),
                        ("mean", posterior.Mean, row.Number("mean"), 0.02 * sd),
                        ("sd", posterior.StandardDeviation, sd, 0.04 * sd),
                        ("median", posterior.Median, row.Number("median"), 0.04 * sd),
                        ("lower", posterior.Lower, row.Number("eti_lower"), 0.04 * width),
                        ("upper", posterior.Upper, row.Number("eti_upper"), 0.04 * width),
                        (
                            "hdi width",
                            shortest[index].Upper - shortest[index].Lower,
                            row.Number("hdi_upper") - row.Number("hdi_lower"),
                            0.04 * width
                        ),
                        ("zero", posterior.ProbabilityZero, row.Number("prob_zero"), 0.01),
                    ];
                    return checks
                        .Where(check => !(Math.Abs(check.Value - check.Expected) <= (check.Allowed * scale) + 1e-12))
                        .Select(check => $"{row["case"]} {surveys[index].Positive}/{surveys[index].Tested}: {check}");
                }
            )
        );
    }

    private static bool IsClose(double value, double expected) =>
        Math.Abs(value - expected) <= (1e-9 * Math.Abs(expected)) + 1e-13;
}
