using GpuPrev.Priors;
using MathNet.Numerics;
using static GpuPrev.Text;

namespace GpuPrev;

/// <summary>The statement that a proportion lies below a value with some probability.</summary>
/// <param name="Value">The value.</param>
/// <param name="Below">The probability of lying below it. For "95% sure that it is above", give 0.05.</param>
public readonly record struct Percentile(double Value, double Below);

/// <summary>A prior fitted to an expert's statements.</summary>
/// <typeparam name="TPrior">The kind of prior.</typeparam>
public sealed record Elicited<TPrior>
{
    internal Elicited(TPrior prior, string description, string? note)
    {
        Prior = prior;
        Description = description;
        Note = note;
    }

    /// <summary>The prior.</summary>
    public TPrior Prior { get; }

    /// <summary>What it says, in plain words.</summary>
    public string Description { get; }

    /// <summary>A caution, or which prior was taken where two fit.</summary>
    public string? Note { get; }
}

/// <summary>
/// Turns expert opinion into priors. Statements that no prior satisfies throw an <see cref="ArgumentException"/> that
/// says why.
/// </summary>
public static class Elicit
{
    /// <summary>The Beta with this mean and percentile; the most concentrated, where several fit.</summary>
    public static Elicited<Proportion> FromMean(double mean, Percentile percentile)
    {
        Check(percentile);
        Require.That(mean is > 0 and < 1, "a mean must lie strictly between 0 and 1");
        return Choose(BetaFit.WithMean(mean, percentile.Value, percentile.Below), "mean", mean, percentile, size =>
            (mean * size, (1 - mean) * size)
        );
    }

    /// <summary>The Beta with this mode and percentile; the most concentrated, where several fit.</summary>
    public static Elicited<Proportion> FromMode(double mode, Percentile percentile)
    {
        Check(percentile);
        Require.Proportion(mode, "a mode");
        return Choose(BetaFit.WithMode(mode, percentile.Value, percentile.Below), "mode", mode, percentile, size =>
            (1 + (mode * size), 1 + ((1 - mode) * size))
        );
    }

    /// <summary>The Beta with exactly this median and percentile.</summary>
    public static Elicited<Proportion> FromMedian(double median, Percentile percentile) =>
        FromPercentiles(new(median, 0.5), percentile);

    /// <summary>The Beta with these two percentiles.</summary>
    public static Elicited<Proportion> FromPercentiles(Percentile first, Percentile second)
    {
        Check(first);
        Check(second);
        (Percentile low, Percentile high) = first.Value <= second.Value ? (first, second) : (second, first);
        Require.That(
            low.Value < high.Value && low.Below < high.Below,
            Text.Of($"no Beta has {Percent(low.Below)} below {low.Value} and {Percent(high.Below)} below ")
                + Text.Of($"{high.Value}: a higher value must have more probability below it")
        );
        Proportion? prior = BetaFit.WithPercentiles(low.Value, low.Below, high.Value, high.Below);
        Require.That(
            prior is not null,
            "the two statements need a Beta that is all at the ends or all at one point; "
                + "move the values or the probabilities"
        );
        return Describe(prior, null);
    }

