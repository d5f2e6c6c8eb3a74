namespace GpuPrev.Reports;

/// <summary>The paragraph on methods that ends a page of estimates.</summary>
internal sealed class EstimateMethods(EstimateFindings findings)
{
    private readonly EstimateOptions _options = findings.Options;
    private readonly Survey[] _surveys = [.. findings.Rows.All.Where(row => row.IsScored).Select(row => row.Survey)];

    public override string ToString()
    {
        Method[] used = [.. findings.Rows.All.Select(row => row.Result.Method).Distinct().Order()];
        string test =
            $"sensitivity {Stated(survey => survey.Sensitivity)} and specificity "
            + $"{Stated(survey => survey.Specificity)}";
        string intervals =
            $"{(_options.Side == Side.Both ? "two" : "one")}-sided {Page.Level(_options.Level)} intervals";
        (bool Applies, string Text)[] sentences =
        [
            (
                true,
                $"True prevalence was estimated for a test with {test}, with {intervals} from: "
                    + $"{string.Join("; ", used.Select(Describe))}."
            ),
            (
                used.Any(method => method is not (Method.Bayes or Method.Firth)),
                "The frequentist estimate is Rogan and Gladen's (1978), clipped to the range 0 to 1."
            ),
            (
                _surveys.Any(survey => survey.IsPooled),
                "Samples were pooled. The counts and the apparent prevalence are of pools, "
                    + "and the estimates are for individuals; the test was taken to be as sensitive on a large pool "
                    + "as on a small one."
            ),
            (
                _surveys.Any(survey => survey.Population is not null),
                "Sampling was without replacement from a finite population."
            ),
            (
                findings.Totals.Count > 0,
                "Totals correct the weighted apparent prevalence once, at its effective sample size, "
                    + "so the test's error is not averaged away."
            ),
            (true, "Each sample is taken to be a simple random one."),
        ];
        return string.Join(' ', sentences.Where(sentence => sentence.Applies).Select(sentence => sentence.Text));
    }

    private static string ExactLimitsOf(string authors) =>
        $"{authors}'s exact limits as in Reiczigel and others (2010), with sensitivity and specificity taken as known";

    private string Stated(Func<Survey, Proportion> of) =>
        _surveys.Select(of).Distinct().Take(2).ToArray() is [var only] ? only.ToString() : "as given for each row";

    private string Describe(Method method) =>
        method == Method.Bayes
            ? DescribeBayes(
                _options,
                Stated(survey => survey.Prior ?? _options.Prior),
                Stated(survey => survey.Infected ?? _options.Infected)
            )
            : DescribeLimits(method);

    /// <summary>For a caption.</summary>
    public static string NameOf(Method method) =>
        method switch
        {
            Method.Bayes => "the Bayesian method",
            Method.Melded => "the melded method",
            Method.ClopperPearson => "Clopper and Pearson's method",
            Method.LangReiczigel => "Lang and Reiczigel's method",
            _ => $"{method}'s method",
        };

    public static string DescribeLimits(Method method) =>
        method switch
        {
            Method.Wald =>
                "Wald limits by the delta method, allowing for the uncertainty of sensitivity and specificity",
            Method.Wilson => "Wilson's score limits, with sensitivity and specificity taken as known",
            Method.LangReiczigel =>
                "the limits of Lang and Reiczigel (2014), which allow for the uncertainty of sensitivity and "
                    + "specificity",
            Method.Melded => "the melded limits of Bayer, Fay and Graubard (2023), "
                + "which allow for the uncertainty of sensitivity and specificity",
            Method.Firth => "Firth's bias-reduced estimate (Hepworth and Biggerstaff, "
                + "2017) with skewness-corrected score limits, with sensitivity and specificity taken as known",
            Method.ClopperPearson => ExactLimitsOf("Clopper and Pearson"),
            _ => ExactLimitsOf(method.ToString()),
        };

    public static string DescribeBayes(EstimateOptions options, string prior, string infected)
    {
        string interval = options is { Interval: CredibleInterval.Hdi, Side: Side.Both } ? "shortest" : "equal-tailed";
        string fitting =
            options.Solver == Solver.Quadrature
                ? "integrated by quadrature"
                : Text.Of($"fitted to at least {options.EffectiveDraws} effective draws");
        return $"the Bayesian model of Flor and others (2020), with the prior {prior} and a prior probability of "
            + $"infection of {infected}, "
            + $"{fitting} and summarised by the posterior mean and the {interval} interval";
    }
}
