using GpuPrev.Kernels.Hierarchy;
using GpuPrev.Kernels.Lanes;
using MathNet.Numerics;

namespace GpuPrev.Hierarchy;

/// <summary>The prior of psi, given the other shared parameters.</summary>
internal abstract class PsiPrior
{
    /// <summary>
    /// A group's log likelihood errs by about 1e-16 psi, so the kernels are never given more than this.
    /// </summary>
    protected const double HighestComputable = 1e12;

    /// <summary>Any psi above this is taken as this.</summary>
    public virtual double Highest => HighestComputable;

    public static PsiPrior For(GammaPrior stated, Tally data, int poolSize) =>
        stated.IsAutomatic
            ? new AutomaticPsiPrior(data, poolSize)
            : new GammaPsiPrior(stated, data with { Tested = data.Tested * poolSize });

    /// <summary>Roughly the mean and standard deviation of log psi, at one value of mu.</summary>
    public abstract (double Centre, double Spread) Outline(Share mu);

    /// <summary>The log density of log psi.</summary>
    public abstract double LogDensity(double logPsi, in SharedPoint others);
}

/// <summary>A Gamma that the user has stated.</summary>
internal sealed class GammaPsiPrior(GammaPrior prior, Tally data) : PsiPrior
{
    private readonly double _logConstant = (prior.Shape * Math.Log(prior.Rate)) - SpecialFunctions.GammaLn(prior.Shape);

    public override (double Centre, double Spread) Outline(Share mu)
    {
        double centre = Math.Log(prior.Shape / prior.Rate) - Math.Min(0.5 / prior.Shape, 3);
        return (centre, Math.Sqrt(SharedSpace.LogGammaVariance(prior.Shape)));
    }

    public override double LogDensity(double logPsi, in SharedPoint others)
    {
        double psi = Math.Exp(logPsi);
        return IsNegligible(psi) ? double.NegativeInfinity : _logConstant + (prior.Shape * logPsi) - (prior.Rate * psi);
    }

    /// <summary>
    /// The likelihood gains at most about n / psi per group as psi grows, so beyond this the prior has won by e^-50 or
    /// more.
    /// </summary>
    private bool IsNegligible(double psi)
    {
        double mostGain = Math.Min(data.Tested / psi, 10 * data.Groups);
        return prior.Rate * psi > (2 * prior.Shape) + 100 + mostGain;
    }
}

/// <summary>
/// The default: <see cref="SpreadPrior{T}"/>, at the sampling error of a group of the mean size.
/// </summary>
/// <remarks>
/// No fixed prior on psi serves at every n. One that is too low for large, alike groups can only be met by mu = 0,
/// which calls every positive false. One that is high enough for those pools small groups too far. The sampling error
/// is the scale that decides both.
/// </remarks>
internal sealed class AutomaticPsiPrior(Tally data, int poolSize) : PsiPrior
{
    private readonly double _meanSize = data.Groups == 0 ? 1 : data.Tested / data.Groups;

    /// <summary>
    /// The groups then differ by a tenth of the standard error of all of them together, which no data can tell from
    /// identical.
    /// </summary>
    public override double Highest => Math.Clamp(100 * data.Tested * poolSize, 1e4, HighestComputable);

    public override (double Centre, double Spread) Outline(Share mu) => (1.5 - Math.Log(mu.Variance), 3);

    public override double LogDensity(double logPsi, in SharedPoint others)
    {
        double logSpread = -0.5 * (logPsi + Math.Log(others.Mu.Variance));
        return SpreadPrior<DoubleLane>.At(logSpread, Math.Log(SamplingError(others))).LogDensity.Number;
    }

    /// <summary>
    /// The standard error of the logit of a prevalence mu, as one group of the mean size measures it.
    /// </summary>
    private double SamplingError(in SharedPoint point)
    {
        double apparentError = Math.Sqrt(point.Apparent(point.Mu.InPools(poolSize)).Variance / _meanSize);
        double slope = point.Youden * point.Mu.Variance * point.Mu.PoolingSlope(poolSize);
        return slope > 0 ? apparentError / slope : double.MaxValue;
    }
}
