using Xunit.Abstractions;

namespace GpuPrev.Tests.Sweeps;

public class DesignSweep(ITestOutputHelper output)
{
    private static readonly TrueTest Usual = new(0.85, 0.985);
    private static readonly TrueTest Specific = new(0.85, 0.999);
    private static readonly int[] Even = [60, 80, 60, 80];
    private static readonly int[] Uneven = [12, 12, 40, 600];

    private static readonly Dictionary<string, CountryKind> Kinds = new()
    {
        ["ordinary"] = new(0.1, Even, Drawn: 8, Usual),
        ["census"] = new(0.06, Even, Drawn: 8, Usual) { NeedsCensus = true },
        ["rare"] = new(0.004, Even, Drawn: 8, Specific),
        ["unequal weights"] = new(0.05, Uneven, Drawn: 8, Usual),
        ["few clusters"] = new(0.1, [60, 80], Drawn: 3, Usual),
        ["rare and unequal"] = new(0.004, Uneven, Drawn: 8, Specific),
        ["all three"] = new(0.01, Uneven, Drawn: 2, Specific),
        ["patchy"] = new(0.015, Even, Drawn: 8, Specific) { Patchiness = 3 },
    };

    /// <summary>In the others a few clusters hold most of the weight or the disease.</summary>
    private static readonly string[] SoundDesigns = ["ordinary", "census", "rare"];

    public static TheoryData<string> KindNames => [.. Kinds.Keys];

    [Theory]
    [MemberData(nameof(KindNames))]
    public void Surveys_and_comparisons_cover_a_finite_populations_truth(string kind) =>
        Coverage.Check(
            output,
            kind,
            Sweep.Collect(quickCount: 150, dice => Run(Kinds[kind], dice)),
            SoundDesigns.Contains(kind)
        );

    /// <summary>By melded, bayes and lang-reiczigel; then a difference and a ratio by bayes, and by score.</summary>
    private static Coverage[] Run(CountryKind kind, Dice dice)
    {
        var country = new SampledCountry(kind, dice);
        Proportion se = dice.Validate(kind.Test.Sensitivity, 120);
        Proportion sp = dice.Validate(kind.Test.Specificity, 1000);
        var estimating = new EstimateOptions
        {
            Methods = [Method.Melded, Method.Bayes, Method.LangReiczigel],
            EffectiveDraws = 3000,
            Threads = 1,
        };
        var comparing = new CompareOptions { EffectiveDraws = 3000, Threads = 1 };
        Coverage Holds(Comparison result) => Coverage.Of(result, country.Truth(result.Measure));
        return
        [
            .. Prevalence
                .EstimateDomains(
                    country.Sample.Select(each => each with { Group = null }),
                    se,
                    sp,
                    country.Censuses,
                    estimating
                )
                .Select(result => Coverage.Of(result.Estimate, country.Prevalence)),
            .. Prevalence.Compare(country.Sample, "A", se, sp, country.Censuses, comparing).Select(Holds),
            .. Prevalence
                .Compare(country.Sample, "A", kind.Test.Sensitivity, kind.Test.Specificity, country.Censuses, comparing)
                .Select(Holds),
        ];
    }
}