    /// <summary>
    /// A prior for psi from the spread between groups (after Hanson and others, 2003). With the groups' mean at
    /// <paramref name="mean"/>, the share <paramref name="groups"/> of them lies below some prevalence. That prevalence
    /// is as likely above as below <paramref name="typical"/>, and <paramref name="bound"/> is another percentile of
    /// it.
    /// </summary>
    public static Elicited<GammaPrior> Spread(double mean, double groups, double typical, Percentile bound)
    {
        Check(bound);
        Check(new(typical, groups));
        Require.That(mean is > 0 and < 1, "a mean must lie strictly between 0 and 1");
        Require.That(
            bound.Value != typical && bound.Value > typical == bound.Below > 0.5 && bound.Below != 0.5,
            "the bound must lie beyond the typical value, with more than half the probability on its near side"
        );
        double Psi(double value) => FromMean(mean, new(value, groups)).Prior is var beta ? beta.A + beta.B : 0;
        double median = Psi(typical);
        double other = Psi(bound.Value);
        double below = other < median ? Math.Min(bound.Below, 1 - bound.Below) : Math.Max(bound.Below, 1 - bound.Below);
        double? logShape = BetaFit.Root(
            log =>
                SpecialFunctions.GammaLowerRegularized(
                    Math.Exp(log),
                    GammaQuantile(Math.Exp(log), 0.5) * other / median
                ) - below,
            -2.5,
            14
        );
        Require.That(logShape is not null, "no Gamma fits the two statements about the spread; move the bound");
        var prior = new GammaPrior(Math.Exp(logShape.Value), GammaQuantile(Math.Exp(logShape.Value), 0.5) / median);
        string description =
            Text.Of($"{prior}: psi is as likely above as below {median:G3}, ")
            + Text.Of($"and 95% surely between {GammaQuantile(prior.Shape, 0.025) / prior.Rate:G3} and ")
            + Text.Of($"{GammaQuantile(prior.Shape, 0.975) / prior.Rate:G3}. ")
            + "At its median, 95% of groups lie between "
            + $"{Percent(BetaFit.Quantile(mean * median, (1 - mean) * median, 0.025))} and "
            + $"{Percent(BetaFit.Quantile(mean * median, (1 - mean) * median, 0.975))}.";
        return new(
            prior,
            description,
            BetaFit.WithMean(mean, typical, groups).Count > 1
                ? "more than one psi puts that share of groups below the typical value; the largest was taken, "
                    + "as the others make most groups all or nothing"
                : null
        );
    }

    private static double GammaQuantile(double shape, double probability) =>
        Math.Exp(
            BetaFit.Root(log => SpecialFunctions.GammaLowerRegularized(shape, Math.Exp(log)) - probability, -600, 20)
                ?? -600
        );

    private static void Check(Percentile percentile)
    {
        Require.That(percentile.Value is > 0 and < 1, "a percentile's value must lie strictly between 0 and 1");
        Require.That(
            percentile.Below is > 0 and < 1,
            "a certainty must lie strictly between 0 and 1: a Beta rules nothing out"
        );
    }

    private static Elicited<Proportion> Choose(
        List<Proportion> found,
        string kind,
        double centre,
        Percentile percentile,
        Func<double, (double A, double B)> shapes
    )
    {
        if (found.Count > 0)
        {
            return Describe(
                found[^1],
                found.Count > 1
                    ? $"{found.Count} Betas fit; the most concentrated was taken, "
                        + $"not {string.Join(" or ", found[..^1])}"
                    : null
            );
        }

        double[] reachable =
        [
            .. Enumerable
                .Range(-40, 200)
                .Select(step => shapes(Math.Exp(step / 8.0)))
                .Select(each => BetaFit.Below(each.A, each.B, percentile.Value)),
        ];
        string Rounded(double share) => Percent(Math.Round(share, 3));
        if (reachable.Max() - reachable.Min() < 1e-4)
        {
            throw new ArgumentException(
                Text.Of($"every Beta with {kind} {centre} has {Rounded(reachable[0])} below ")
                    + Text.Of($"{percentile.Value}, so the statement fixes none; ")
                    + Text.Of($"name a value away from the {kind}")
            );
        }

        throw new ArgumentException(
            Text.Of($"no Beta with {kind} {centre} has {Percent(percentile.Below)} below ")
                + Text.Of($"{percentile.Value}: that probability can only be from {Rounded(reachable.Min())} to ")
                + Text.Of($"{Rounded(reachable.Max())}. Move the value away from the {kind}, ")
                + "or change the certainty"
        );
    }

    private static Elicited<Proportion> Describe(Proportion prior, string? note)
    {
        string At(double probability) => Percent(BetaFit.Quantile(prior.A, prior.B, probability));
        string mode =
            prior is { A: >= 1, B: >= 1 } && prior.A + prior.B > 2
                ? $", most likely {Percent((prior.A - 1) / (prior.A + prior.B - 2))}"
                : "";
        string? caution = prior is { A: < 1, B: < 1 }
            ? "this prior is U-shaped: it favours values near 0 and near 1 over all between"
            : null;
        return new(
            prior,
            $"{prior}: on average {Percent(prior.Value)}{mode}, as likely above as below {At(0.5)}, "
                + $"and 95% surely between {At(0.025)} and {At(0.975)}. "
                + Text.Of($"It weighs as much as {prior.A + prior.B:0.#} observations."),
            JoinNotes(note, caution)
        );
    }
}
