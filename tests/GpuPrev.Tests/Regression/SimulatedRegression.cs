using GpuPrev.Tests.Sweeps;

namespace GpuPrev.Tests.Regression;

/// <summary>Slopes, groups and a walk.</summary>
internal sealed class SimulatedRegression : SimulatedCountry
{
    /// <param name="dice">For all of it.</param>
    /// <param name="persons">About how many a cell has.</param>
    /// <param name="scale">That of the priors of the slopes and of the terms' sds.</param>
    /// <param name="intercept">If given, it is not drawn.</param>
    public SimulatedRegression(Dice dice, long persons, double scale, double? intercept = null)
        : base(dice, "sex + dose + (1|age) + (1|region) + walk(week)", ["region"], scale)
    {
        double atMiddle = intercept ?? dice.Normal(Options.InterceptScale);
        Truth["sex[M]"] = dice.Normal(scale);
        Truth["dose"] = dice.Normal(scale);
        DrawTest();
        int[] weeks = [1, 2, 4];
        DrawGroups("age", Numbers(3));
        DrawGroups("region", Numbers(9));
        DrawWalks("week", weeks, "");

        // The last region has no sample.
        Dictionary<string, string>[] all =
        [
            .. from region in Enumerable.Range(0, 9)
            from age in Enumerable.Range(0, 3)
            from week in weeks
            select new Dictionary<string, string>
            {
                ["region"] = $"{region}",
                ["age"] = $"{age}",
                ["week"] = $"{week}",
                ["sex"] = dice.OneOf("F", "M"),
                ["dose"] = dice.OneOf("0", "0.5", "2"),
            },
        ];
        Census = Array.ConvertAll(all, values => new CensusCell(dice.Size(100, 10_000), values));
        var sampled = all.Where(values => values["region"] != "8")
            .Select(values => (Values: values, Tested: dice.Size(persons / 2.0, persons * 2)))
            .ToArray();

        // The intercept's prior is for the sample's mean dose, halfway between the sexes.
        double meanDose = sampled.Sum(cell => cell.Tested * DoseOf(cell.Values)) / sampled.Sum(cell => cell.Tested);
        Truth["intercept"] = atMiddle - (Truth["sex[M]"] / 2) - (Truth["dose"] * meanDose);
        Cells = Array.ConvertAll(sampled, cell => Sample(cell.Values, cell.Tested));
    }

    private static double DoseOf(IReadOnlyDictionary<string, string> values) => double.Parse(values["dose"], null);

    protected override double PrevalenceOf(IReadOnlyDictionary<string, string> values)
    {
        double slopes = (values["sex"] == "M" ? Truth["sex[M]"] : 0) + (Truth["dose"] * DoseOf(values));
        double effects = ((string[])["age", "region", "week"]).Sum(column => Truth[$"{column}[{values[column]}]"]);
        return Logistic(Truth["intercept"] + slopes + effects);
    }
}
