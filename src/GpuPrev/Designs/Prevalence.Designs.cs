using GpuPrev.Designs;

namespace GpuPrev;

public static partial class Prevalence
{
    /// <summary>
    /// The prevalence in each domain of a survey with weights, strata or clusters: one result for each domain and
    /// method.
    /// </summary>
    /// <param name="respondents">The whole sample. It is read once, and not kept.</param>
    /// <param name="sensitivity">The test's sensitivity.</param>
    /// <param name="specificity">The test's specificity.</param>
    /// <param name="censuses">
    /// The population of each cell. One census post-stratifies, and several are raked to.
    /// </param>
    /// <param name="options">The methods may be melded, which is the default, Bayes and Lang-Reiczigel.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">
    /// The options or the design are impossible, or the censuses do not fit.
    /// </exception>
    public static IReadOnlyList<DomainEstimate> EstimateDomains(
        IEnumerable<Respondents> respondents,
        Proportion sensitivity,
        Proportion specificity,
        IReadOnlyList<IReadOnlyDictionary<string, double>>? censuses = null,
        EstimateOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(sensitivity);
        ArgumentNullException.ThrowIfNull(specificity);
        EstimateOptions settled = DomainScorer.Settle(options ?? new());
        var sample = new RespondentSample(respondents, censuses);
        Require.That(sample.Domains.All(labels => labels.Group is null), "groups are for Compare; here, give a domain");
        DomainEstimate[] results = DomainScorer.Score(
            sample.ToDesign(settled),
            sensitivity,
            specificity,
            settled,
            cancellation,
            out _
        );
        return
        [
            .. results.Select(
                (result, place) => result with { Domain = sample.Domains[place / settled.ResultsPerSurvey].Domain }
            ),
        ];
    }
}
