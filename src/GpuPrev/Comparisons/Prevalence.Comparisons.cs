using GpuPrev.Comparisons;
using GpuPrev.Designs;

namespace GpuPrev;

public static partial class Prevalence
{
    /// <summary>
    /// The difference and then the ratio of each group's true prevalence against a reference group's, within each
    /// domain. The groups share one test, so its error largely cancels.
    /// </summary>
    /// <param name="respondents">
    /// The whole sample. With no weights, strata or clusters, its groups are simple random samples.
    /// </param>
    /// <param name="reference">The group that the others are set against.</param>
    /// <param name="sensitivity">The test's sensitivity.</param>
    /// <param name="specificity">The test's specificity.</param>
    /// <param name="censuses">
    /// The population of each cell. One census post-stratifies, and several are raked to.
    /// </param>
    /// <param name="options">How to compare.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">
    /// The options, the test or the design are impossible, or there is no such group.
    /// </exception>
    public static IReadOnlyList<Comparison> Compare(
        IEnumerable<Respondents> respondents,
        string reference,
        Proportion sensitivity,
        Proportion specificity,
        IReadOnlyList<IReadOnlyDictionary<string, double>>? censuses = null,
        CompareOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(sensitivity);
        ArgumentNullException.ThrowIfNull(specificity);
        options ??= new();
        options.Validate();
        var sample = new RespondentSample(respondents, censuses);
        IReadOnlyList<(string? Domain, string? Group)> labels = sample.Domains;
        Require.That(labels.Any(each => each.Group == reference), $"nobody is in the group '{reference}'");
        var plan = new ComparisonPlan(sample.ToDesign(options), sample.HasDesign, sensitivity, specificity, options);
        return
        [
            .. plan.Run(number => labels[number].Domain, number => labels[number].Group == reference, cancellation)
                .Select(each =>
                    each.Result with
                    {
                        Domain = labels[each.Number].Domain,
                        Group = labels[each.Number].Group,
                    }
                ),
        ];
    }
}
