using GpuPrev.Priors;
using MathNet.Numerics.Distributions;
using OxyPlot;
using OxyPlot.Axes;

namespace GpuPrev.Reports;

/// <summary>The page for an expert's priors.</summary>
internal static class PriorReport
{
    public static string Render(PriorFindings findings, Provenance provenance)
    {
        (Elicited<Proportion> beta, Elicited<GammaPrior>? gamma) = findings;
        var page = new Page("A prior from expert opinion");
        Proportion prior = beta.Prior;
        Describe(page, beta.Description, beta.Note);
        double[] values =
        [
            .. Charts.Steps(BetaFit.Quantile(prior.A, prior.B, 0.0005), BetaFit.Quantile(prior.A, prior.B, 0.9995)),
        ];
        page.Figures([
            (
                Curve(Charts.Share("Proportion"), Charts.Number("Density"), values, value =>
                    Charts.PriorDensity(prior, value)
                ),
                $"The density of {prior}."
            ),
            (
                Curve(Charts.Share("Proportion"), Charts.Share("Probability below"), values, value =>
                    BetaFit.Below(prior.A, prior.B, value)
                ),
                "The probability of lying below each value."
            ),
        ]);
        if (gamma is not null)
        {
            page.Heading("The spread between groups");
            Describe(page, gamma.Description, gamma.Note);
            DrawSpread(page, gamma.Prior, prior.Value);
        }

        return page.Finish(
            "The Beta distribution was solved numerically to meet both statements exactly, "
                + "using its true mean, mode or median. Where several meet them, the most concentrated was taken."
                + (
                    gamma is null
                        ? ""
                        : " The Gamma has its median and one other percentile at the values of psi that the "
                            + "two statements about the groups imply, with mu at its mean."
                ),
            provenance
        );
    }

    private static void DrawSpread(Page page, GammaPrior spread, double mu)
    {
        double mean = spread.Shape / spread.Rate;
        double reach = 4 * Math.Sqrt(spread.Shape) / spread.Rate;
        IEnumerable<double> values = Charts.Steps(Math.Max(mean - reach, 0), mean + reach);
        PlotModel similarity = Curve(Charts.Number("psi"), Charts.Number("Density"), values, psi =>
            Gamma.PDF(spread.Shape, spread.Rate, psi)
        );
        PlotModel groups = Curve(
            Charts.Share("A group's prevalence"),
            Charts.Number("Density"),
            Charts.Steps(0, 1),
            value => Beta.PDF(mu * mean, (1 - mu) * mean, value)
        );
        page.Figures([
            (similarity, $"The density of {spread}."),
            (groups, "The groups, with mu and psi at their means."),
        ]);
    }

    private static PlotModel Curve(Axis across, Axis up, IEnumerable<double> values, Func<double, double> height) =>
        Charts.Create(across, up).Line(values.Select(value => (value, height(value))));

    private static void Describe(Page page, string description, string? note)
    {
        page.Paragraph(description);
        if (note is not null)
        {
            page.Paragraph($"Note: {note}.", isCaution: true);
        }
    }
}
