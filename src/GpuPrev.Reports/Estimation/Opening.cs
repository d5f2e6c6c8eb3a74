namespace GpuPrev.Reports;

/// <summary>The sentences with which a page begins: what was found, and what was assumed.</summary>
internal static class Opening
{
    /// <param name="rows">One method's results.</param>
    /// <param name="level">Their intervals'.</param>
    public static string Finding(IEnumerable<ShownRow> rows, double level)
    {
        string Figures(Estimate result) =>
            $"{Page.Percent(result.Value)} ({Page.Level(level)} interval {Page.Percent(result.Lower)} to {Page.Percent(result.Upper)})";
        return rows.Where(row => row.IsScored).OrderBy(row => row.Result.Value).ToArray() switch
        {
            [] => "No prevalence could be estimated.",
            [var only] => $"The true prevalence is estimated at {Figures(only.Result)}.",
            [var lowest, .., var highest] =>
                $"The true prevalence is estimated to range from {Figures(lowest.Result)} for {lowest.Name}, to {Figures(highest.Result)} for {highest.Name}.",
        };
    }

    public static string Test(Proportion sensitivity, Proportion specificity) =>
        $"The test was taken to have a sensitivity of {sensitivity} and a specificity of {specificity}.";
}
