namespace GpuPrev.Cli.Commands;

internal sealed class MultitestCommand()
    : ToolCommand(
        "multitest",
        "Learn prevalences, Se and Sp from several tests on the same subjects, with no gold standard.",
        AllFlags,
        InputFlags.File()
    )
{
    private static readonly MultitestOptions Usual = new();

    private static readonly ListFlag<string> Tests = new(
        "--tests",
        "COLUMN,COLUMN",
        UserText.Items,
        "The columns of results of two to five tests. A blank is a test that was not done."
    );

    private static readonly Flag<string?> Count = new(
        "--count",
        "COLUMN",
        As.Text,
        "How many subjects each row stands for. Default: one."
    );

    private static readonly ListFlag<string> By = new(
        "--by",
        "COLUMN[,COLUMN]",
        UserText.Items,
        "Give a prevalence for each value of these columns. They all share the tests."
    );

    private static readonly ListFlag<(string Test, Proportion Prior)> Sensitivities = new(
        "--se",
        "TEST=VALUE",
        text => [OfOneTest(text)],
        "What is known of one test's sensitivity, as in 'stool=beta(4.44,13.31)', stool=25/100 or stool=0.25. "
            + "Default: nothing."
    );

    private static readonly ListFlag<(string Test, Proportion Prior)> Specificities = Sensitivities with
    {
        Name = "--sp",
        Description = "The same for its specificity.",
    };

    private static readonly ListFlag<(string First, string Second)> Dependent = new(
        "--dependent",
        "TEST,TEST",
        text =>
            UserText.Items(text) is [var first, var second]
                ? [(first, second)]
                : throw new FormatException("name two tests, as in --dependent elisa,rapid"),
        "Two tests that tend to err on the same subjects. Repeat it for a second pair."
    );

    private static readonly Flag<Proportion?> Prior = PosteriorFlags.Prior with
    {
        Parse = text => IsShared(text) ? Usual.Prior : Proportion.Parse(text),
        Description =
            "Each prevalence's prior, by default beta(1,1); or shared, to draw them all from one Beta, "
            + "which suits many small populations.",
    };
    private static readonly Flag<Proportion?> Mu = HierarchyCommand.Mu with
    {
        Description = "With --prior shared: the prior of the mean prevalence. Default beta(1,1).",
    };
    private static readonly Flag<string?> Summary = new(
        "--summary",
        "FILE.json",
        As.Text,
        "Write the tests' figures, and the observed and expected patterns, here."
    );

    public override string[] Examples =>
        [
            "multitest examples/three-tests.csv --tests elisa,pcr,culture --count count --by region --sp culture=1",
            "multitest examples/strongyloides.csv --tests stool,serum --count count --se "
                + "'stool=beta(4.44,13.31)' --sp 'stool=beta(71.25,3.75)' --se 'serum=beta(21.96,5.49)' --sp "
                + "'serum=beta(4.1,1.76)'",
        ];

    private static Flag[] AllFlags =>
        [
            Tests,
            Count,
            By,
            Sensitivities,
            Specificities,
            Dependent,
            Prior,
            Mu,
            HierarchyCommand.Psi,
            SharedFlags.Level,
            .. PosteriorFlags.All(Usual.EffectiveDraws),
            .. InputFlags.All.Where(flag => flag.Name != "--column"),
            .. InputFlags.ForGroups,
            SharedFlags.Output,
            Summary,
            .. ReportFlags.All,
            .. BackendFlags.All,
        ];

    public override ExitCode Run(Call call)
    {
        TableInput input = InputFlags.Read(call)
            ?? throw new UsageException("name a file of results, or - for standard input");
        string[] names = call.Has(Tests)
            ? call.Get(Tests)
            : throw new UsageException("name the columns of results, as in --tests stool,serum");
        Proportion?[] sensitivities = PriorsOf(call, Sensitivities, names);
        Proportion?[] specificities = PriorsOf(call, Specificities, names);
        DiagnosticTest TestOf(string name, int place)
        {
            var unknown = new DiagnosticTest(name);
            return unknown with
            {
                Sensitivity = sensitivities[place] ?? unknown.Sensitivity,
                Specificity = specificities[place] ?? unknown.Specificity,
            };
        }

        var job = new MultitestJob(input)
        {
            Tests = [.. names.Select(TestOf)],
            Count = call.Get(Count),
            By = call.Get(By),
            Options = ReadOptions(call, names),
            Output = call.Get(SharedFlags.Output),
            SummaryOutput = call.Get(Summary),
            DrawsOutput = call.Get(PosteriorFlags.Draws),
            Report = ReportFlags.Read(call),
            CommandLine = call.Words(),
        };
        return Run(job, call);
    }

    private static (string, Proportion) OfOneTest(string text) =>
        text.LastIndexOf('=') is > 0 and var equals
            ? (text[..equals].Trim(), UserText.Accuracy(text[(equals + 1)..]))
            : throw new FormatException($"say which test '{text}' is of, as in stool={text}");

    private static int PlaceOf(Flag flag, string name, string[] names)
    {
        int exact = Array.IndexOf(names, name);
        int place =
            exact >= 0 ? exact : Array.FindIndex(names, each => each.Equals(name, StringComparison.OrdinalIgnoreCase));
        return place >= 0
            ? place
            : throw new UsageException($"{flag.Name}: '{name}' is not one of the tests, {string.Join(", ", names)}");
    }

    private static Proportion?[] PriorsOf(Call call, ListFlag<(string Test, Proportion Prior)> flag, string[] names)
    {
        var priors = new Proportion?[names.Length];
        foreach ((string test, Proportion prior) in call.Get(flag))
        {
            int place = PlaceOf(flag, test, names);
            priors[place] = priors[place] is null
                ? prior
                : throw new UsageException($"{flag.Name} is given twice for {test}; keep one");
        }

        return priors;
    }

    private static bool IsShared(string prior) => prior.Trim().Equals("shared", StringComparison.OrdinalIgnoreCase);

    private static SharedPrior? ReadShared(Call call)
    {
        if (!call.Texts(Prior).Any(IsShared))
        {
            call.Forbid("needs --prior shared", Mu, HierarchyCommand.Psi);
            return null;
        }

        var usual = new SharedPrior();
        return new() { Mu = call.Get(Mu) ?? usual.Mu, Psi = call.Get(HierarchyCommand.Psi) ?? usual.Psi };
    }

    private static MultitestOptions ReadOptions(Call call, string[] names) =>
        BackendFlags.Apply(call, Usual) with
        {
            Dependent = Array.ConvertAll(call.Get(Dependent), pair =>
                (names[PlaceOf(Dependent, pair.First, names)], names[PlaceOf(Dependent, pair.Second, names)])
            ),
            Prior = call.Get(Prior) ?? Usual.Prior,
            Shared = ReadShared(call),
            Level = call.Get(SharedFlags.Level) ?? Usual.Level,
            Interval = call.Get(PosteriorFlags.Interval) ?? Usual.Interval,
            EffectiveDraws = call.Get(PosteriorFlags.EffectiveDraws) ?? Usual.EffectiveDraws,
            Threshold = call.Get(PosteriorFlags.Threshold),
        };
}
