using GpuPrev.Priors;
using MathNet.Numerics.Distributions;

namespace GpuPrev.Cli.Reports;

internal static class PriorReport
{
    public static string Render(Elicited<Proportion> beta, Elicited<GammaPrior>? gamma, Provenance provenance)
    {
        var page = new Page("A prior from expert opinion");
        Proportion prior = beta.Prior;
        Describe(page, beta.Description, beta.Note);
        double[] values = [.. Charts.Steps(BetaFit.Quantile(prior.A, prior.B, 0.0005), BetaFit.Quantile(prior.A, prior.B, 0.9995))];
        page.Figures(
        [
            (Charts.Create(Charts.Share("Proportion"), Charts.Number("Density")).Line(values.Select(value => (value, Charts.PriorDensity(prior, value)))), $"The density of {prior}."),
            (Charts.Create(Charts.Share("Proportion"), Charts.Share("Probability below")).Line(values.Select(value => (value, BetaFit.Below(prior.A, prior.B, value)))), "The probability of lying below each value."),
        ]);
        if (gamma is { Prior: var spread })
        {
            page.Heading("The spread between groups");
            Describe(page, gamma.Description, gamma.Note);
            double mean = spread.Shape / spread.Rate, reach = 4 * Math.Sqrt(spread.Shape) / spread.Rate;
            page.Figures(
            [
                (Charts.Create(Charts.Number("psi"), Charts.Number("Density")).Line(Charts.Steps(Math.Max(mean - reach, 0), mean + reach).Select(psi => (psi, Gamma.PDF(spread.Shape, spread.Rate, psi)))), $"The density of {spread}."),
                (Charts.Create(Charts.Share("A group's prevalence"), Charts.Number("Density")).Line(Charts.Steps(0, 1).Select(value => (value, Beta.PDF(prior.Value * mean, (1 - prior.Value) * mean, value)))), "The groups, with mu and psi at their means."),
            ]);
        }

        return page.Finish(
            "The Beta distribution was solved numerically to meet both statements exactly, using its true mean, mode or median. Where several meet them, the most concentrated was taken."
            + (gamma is null ? "" : " The Gamma has its median and one other percentile at the values of psi that the two statements about the groups imply, with mu at its mean."),
            provenance);
    }

    private static void Describe(Page page, string description, string? note)
    {
        page.Paragraph(description);
        if (note is not null)
        {
            page.Paragraph($"Note: {note}.", isCaution: true);
        }
    }
}
