using GpuPrev.Backends;
using GpuPrev.Designs;

namespace GpuPrev.Comparisons;

/// <summary>A comparison, with the numbers and the sums of the two domains of the design that it is between.</summary>
internal sealed record PlacedComparison(
    int Number,
    int? ReferenceNumber,
    Domain Other,
    Domain? Reference,
    Comparison Result
);

/// <summary>Sets each group against the reference of its own part of the population.</summary>
/// <param name="design">Its domains are the groups within the parts.</param>
/// <param name="hasDesign">Whether it is more than a simple random sample.</param>
/// <param name="sensitivity">The test's.</param>
/// <param name="specificity">The test's.</param>
/// <param name="options">How to compare.</param>
internal sealed class ComparisonPlan(
    Design design,
    bool hasDesign,
    Proportion sensitivity,
    Proportion specificity,
    CompareOptions options
)
{
    public ComparisonMethod Method { get; } = options.MethodFor(sensitivity, specificity, design.PoolSize);

    /// <summary>The back end that did the work.</summary>
    public string Backend { get; private set; } = "";

    /// <param name="partOf">The label of a domain's part.</param>
    /// <param name="isReference">Whether a domain is its part's reference.</param>
    /// <param name="cancellation">Stops the work.</param>
    public PlacedComparison[] Run(
        Func<int, string?> partOf,
        Func<int, bool> isReference,
        CancellationToken cancellation
    )
    {
        ContrastScorer.CheckTest(sensitivity, specificity);
        var contrasts = new Contrasts(design, hasDesign, sensitivity, specificity, options);
        (int? Reference, int Other, Contrast Contrast)[] all =
        [
            .. from part in Enumerable.Range(0, design.Domains).GroupBy(partOf)
            let reference = part.Where(isReference).Cast<int?>().FirstOrDefault()
            from other in part
            where other != reference
            from contrast in contrasts.Between(reference, other)
            select (reference, other, contrast),
        ];

        using Engine engine = ContrastScorer.OpenEngine(options, Method, all.Length);
        Comparison[] results = ContrastScorer.Score(
            engine,
            [.. all.Select(each => each.Contrast)],
            Method,
            options,
            cancellation
        );
        Backend = engine.Description;
        Domain? DomainAt(int? number) => number is { } known ? contrasts.DomainAt(known) : null;
        return
        [
            .. all.Zip(results, (each, result) =>
                new PlacedComparison(
                    each.Other,
                    each.Reference,
                    DomainAt(each.Other)!,
                    DomainAt(each.Reference),
                    result
                )
            ),
        ];
    }
}
