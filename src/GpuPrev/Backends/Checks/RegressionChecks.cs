namespace GpuPrev.Backends;

/// <summary>Runs each term and likelihood of the regression against the reference.</summary>
internal static class RegressionChecks
{
    public static IEnumerable<Finding> Run(RunOptions run, CancellationToken cancellation)
    {
        // Small cells sample in single precision, and large ones in double.
        (long Tested, Proportion Sensitivity, Proportion Specificity)[] sizes =
        [
            (80, Proportion.FromCounts(103, 122), Proportion.FromCounts(395, 401)),
            (10_000, RegressionWorkload.Sensitivity, RegressionWorkload.Specificity),
        ];

        Finding Check(string name, RegressionOptions model, CensusCell[]? census = null, bool arePools = false)
        {
            // Averaging over a census's missing column widens the rows, so the large cells do without, and show a small error.
            IEnumerable<Estimate> Fit(RegressionOptions options) =>
                from size in sizes
                let cells = RegressionWorkload.Cells(size.Tested, run.Seed, arePools)
                let ownCensus = size == sizes[0] ? census : null
                from row in Prevalence
                    .Regress(cells, size.Sensitivity, size.Specificity, options, ownCensus, cancellation)
                    .Rows
                select row.Estimate;

            RegressionOptions checkedOptions = model.RunningAs(run) with { EffectiveDraws = 500 };
            return Finding.Compare(
                name,
                Fit(checkedOptions),
                Fit(checkedOptions with { Backend = Backend.Reference, Devices = null })
            );
        }

        yield return Check("regress", RegressionWorkload.Options);
        yield return Check("regress-spatial", RegressionWorkload.MapOptions, RegressionWorkload.MapCensus);
        yield return Check("regress-pools", RegressionWorkload.TrendOptions, arePools: true);
    }
}
