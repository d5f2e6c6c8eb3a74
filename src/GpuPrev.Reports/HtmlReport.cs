namespace GpuPrev.Reports;

/// <summary>A report that is one web page, which needs no network. Give it to a job as its report.</summary>
/// <param name="path">The page's file.</param>
public sealed class HtmlReport(string path) : Report(path)
{
    private protected override string Render(Findings findings, Provenance provenance) =>
        findings switch
        {
            EstimateFindings estimates => EstimateReport.Render(estimates, provenance),
            HierarchyFindings hierarchies => HierarchyReport.Render(hierarchies, provenance),
            DomainFindings domains => DesignReport.Render(domains, provenance),
            ComparisonFindings comparisons => ComparisonReport.Render(comparisons, provenance),
            RegressionFindings regression => RegressionReport.Render(regression, provenance),
            MultitestFindings tests => MultitestReport.Render(tests, provenance),
            StudyFindings study => StudyReport.Render(study, provenance),
            TapFindings ratios => TapReport.Render(ratios, provenance),
            PriorFindings priors => PriorReport.Render(priors, provenance),
            _ => throw new System.Diagnostics.UnreachableException($"{findings.GetType().Name} has no page"),
        };
}
