using GpuPrev.Backends;
using GpuPrev.Kernels.Hamiltonian;
using GpuPrev.Kernels.Series;
using GpuPrev.Posterior;

namespace GpuPrev.Hamiltonian;

/// <summary>How well some draws measure what is wanted of them.</summary>
/// <param name="FewestEffective">The effective draws of the worst figure.</param>
/// <param name="AreMixed">Whether every figure's R-hat is low.</param>
internal readonly record struct Mixing(double FewestEffective, bool AreMixed)
{
    /// <summary>A figure that is known exactly does not count.</summary>
    public static Mixing Of(IEnumerable<PosteriorSummary> figures)
    {
        PosteriorSummary[] judged = [.. figures.Where(figure => figure.StandardDeviation != 0)];
        return new(
            judged.Select(figure => figure.LeastEffectiveDraws).DefaultIfEmpty(1).Min(),
            Array.TrueForAll(judged, figure => figure.RHat < PosteriorSummary.HighestRHat)
        );
    }
}

/// <summary>The end of a run.</summary>
/// <param name="Result">What was made of its last draws.</param>
/// <param name="Mixing">How well they mixed.</param>
/// <param name="HasMixed">Whether that sufficed.</param>
/// <param name="Divergences">How many of their trajectories diverged.</param>
internal sealed record Sampled<TResult>(TResult Result, Mixing Mixing, bool HasMixed, long Divergences)
{
    /// <summary>The reasons not to trust it.</summary>
    public NoticeList Failures() =>
        NoticeList.Of(
            HasMixed ? null : PosteriorResult.NotConverged(Text.Of($"{Mixing.FewestEffective:0} effective draws")),
            Divergences == 0
                ? null
                : new(
                    NoticeCode.Diverged,
                    Status.NotConverged,
                    $"{Divergences} trajectories diverged, so the chains may have missed a part of the posterior: "
                        + "do not rely on these numbers",
                    ("divergences", Divergences)
                )
        );
}

/// <summary>Runs warmed-up chains until their draws suffice. Nothing adapts while draws are kept.</summary>
internal sealed class HamiltonianSampler<TDensity>(
    Workbench workbench,
    IHamiltonianModel<TDensity> model,
    int wantedDraws,
    long seed,
    Action<long>? progress = null
)
    where TDensity : unmanaged, IDensity
{
    private const int MostAttempts = 10;

    /// <summary>Fewer would not measure the autocorrelation time well.</summary>
    private const int FewestDraws = 4096;

    /// <summary>An estimate of the effective draws errs by about a tenth, and the worst of many is taken.</summary>
    private const double Margin = 1.4;

    /// <summary>
    /// A trajectory often ends as far from the centre as it began, so spreads mix more slowly than means. Among this
    /// many figures, one would then fail its R-hat by chance, unless the draws are thinned from the start.
    /// </summary>
    private const int ManyDimensions = 100;

    private readonly Ensemble<TDensity> _chains = new(workbench, model, wantedDraws, seed, progress);

    /// <param name="summarise">
    /// Makes the result of the draws, whose quantities have no names, and says how well they have mixed.
    /// </param>
    public Sampled<TResult> Run<TResult>(Func<Draws, (TResult Result, Mixing Mixing)> summarise)
    {
        double time = WarmUp.Run(_chains, model);
        int thinning = Math.Max(ThinningFor(time), model.Dimensions >= ManyDimensions ? 2 : 1);
        Draws? kept = null;
        int further = 1;
        for (int attempt = 1; ; attempt++)
        {
            int had = kept is null ? 0 : kept.Steps / further;
            int steps = StepsFor(time / thinning, had) - had;
            int discarded = workbench.IsWide && had == 0 ? 8 : 0;
            int affordable = (int)Math.Min(Math.Ceiling(_chains.Allowance / (discarded + steps)), thinning);
            thinning = Math.Max(affordable, 1);
            LegResult run = _chains.Move(
                new(discarded * thinning, steps, thinning) { FirstOutput = model.FirstResult },
                gain: 0
            );
            kept = kept?.Continued(further, run.Draws) ?? run.Draws;
            further = 1;

            (TResult result, Mixing mixing) = summarise(kept);
            double keptTime = (double)kept.Chains * kept.Steps / mixing.FewestEffective;
            bool hasMixed = mixing.AreMixed && mixing.FewestEffective >= wantedDraws;
            if (
                (hasMixed && run.Divergences == 0)
                || attempt == MostAttempts
                || _chains.IsSpent
                || double.IsNaN(keptTime)
            )
            {
                return new(result, mixing, hasMixed, run.Divergences);
            }

            time = Math.Max(keptTime * thinning, time);
            if (run.Divergences > 0 || !mixing.AreMixed)
            {
                // These draws may be biased, so they are dropped.
                _chains.Gait = _chains.Gait with { Step = _chains.Gait.Step * (run.Divergences > 0 ? 0.55 : 1) };
                time *= mixing.AreMixed ? 1 : 1.5;
                thinning = ThinningFor(time);
                kept = null;
            }
            else if (!workbench.IsWide && keptTime > WarmUp.LongestTime)
            {
                further = ThinningFor(keptTime);
                thinning *= further;
            }
        }
    }

    /// <summary>
    /// Long chains are thinned until few of the draws that they store are wasted, and short ones to about independence.
    /// </summary>
    private int ThinningFor(double time) =>
        (int)Math.Ceiling(time / (workbench.IsWide ? 1 : 0.75 * WarmUp.LongestTime));

    /// <summary>How many draws each chain should have, which is more than it had.</summary>
    private int StepsFor(double keptTime, int had)
    {
        double draws = Math.Max(Margin * wantedDraws * Math.Max(keptTime, 1), workbench.IsWide ? 0 : FewestDraws);
        int unit = workbench.IsWide ? 1 : SeriesKernel.StepUnit;
        return unit * (int)Math.Ceiling(Math.Max(draws / _chains.Count, had + 1) / unit);
    }
}
