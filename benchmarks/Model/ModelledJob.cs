using GpuPrev.Backends;
using nietras.SeparatedValues;

namespace GpuPrev.Benchmarks;

/// <summary>
/// A job for the cost model. A long one is cut to a few of the chunks in which it runs, which are all alike.
/// </summary>
/// <param name="Name">What the command line calls it.</param>
/// <param name="Units">How many rows, groups or fits it does.</param>
/// <param name="Prepare">Makes its input, and returns the work to measure.</param>
internal sealed record ModelledJob(string Name, int Units, Func<Action<RunOptions>> Prepare)
{
    private const string National = "tests/GpuPrev.Tests/Data/regression/national";
    private const int ChunkOfChains = 16_384;
    private const int ChunkOfIntervals = 65_536;

    private static readonly Proportion Sensitivity = Proportion.FromCounts(103, 122);
    private static readonly Proportion Specificity = Proportion.FromCounts(395, 401);

    public static ModelledJob[] All { get; } =
    [
        Rows("chains", Method.Bayes, ChunkOfChains, Flor),
        Rows("chains-double", Method.Bayes, ChunkOfChains / 4, Large),
        Rows("quadrature", Method.Bayes, ChunkOfIntervals, Flor, Solver.Quadrature),
        Rows("quadrature-double", Method.Bayes, ChunkOfIntervals, Large, Solver.Quadrature),
        Rows("blaker", Method.Blaker, 16 * ChunkOfIntervals, Counts),
        Rows("sterne", Method.Sterne, 16 * ChunkOfIntervals, Counts),
        Rows("clopper-pearson", Method.ClopperPearson, 16 * ChunkOfIntervals, Counts),
        Rows("wilson", Method.Wilson, 16 * ChunkOfIntervals, Counts),
        Rows("melded", Method.Melded, ChunkOfChains, Flor),
        Study("flor-2020", sets: 16, Solver.Mcmc),
        Study("flor-2020-quadrature", sets: 128, Solver.Quadrature),
        new("comparisons", 256, () => Comparisons(256)),
        new("hierarchy", 10_000, () => Hierarchy(10_000)) { IsOneProblem = true },
        new("regression", 1, Regression) { IsOneProblem = true },
    ];

    /// <summary>Jobs that are short enough to have every operation counted.</summary>
    public static ModelledJob[] Short { get; } =
    [
        Rows("chains", Method.Bayes, 256, Flor),
        Rows("quadrature", Method.Bayes, 4096, Flor, Solver.Quadrature),
        Rows("blaker", Method.Blaker, ChunkOfIntervals, Counts),
        Rows("sterne", Method.Sterne, ChunkOfIntervals, Counts),
        Rows("clopper-pearson", Method.ClopperPearson, ChunkOfIntervals, Counts),
        Rows("melded", Method.Melded, 256, Flor),
        new("comparisons", 16, () => Comparisons(16)),
        new("hierarchy", 100, () => Hierarchy(100)),
        new("regression", 1, Regression),
    ];

    /// <summary>Whether the host's part runs on one thread, and in turn with the kernels.</summary>
    public bool IsOneProblem { get; init; }

    private static Survey[] Flor(int rows) => Workloads.Flor(rows, seed: 1);

    private static Survey[] Counts(int rows) => Workloads.Counts(rows, seed: 1);

    /// <summary>Samples too large for single precision.</summary>
    private static Survey[] Large(int rows) =>
        Array.ConvertAll(Flor(rows), survey =>
            survey with
            {
                Positive = 400 * survey.Positive,
                Tested = 400 * survey.Tested,
            }
        );

    private static ModelledJob Rows(
        string name,
        Method method,
        int rows,
        Func<int, Survey[]> make,
        Solver solver = Solver.Mcmc
    ) => new(name, rows, () =>
        {
            Survey[] surveys = make(rows);
            var options = new EstimateOptions { Methods = [method], Solver = solver };
            return on => _ = Prevalence.EstimateStream(surveys, options.RunningAs(on)).Sum(result => result.Upper);
        });

    private static ModelledJob Study(string name, int sets, Solver solver) => new(name, 1000 * sets, () =>
        {
            string text = GpuPrev
                .Study.Preset("flor-2020")
                .Text.Replace("sets: 1000", $"sets: {sets}", StringComparison.Ordinal);
            return on =>
                Prevalence.Simulate(GpuPrev.Study.Parse(text), new StudyOptions { Solver = solver }.RunningAs(on));
        });

    private static Action<RunOptions> Comparisons(int count)
    {
        Respondents[] groups =
        [
            .. Enumerable.Range(0, count + 1).Select(group => new Respondents(60 + group, 900) { Group = $"{group}" }),
        ];
        return on =>
            Prevalence.Compare(
                groups,
                "0",
                Sensitivity,
                Specificity,
                options: new CompareOptions { EffectiveDraws = 10_000 }.RunningAs(on)
            );
    }

    private static Action<RunOptions> Hierarchy(int count)
    {
        (Group[] groups, HierarchyOptions model) = Workloads.Hierarchy(count, seed: 1);
        return on => Prevalence.FitHierarchy(groups, model.RunningAs(on));
    }

    /// <summary>3,000 cells in 300 regions.</summary>
    private static Action<RunOptions> Regression()
    {
        string[] columns = ["region", "age", "sex"];
        List<RegressionCell> cells = [];
        using SepReader table = Sep.Reader().FromFile($"{National}.csv");
        foreach (SepReader.Row row in table)
        {
            Dictionary<string, string> labels = columns.Zip(row[columns].ToStringsArray()).ToDictionary();
            cells.Add(new(row["positive"].Parse<long>(), row["tested"].Parse<long>(), labels));
        }

        var options = new RegressionOptions { Model = "sex + (1|age) + (1|region)", By = ["region"] };
        return on => Prevalence.Regress(cells, Sensitivity, Specificity, options: options.RunningAs(on));
    }
}
