namespace GpuPrev.Reports;

/// <summary>A report that is one web page, which needs no network. Give it to a job as its report.</summary>
/// <param name="path">The page's file.</param>
public sealed class HtmlReport(string path) : Report(path)
{
    private MapSection? _map;

    /// <summary>A map to draw the rows' prevalences on.</summary>
    public AreaMap? Map { get; init; }

    internal override string? Input => Map?.Path;

    internal override void Prepare(Terminal terminal) =>
        _map = Map is null ? null : new(Areas.Read(Map, terminal), Map.Key, terminal);

    private protected override string Render(Findings findings, Provenance provenance) =>
        findings switch
        {
            EstimateFindings estimates => EstimateReport.Render(estimates, _map, provenance),
            HierarchyFindings hierarchies => HierarchyReport.Render(hierarchies, _map, provenance),
            DomainFindings domains => DesignReport.Render(domains, _map, provenance),
            RegressionFindings regression => RegressionReport.Render(regression, _map, provenance),
            MultitestFindings tests => MultitestReport.Render(tests, _map, provenance),
            _ => RenderWithoutMap(findings, provenance),
        };

    private string RenderWithoutMap(Findings findings, Provenance provenance)
    {
        if (Map is not null)
        {
            provenance.Terminal.Tell(NoticeCode.MapMismatch, "no map is drawn: this report has no areas' prevalences");
        }

        return findings switch
        {
            ComparisonFindings comparisons => ComparisonReport.Render(comparisons, provenance),
            StudyFindings study => StudyReport.Render(study, provenance),
            TapFindings ratios => TapReport.Render(ratios, provenance),
            PriorFindings priors => PriorReport.Render(priors, provenance),
            _ => throw new System.Diagnostics.UnreachableException($"{findings.GetType().Name} has no page"),
        };
    }
}
