using Xunit.Abstractions;

namespace GpuPrev.Tests.Sweeps;

/// <summary>
/// The default priors' coverage at fixed truths. The printed rows make the table in docs/hierarchy.md.
/// </summary>
public class HierarchyCoverageSweep(ITestOutputHelper output)
{
    private const double Identical = double.PositiveInfinity;
    private const double AllOrNothing = 0;

    /// <summary>
    /// Stands for a psi at which the groups differ by about one sampling error, where pooling them is most tempting and
    /// most wrong.
    /// </summary>
    private const double BarelyDifferent = -1;

    /// <summary>Stands for identical groups, of which one has ten times the others' odds.</summary>
    private const double HotSpot = -2;

    private static readonly int[] GroupCounts = [5, 20, 60];
    private static readonly long[] Sizes = [30, 1000, 1_000_000];

    private static readonly Kind[] Kinds =
    [
        new(0, Identical),
        new(0, Identical, HasFalsePositives: false),
        new(0.0001, Identical, HasFalsePositives: false),
        new(0.0001, 2000, HasFalsePositives: false),
        new(0.002, Identical),
        new(0.002, 200),
        new(0.03, Identical),
        new(0.03, BarelyDifferent),
        new(0.03, 20),
        new(0.03, HotSpot),
        new(0.03, AllOrNothing),
        new(0.3, Identical),
        new(0.3, BarelyDifferent),
        new(0.3, 2),
        new(0.3, HotSpot),
        new(0.3, AllOrNothing),
    ];

    /// <summary>
    /// Each kind is held to the promise, and so are all together, which leaves even a plain run a narrow margin.
    /// </summary>
    [FactNeeding(Needs.Time)]
    public void Totals_groups_and_the_region_are_covered_or_doubtful()
    {
        Coverage[][][] byKind = Array.ConvertAll(Kinds, kind => Sweep.Collect(18, dice => Run(dice, kind)));
        Assert.Multiple([
            .. Kinds.Zip(byKind, (kind, runs) =>
                (Action)(() => Coverage.Check(output, $"{kind}", runs, kind.IsWellSpecified))
            ),
            () => Coverage.Check(output, "all", [.. byKind.SelectMany(runs => runs)], isWellSpecified: false),
        ]);
    }

    /// <summary>
    /// For the total, the groups, the first group, which is the hot spot if there is one, and the region.
    /// </summary>
    private static Coverage[] Run(Dice dice, Kind kind)
    {
        // At one fixed Sp, coverage would turn on which side of a limit a few whole counts of its validation study
        // fall.
        var test = new TrueTest(0.85, kind.HasFalsePositives ? dice.Uniform(0.97, 0.999) : 1);
        long size = Sizes[dice.Seed / GroupCounts.Length % Sizes.Length];
        double psi = kind.Psi switch
        {
            BarelyDifferent => size,
            HotSpot => Identical,
            _ => kind.Psi,
        };
        double[] truths =
        [
            .. Enumerable
                .Range(0, GroupCounts[dice.Seed % GroupCounts.Length])
                .Select(_ => dice.GroupPrevalence(kind.Mu, psi)),
        ];
        truths[0] = kind.Psi == HotSpot ? 10 * kind.Mu / (1 + (9 * kind.Mu)) : truths[0];
        Group[] groups = Array.ConvertAll(truths, truth => new Group(dice.Positives(size, truth, test), size)
        {
            Weight = 1,
        });
        var options = new HierarchyOptions
        {
            Sensitivity = dice.Validate(test.Sensitivity, 100),
            Specificity = test.Specificity == 1 ? 1 : dice.Validate(test.Specificity, 200),
            EffectiveDraws = 1000,
            Threads = 1,
        };
        HierarchyFit fit = Prevalence.FitHierarchy(groups, options);
        Assert.True(fit.Converged || kind.Psi == HotSpot, $"seed {dice.Seed} of {kind} did not converge");
        return
        [
            Coverage.Of(fit.Totals[0].Estimate, truths.Average()),
            Coverage.Mean(fit.Groups.Zip(truths, Coverage.Of)),
            Coverage.Of(fit.Groups[0], truths[0]),
            Coverage.Of(fit.Region.Covers(kind.Psi == HotSpot ? truths.Average() : kind.Mu), fit.Status),
        ];
    }

    private sealed record Kind(double Mu, double Psi, bool HasFalsePositives = true)
    {
        /// <summary>
        /// The groups follow one Beta, and the disease is common enough for any of the samples to show it.
        /// </summary>
        public bool IsWellSpecified => Mu >= 0.3 && Psi is not (HotSpot or AllOrNothing);

        public override string ToString()
        {
            string groups = Psi switch
            {
                Identical => "identical",
                AllOrNothing => "all or nothing",
                BarelyDifferent => "barely different",
                HotSpot => "one hot spot",
                _ => $"psi = {Psi}",
            };
            return $"{Mu}{(HasFalsePositives ? "" : ", Sp = 1")} | {groups}";
        }
    }
}
