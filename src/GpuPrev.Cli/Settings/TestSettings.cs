namespace GpuPrev.Cli;

/// <summary>The tests of <c>multitest</c>, and their priors, as they are typed.</summary>
internal sealed class TestSettings
{
    public const string Shared = "shared";

    [Setting(
        "tests",
        SettingType.Column,
        "Tests",
        "The columns of results of two to five tests. A blank is a test that was not done.",
        RequiredAs = "stool,serum"
    )]
    public IReadOnlyList<string> Names { get; init; } = [];

    [Setting(
        "se",
        SettingType.Text,
        "Sensitivity of a test",
        "What is known of one test's sensitivity, as in 'stool=beta(4.44,13.31)', stool=25/100 or stool=0.25. Default: nothing.",
        Placeholder = "TEST=VALUE"
    )]
    public IReadOnlyList<string> Sensitivities { get; init; } = [];

    [Setting(
        "sp",
        SettingType.Text,
        "Specificity of a test",
        "The same for its specificity.",
        Placeholder = "TEST=VALUE"
    )]
    public IReadOnlyList<string> Specificities { get; init; } = [];

    [Setting(
        "dependent",
        SettingType.Text,
        "Dependent tests",
        "Two tests that tend to err on the same subjects. Repeat it for a second pair.",
        Placeholder = "TEST,TEST"
    )]
    public IReadOnlyList<string> Dependent { get; init; } = [];

    [Setting(
        "prior",
        SettingType.Text,
        "Prior of each prevalence",
        "Each prevalence's prior; or shared, to draw them all from one Beta, which suits many small populations.",
        Placeholder = "PRIOR"
    )]
    public string Prior { get; init; } = new MultitestOptions().Prior.ToString();

    public bool SharesPrior => Prior.Trim().Equals(Shared, StringComparison.OrdinalIgnoreCase);

    public DiagnosticTest[] Tests()
    {
        Dictionary<string, Proportion> sensitivities = ByTest(Setting("se"), Sensitivities);
        Dictionary<string, Proportion> specificities = ByTest(Setting("sp"), Specificities);
        DiagnosticTest WithPriors(DiagnosticTest test) =>
            test with
            {
                Sensitivity = sensitivities.GetValueOrDefault(test.Name, test.Sensitivity),
                Specificity = specificities.GetValueOrDefault(test.Name, test.Specificity),
            };
        return [.. Names.Select(name => WithPriors(new(name)))];
    }

    public (string, string)[] DependentPairs() =>
        [.. Dependent.Select(text => UserText.Read(Setting("dependent"), text, PairIn))];

    private (string, string) PairIn(string text) =>
        UserText.Items(text) is [var first, var second]
            ? (Find(first), Find(second))
            : throw new FormatException("name two tests, as in elisa,rapid");

    private (string Test, Proportion Prior) PriorIn(string text) =>
        text.LastIndexOf('=') is > 0 and var equals
            ? (Find(text[..equals].Trim()), UserText.Accuracy(text[(equals + 1)..]))
            : throw new FormatException($"say which test '{text}' is of, as in stool={text}");

    private Dictionary<string, Proportion> ByTest(Mention setting, IReadOnlyList<string> texts)
    {
        Dictionary<string, Proportion> priors = [];
        foreach ((string test, Proportion prior) in texts.Select(text => UserText.Read(setting, text, PriorIn)))
        {
            if (!priors.TryAdd(test, prior))
            {
                throw new UsageException($"{setting} is given twice for {test}; keep one");
            }
        }

        return priors;
    }

    /// <summary>A test's name as the list of tests spells it.</summary>
    private string Find(string name) =>
        Names.FirstOrDefault(each => each == name)
        ?? Names.FirstOrDefault(each => each.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new FormatException($"'{name}' is not one of the tests, {string.Join(", ", Names)}");
}
