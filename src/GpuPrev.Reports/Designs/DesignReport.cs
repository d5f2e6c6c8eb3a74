using GpuPrev.Designs;

namespace GpuPrev.Reports;

/// <summary>The page for a survey with a design.</summary>
internal static class DesignReport
{
    public static string Render(DomainFindings findings, MapSection? map, Provenance provenance)
    {
        var page = new Page("True prevalence from a survey");

        var shown = new ShownRows(findings.Table.Domains.Headings);
        var scored = new ShownRows(shown.Headings);
        DomainEstimate[][] domains = [.. findings.Results.Chunk(findings.Options.ResultsPerSurvey)];
        foreach ((int number, DomainEstimate[] results) in domains.Index())
        {
            var counts = new Survey(
                results[0].Positive,
                results[0].Tested,
                findings.Table.Sensitivity,
                findings.Table.Specificity
            )
            {
                PoolSize = findings.Table.Design.PoolSize,
            };
            shown.Add(findings.Labels[number], counts, Array.ConvertAll(results, result => result.Estimate));
            scored.Add(findings.Labels[number], results[0].Scored, [results[0].Estimate]);
        }

        page.Open(Opening.Finding(shown, findings.Options.Level), Test(findings.Table));
        AddDesign(page, findings.Table);
        RowsSection.Add(page, shown, findings.Options.Level, map);
        RowsSection.AddTable(page, shown);
        SensitivityAnalysis.AddScored(page, scored, findings.Options);
        AddPrecision(
            page,
            [
                .. domains.Select(
                    (results, number) => results[0] with { Domain = string.Join(", ", findings.Labels[number]) }
                ),
            ]
        );
        return page.Finish(Methods(findings), provenance);
    }

    public static string Test(SampleTable table) => Opening.Test(table.Sensitivity, table.Specificity);

    /// <summary>The sample as it was understood, and the doubts about it.</summary>
    public static void AddDesign(Page page, SampleTable table)
    {
        page.Paragraph($"The sample is {table.Description}.");
        foreach (Notice notice in table.Design.Notices.With(table.Design.OfStrata))
        {
            page.Paragraph($"Caution: {notice.Text}.", isCaution: true);
        }
    }

    /// <summary>How the variance and the effective size were found.</summary>
    public static string DesignMethods(DesignSettings design, Sample sample)
    {
        string?[] parts =
        [
            design.Weight is null ? null : "the weights",
            design.Strata.Count == 0 ? null : "the strata",
            design.Cluster is null ? null : "the first-stage clusters",
            design.FinitePopulation is null ? null : "the finite population",
            design.Censuses.Count switch
            {
                0 => null,
                1 => "the post-stratification",
                _ => "the raking",
            },
        ];
        string allowance = Array.TrueForAll(parts, part => part is null)
            ? "for a simple random sample"
            : $"allowing for {string.Join(", ", parts.OfType<string>())}";
        string standardised = design.Standard is { } standard
            ? $"Each domain was standardised directly to the population in {Path.GetFileName(standard)}. "
            : "";
        string pooled = Page.EqualPools(sample.PoolSize);
        string way = sample.Replication is { } replication
            ? $"from {replication.Count} sets of replicate weights ({Text.Name(replication.Type)})"
            : "by linearisation";
        return $"{pooled}{standardised}The variance of each weighted apparent prevalence was found {way}, {allowance}, "
            + "and turned into the effective sample size of Korn and Graubard (1998).";
    }

    private static string NameOf(DomainEstimate result) => result.Domain is { Length: > 0 } name ? name : "All";

    private static void AddPrecision(Page page, DomainEstimate[] domains)
    {
        page.Heading("What the design costs");
        page.Paragraph(
            "The effective size is that of a simple random sample that would be as precise. The design effect is the "
                + "variance, over that of a simple sample of as many persons. "
                + "Few degrees of freedom shrink the effective size further."
        );
        page.Table(
            Column.List("name: tested apparent% standard_error% design_effect degrees_of_freedom effective_size"),
            Array.ConvertAll(domains, each =>
                (object?[])
                    [
                        NameOf(each),
                        each.Tested,
                        each.Estimate.Apparent,
                        each.ApparentError,
                        each.DesignEffect,
                        each.DegreesOfFreedom,
                        each.EffectiveSize,
                    ]
            )
        );
    }

    private static string Methods(DomainFindings findings)
    {
        EstimateOptions options = findings.Options;
        string Describe(Method method) =>
            method == Method.Bayes
                ? EstimateMethods.DescribeBayes(options, $"{options.Prior}", infected: "1")
                : EstimateMethods.DescribeLimits(method);
        return $"{DesignMethods(findings.Design, findings.Table.Sample)} That sample was corrected for the test, "
            + $"with {Page.Level(options.Level)} intervals from: "
            + $"{string.Join("; ", options.Methods!.Select(Describe))}.";
    }
}
