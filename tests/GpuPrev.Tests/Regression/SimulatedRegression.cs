using GpuPrev.Tests.Sweeps;

namespace GpuPrev.Tests.Regression;

/// <summary>A country whose every parameter is drawn from the prior that it is then fitted with.</summary>
internal sealed class SimulatedRegression
{
    private readonly Dice _dice;

    /// <param name="dice">For all of it.</param>
    /// <param name="persons">About how many a cell has.</param>
    /// <param name="scale">That of the priors of the slopes and of the terms' sds.</param>
    /// <param name="intercept">If given, it is not drawn.</param>
    public SimulatedRegression(Dice dice, long persons, double scale, double? intercept = null)
    {
        _dice = dice;
        Options = new()
        {
            Model = "sex + dose + (1|age) + (1|region) + walk(week)",
            By = ["region"],
            SlopeScale = scale,
            EffectScale = scale,
            WalkScale = scale / 2,
            Backend = Backend.Cpu,
            Threads = 1,
            Seed = dice.Seed,
        };
        double atMiddle = intercept ?? dice.Normal(Options.InterceptScale);
        Truth["sex[M]"] = dice.Normal(scale);
        Truth["dose"] = dice.Normal(scale);
        Truth["se"] = dice.From(Sensitivity);
        Truth["sp"] = dice.From(Specificity);
        int[] weeks = [1, 2, 4];
        DrawGroups("age", 3);
        DrawGroups("region", 9);
        DrawWalk(weeks);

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

    public Proportion Sensitivity { get; } = Proportion.FromCounts(103, 122);

    public Proportion Specificity { get; } = Proportion.FromCounts(395, 401);

    public RegressionOptions Options { get; }

    public Dictionary<string, double> Truth { get; } = [];

    public RegressionCell[] Cells { get; }

    public CensusCell[] Census { get; }

    public RegressionFit Fit(RegressionOptions options = null) =>
        Prevalence.Regress(Cells, Sensitivity, Specificity, options ?? Options, Census);

    public double PrevalenceIn(string region)
    {
        CensusCell[] cells = Array.FindAll(Census, cell => cell.Values["region"] == region);
        return cells.Sum(cell => cell.Population * PrevalenceOf(cell.Values)) / cells.Sum(cell => cell.Population);
    }

    private static double DoseOf(IReadOnlyDictionary<string, string> values) => double.Parse(values["dose"], null);

    private double PrevalenceOf(IReadOnlyDictionary<string, string> values)
    {
        double slopes = (values["sex"] == "M" ? Truth["sex[M]"] : 0) + (Truth["dose"] * DoseOf(values));
        double effects = ((string[])["age", "region", "week"]).Sum(column => Truth[$"{column}[{values[column]}]"]);
        return 1 / (1 + Math.Exp(-(Truth["intercept"] + slopes + effects)));
    }

    private RegressionCell Sample(Dictionary<string, string> values, long tested) =>
        new(_dice.Positives(tested, PrevalenceOf(values), new(Truth["se"], Truth["sp"])), tested, values);

    private void DrawGroups(string column, int count)
    {
        double deviation = Truth[$"sd[{column}]"] = Math.Abs(_dice.Normal(Options.EffectScale));
        for (int group = 0; group < count; group++)
        {
            Truth[$"{column}[{group}]"] = _dice.Normal(deviation);
        }
    }

    private void DrawWalk(int[] weeks)
    {
        double deviation = Truth["sd[week]"] = Math.Abs(_dice.Normal(Options.WalkScale));
        double[] walk = new double[weeks.Length];
        for (int time = 1; time < weeks.Length; time++)
        {
            walk[time] = walk[time - 1] + _dice.Normal(deviation * Math.Sqrt(weeks[time] - weeks[time - 1]));
        }

        foreach ((int week, double value) in weeks.Zip(walk))
        {
            Truth[$"week[{week}]"] = value - walk.Average();
        }
    }
}
