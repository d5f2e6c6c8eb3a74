using GpuPrev.Tests.Sweeps;
using Labels = System.Collections.Generic.IReadOnlyDictionary<string, string>;

namespace GpuPrev.Tests.Regression;

/// <summary>A population and its sample, whose every parameter is drawn from the prior that it is then fitted with.</summary>
/// <param name="dice">For all of it.</param>
/// <param name="model">The terms.</param>
/// <param name="by">The columns of the rows.</param>
/// <param name="scale">That of the priors of the slopes and of the terms' sds.</param>
internal abstract class SimulatedCountry(Dice dice, string model, string[] by, double scale)
{
    public Proportion Sensitivity { get; } = Proportion.FromCounts(103, 122);

    public Proportion Specificity { get; } = Proportion.FromCounts(395, 401);

    public RegressionOptions Options { get; protected init; } =
        new()
        {
            Model = model,
            By = by,
            SlopeScale = scale,
            EffectScale = scale,
            WalkScale = scale / 2,
            Backend = Backend.Cpu,
            Threads = 1,
            Seed = dice.Seed,
        };

    /// <summary>By the names that a fit reports.</summary>
    public Dictionary<string, double> Truth { get; } = [];

    public RegressionCell[] Cells { get; protected init; }

    public CensusCell[] Census { get; protected init; }

    public RegressionFit Fit(RegressionOptions options = null) =>
        Prevalence.Regress(Cells, Sensitivity, Specificity, options ?? Options, Census);

    public double PrevalenceIn(RegressionRow row)
    {
        CensusCell[] cells = Array.FindAll(Census, cell =>
            Options.By.Select(column => cell.Values[column]).SequenceEqual(row.Labels)
        );
        return cells.Sum(cell => cell.Population * PrevalenceOf(cell.Values)) / cells.Sum(cell => cell.Population);
    }

    protected static double Logistic(double logit) => 1 / (1 + Math.Exp(-logit));

    protected abstract double PrevalenceOf(Labels values);

    protected void DrawTest() => (Truth["se"], Truth["sp"]) = (dice.From(Sensitivity), dice.From(Specificity));

    protected RegressionCell Sample(Labels values, long tested, int poolSize = 1)
    {
        double infected = poolSize == 1 ? PrevalenceOf(values) : 1 - Math.Pow(1 - PrevalenceOf(values), poolSize);
        return new(dice.Positives(tested, infected, new(Truth["se"], Truth["sp"])), tested, values)
        {
            PoolSize = poolSize,
        };
    }

    protected double DrawDeviation(string term, double priorScale) =>
        Truth[$"sd[{term}]"] = Math.Abs(dice.Normal(priorScale));

    protected void DrawGroups(string term, IEnumerable<string> labels)
    {
        double deviation = DrawDeviation(term, Options.EffectScale);
        foreach (string label in labels)
        {
            Truth[$"{term}[{label}]"] = dice.Normal(deviation);
        }
    }

    /// <param name="term">As week, or week|region.</param>
    /// <param name="times">The walks' times.</param>
    /// <param name="suffixes">What follows the time in each walk's labels.</param>
    protected void DrawWalks(string term, int[] times, params string[] suffixes)
    {
        double deviation = DrawDeviation(term, Options.WalkScale);
        foreach (string suffix in suffixes)
        {
            double[] walk = new double[times.Length];
            for (int place = 1; place < times.Length; place++)
            {
                walk[place] = walk[place - 1] + dice.Normal(deviation * Math.Sqrt(times[place] - times[place - 1]));
            }

            foreach ((int time, double value) in times.Zip(walk))
            {
                Truth[$"{term}[{time}{suffix}]"] = value - walk.Average();
            }
        }
    }

    protected static string[] Numbers(int count) => [.. Enumerable.Range(0, count).Select(number => $"{number}")];
}
