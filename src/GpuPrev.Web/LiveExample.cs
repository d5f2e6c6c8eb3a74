using GpuPrev.Priors;
using GpuPrev.Reports;
using GpuPrev.Tables.Writing;
using Microsoft.AspNetCore.Http;
using OxyPlot;
using OxyPlot.Axes;

namespace GpuPrev.Web;

/// <summary>One survey as the sliders have it, and how wide the charts are to be, in pixels.</summary>
internal sealed record Example(
    long Positive,
    long Tested,
    Belief Sensitivity,
    Belief Specificity,
    Belief Prior,
    int Width = 600,
    int BeliefWidth = 300
);

/// <summary>A belief as the library took it; or, with only an error, why it could not.</summary>
internal sealed record ShownBelief(
    string? Notation = null,
    string? Words = null,
    string? Chart = null,
    string? Error = null
);

/// <summary>What the page shows of an example. With an error, it has only the beliefs.</summary>
internal sealed record ShownExample(ShownBelief Sensitivity, ShownBelief Specificity, ShownBelief Prior)
{
    public string? Error { get; init; }

    public string? Finding { get; init; }

    public string? Note { get; init; }

    public string? Chart { get; init; }

    public string? Command { get; init; }
}

/// <summary>Answers each move of a slider with the posterior, by quadrature, and its charts.</summary>
internal static class LiveExample
{
    private const int BeliefHeight = 84;

    public static async Task AnswerAsync(HttpContext context)
    {
        Example example = await Wire.ReadAsync<Example>(context.Request.Body, context.RequestAborted);
        await context.Response.WriteAsJsonAsync(Show(example), Wire.Options, context.RequestAborted);
    }

    /// <summary>Compiles what the sliders will need, while the browser starts.</summary>
    public static void WarmUp()
    {
        var opinion = new Belief(BeliefKind.Opinion)
        {
            Value = 85,
            Bound = 70,
            Certainty = 95,
        };
        Show(new(50, 300, opinion, opinion, opinion with { Value = 5 }));
        Show(new(50_000, 300_000, opinion, new(BeliefKind.Number) { Value = 99 }, new(BeliefKind.Unknown)));
    }

    private static ShownExample Show(Example example)
    {
        (Proportion? sensitivity, ShownBelief ofSensitivity) = Take(
            example.Sensitivity,
            "sensitivity",
            example.BeliefWidth
        );
        (Proportion? specificity, ShownBelief ofSpecificity) = Take(
            example.Specificity,
            "specificity",
            example.BeliefWidth
        );
        (Proportion? prior, ShownBelief ofPrior) = Take(example.Prior, "prior", example.BeliefWidth);
        var shown = new ShownExample(ofSensitivity, ofSpecificity, ofPrior);
        if (sensitivity is null || specificity is null || prior is null)
        {
            return shown with { Error = "There is no result until the marked figure is corrected." };
        }

        var survey = new Survey(example.Positive, example.Tested, sensitivity, specificity);
        var options = new EstimateOptions
        {
            Methods = [Method.Bayes],
            Solver = Solver.Quadrature,
            Prior = prior,
            Backend = Backend.Cpu,
            Threads = 1,
        };
        Estimate result = Prevalence.Estimate(survey, options);
        if (result.Posterior is null || result.Notices.Has(NoticeCode.Mirrored))
        {
            Notice reason = result.Notices.First(notice => notice.Status == result.Status);
            return shown with { Error = $"There is no result: {reason.Text}." };
        }

        // The page shows the note beside the figures, so they need no mention of a remark.
        Estimate bare = result.Status == Status.Ok ? result with { Notices = [] } : result;
        string figures = Opening.Describe(bare, Page.Interval(options.Level), RateScale.Percent);
        int width = Math.Clamp(example.Width, 240, 1600);
        Mention[] settings =
        [
            Setting("positive", $"{survey.Positive}"),
            Setting("tested", $"{survey.Tested}"),
            Setting("se", $"{sensitivity}"),
            Setting("sp", $"{specificity}"),
            Setting("prior", $"{prior}"),
            Setting("method", "bayes"),
            Setting("solver", "quadrature"),
        ];
        return shown with
        {
            Finding =
                $"{Page.Percent(result.Apparent)} tested positive. The true prevalence is estimated at {figures}.",
            Note = result.Note is null ? null : $"Note: {result.Note}.",
            Chart = Svg.Of(
                PosteriorChart.Of(survey, result, options, RateScale.Percent),
                (width, Math.Clamp(width * 6 / 10, 220, 420)),
                "posterior",
                "The true prevalence, before and after the data"
            ),
            Command = Flags.ToPaste(["gpuprev", "estimate", .. settings.Select(Flags.ToWord)]),
        };
    }

    private static (Proportion?, ShownBelief) Take(Belief belief, string name, int width)
    {
        try
        {
            Proportion proportion = belief.ToProportion(mayBeExact: name != "prior");
            string? chart = proportion.IsExact
                ? null
                : Svg.Of(
                    ChartOf(proportion),
                    (Math.Clamp(width, 160, 800), BeliefHeight),
                    name,
                    $"How likely each value of the {name} is"
                );
            return (proportion, new(proportion.ToString(), Belief.Describe(proportion), chart));
        }
        catch (ArgumentException error)
        {
            return (null, new(Error: error.Message));
        }
    }

    private static PlotModel ChartOf(Proportion belief)
    {
        double End(double below) => BetaFit.Quantile(belief.A, belief.B, below);
        var height = new LinearAxis
        {
            IsAxisVisible = false,
            Minimum = 0,
            MaximumPadding = 0.08,
        };
        IEnumerable<(double, double, double, double)> curve = Charts
            .Steps(End(0.0005), End(0.9995), count: 80)
            .Select(value => (Value: value, Density: Charts.PriorDensity(belief, value)))
            .Select(point => (point.Value, 0.0, point.Density, point.Density));
        return Charts.Create(Charts.Share(""), height).Band(curve, null);
    }
}
