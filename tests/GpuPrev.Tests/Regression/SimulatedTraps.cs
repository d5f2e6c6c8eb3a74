using GpuPrev.Tests.Sweeps;
using Labels = System.Collections.Generic.IReadOnlyDictionary<string, string>;

namespace GpuPrev.Tests.Regression;

/// <summary>Pools of mosquitoes of several sizes, with interactions and a trend for each region. The last region has no sample.</summary>
internal sealed class SimulatedTraps : SimulatedCountry
{
    private static readonly string[] Species = ["a", "b"];
    private static readonly string[] Traps = ["gravid", "light"];

    /// <summary>Each label's and each pair's own slope. The fit reports only their contrasts.</summary>
    private readonly Dictionary<string, double> _slopes = [];

    /// <param name="dice">For all of it.</param>
    /// <param name="pools">About how many a cell has.</param>
    /// <param name="scale">That of the priors of the slopes and of the terms' sds.</param>
    public SimulatedTraps(Dice dice, long pools, double scale)
        : base(dice, "species*trap + (1|region:species) + walk(week|region)", ["region", "week"], scale)
    {
        int[] weeks = [1, 2, 3, 6];
        string[] regions = Numbers(4);

        DrawSlopes(dice, scale);
        DrawTest();
        DrawGroups("region:species", regions.SelectMany(_ => Species, (region, species) => $"{region}:{species}"));
        DrawWalks("week|region", weeks, [.. regions.Select(region => $"|{region}")]);

        Labels[] all =
        [
            .. from region in regions
            from week in weeks
            from species in Species
            from trap in Traps
            select new Dictionary<string, string>
            {
                ["region"] = region,
                ["week"] = $"{week}",
                ["species"] = species,
                ["trap"] = trap,
            },
        ];
        Census = Array.ConvertAll(all, values => new CensusCell(dice.Size(100, 10_000), values));
        Cells =
        [
            .. all.Where(values => values["region"] != regions[^1])
                .Select(values => Sample(values, dice.Size(pools / 2.0, pools * 2), dice.OneOf(1, 2, 5, 30))),
        ];
    }

    protected override double PrevalenceOf(Labels values)
    {
        double ofGroup = Truth[$"region:species[{values["region"]}:{values["species"]}]"];
        double ofWeek = Truth[$"week|region[{values["week"]}|{values["region"]}]"];
        return Logistic(LogitOf(values["species"], values["trap"]) + ofGroup + ofWeek);
    }

    private double LogitOf(string species, string trap) =>
        _slopes["intercept"] + _slopes[species] + _slopes[trap] + _slopes[species + trap];

    /// <summary>The scale is for the difference between two labels, and the intercept's prior for the labels' average.</summary>
    private void DrawSlopes(Dice dice, double scale)
    {
        _slopes["intercept"] = dice.Normal(Options.InterceptScale);
        foreach (string[] labels in (string[][])[Species, Traps, [.. Species.SelectMany(_ => Traps, string.Concat)]])
        {
            Array.ForEach(labels, label => _slopes[label] = dice.Normal(scale / Math.Sqrt(2)));
            _slopes["intercept"] -= labels.Average(label => _slopes[label]);
        }

        Truth["intercept"] = LogitOf("a", "gravid");
        Truth["species[b]"] = LogitOf("b", "gravid") - LogitOf("a", "gravid");
        Truth["trap[light]"] = LogitOf("a", "light") - LogitOf("a", "gravid");
        Truth["species[b]:trap[light]"] = LogitOf("b", "light") - LogitOf("b", "gravid") - Truth["trap[light]"];
    }
}
