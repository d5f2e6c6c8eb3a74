using GpuPrev.Kernels.Intervals;
using GpuPrev.Kernels.Lanes;
using GpuPrev.Kernels.Posterior;
using MathNet.Numerics;

namespace GpuPrev.Estimation;

/// <summary>Between a prevalence and the share of tests that are positive.</summary>
internal static class Rates
{
    /// <summary>The share that tests positive: P Se + (1 - P)(1 - Sp).</summary>
    public static double Apparent(double prevalence, double sensitivity, double specificity) =>
        (prevalence * sensitivity) + ((1 - prevalence) * (1 - specificity));

    /// <summary>
    /// A survey's Rogan-Gladen value, for individuals. 5 of 1000 with Sp 0.995 is exactly zero, though rounding puts it
    /// just below.
    /// </summary>
    public static double Unclipped(in Survey survey)
    {
        double value = RoganGladen.Correct(survey.Apparent, survey.Sensitivity.Value, survey.Specificity.Value);
        double nearestEnd = value < 0.5 ? 0 : 1;
        return FromPools(Math.Abs(value - nearestEnd) < 1e-15 ? nearestEnd : value, survey);
    }

    public static double FromPools(double share, in Survey survey) =>
        survey.HasUnequalPools ? survey.Pools!.PrevalenceAt(share) : FromPools(share, survey.PoolSize);

    public static double ToPools(double prevalence, in Survey survey) =>
        survey.HasUnequalPools ? survey.Pools!.ShareAt(prevalence) : ToPools(prevalence, survey.PoolSize);

    /// <summary>
    /// The prevalence at which this share of pools holds a case: 1 - (1 - share)^(1 / size). Outside [0, 1] it only
    /// keeps the side.
    /// </summary>
    public static double FromPools(double share, int? size) =>
        size is null or 1 || share >= 1 ? share : ShareAt(-SpecialFunctions.Log1p(-share) / size.Value);

    /// <summary>The share of pools that hold a case: 1 - (1 - prevalence)^size.</summary>
    public static double ToPools(double prevalence, int? size) =>
        size is null or 1 || prevalence >= 1 ? prevalence : ShareAt(-SpecialFunctions.Log1p(-prevalence) * size.Value);

    /// <summary>1 - exp(-exposure), to full precision. The library's Expm1 keeps only eight digits.</summary>
    public static double ShareAt(double exposure) =>
        exposure == 0 ? 0 : DoubleLane.First(Pooling.ShareAt<DoubleLane>(exposure).Value);
}
