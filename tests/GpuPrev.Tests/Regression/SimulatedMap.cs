using GpuPrev.Reference;
using GpuPrev.Tests.Sweeps;
using MathNet.Numerics;
using Labels = System.Collections.Generic.IReadOnlyDictionary<string, string>;

namespace GpuPrev.Tests.Regression;

/// <summary>A mainland with uneven borders, a chain of three areas off it, and an island. Villages are sampled in all but two areas.</summary>
internal sealed class SimulatedMap : SimulatedCountry
{
    private const int Width = 5;
    private const int Mainland = 20;
    private const int Areas = Mainland + 4;
    private const int Villages = 2;

    /// <param name="dice">For all of it.</param>
    /// <param name="persons">About how many a village has.</param>
    /// <param name="scale">That of the priors of the sds.</param>
    /// <param name="intercept">If given, it is not drawn.</param>
    public SimulatedMap(Dice dice, long persons, double scale, double? intercept = null)
        : base(dice, "spatial(area) + (1|village)", ["area"], scale)
    {
        (int One, int Other)[] borders = Borders(dice);
        Options = Options with
        {
            Neighbours =
            [
                .. borders.Append((One: Areas - 1, Other: Areas - 1)).Select(pair => ($"{pair.One}", $"{pair.Other}")),
            ],
        };

        Labels[] villages =
        [
            .. from area in Numbers(Areas).Except(["7", $"{Mainland + 2}"])
            from village in Numbers(Villages)
            select new Dictionary<string, string> { ["area"] = area, ["village"] = $"{area}-{village}" },
        ];

        Truth["intercept"] = intercept ?? dice.Normal(Options.InterceptScale);
        DrawTest();
        DrawAreas(dice, new(Areas, borders));
        DrawGroups("village", villages.Select(values => values["village"]));

        Cells = Array.ConvertAll(villages, values => Sample(values, dice.Size(persons / 2.0, persons * 2)));
        Census = Array.ConvertAll(Numbers(Areas), area => new CensusCell(
            1000,
            new Dictionary<string, string> { ["area"] = area }
        ));
    }

    /// <summary>An area's is the mean over all the villages that it might have.</summary>
    protected override double PrevalenceOf(Labels values)
    {
        double logit = Truth["intercept"] + Truth[$"area[{values["area"]}]"];
        double AtVillage(double normal) =>
            MathNet.Numerics.Distributions.Normal.PDF(0, 1, normal) * Logistic(logit + (normal * Truth["sd[village]"]));

        return values.TryGetValue("village", out string village)
            ? Logistic(logit + Truth[$"village[{village}]"])
            : Integrate.OnClosedInterval(AtVillage, -9, 9);
    }

    private static (int, int)[] Borders(Dice dice)
    {
        IEnumerable<int> mainland = Enumerable.Range(0, Mainland);
        IEnumerable<int> withEast = mainland.Where(area => area % Width < Width - 1);
        return
        [
            .. withEast.Select(area => (area, area + 1)),
            .. mainland
                .SkipLast(Width)
                .Where(area => area % Width == 0 || dice.Chance(0.8))
                .Select(area => (area, area + Width)),
            .. withEast
                .Where(area => area + Width < Mainland && dice.Chance(0.4))
                .Select(area => (area, area + Width + 1)),
            (Mainland, Mainland + 1),
            (Mainland + 1, Mainland + 2),
        ];
    }

    private void DrawAreas(Dice dice, AreaCovariance covariance)
    {
        double deviation = DrawDeviation("area", Options.EffectScale);
        double mixing = Truth["mixing[area]"] = dice.From(Proportion.Beta(0.5, 0.5));
        double[] components = Array.ConvertAll(covariance.Deviations(SpecialFunctions.Logit(mixing)), own =>
            dice.Normal(deviation * own)
        );
        foreach ((int area, double effect) in covariance.Effects(components).Index())
        {
            Truth[$"area[{area}]"] = effect;
        }
    }
}
