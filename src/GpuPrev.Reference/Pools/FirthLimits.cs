using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace GpuPrev.Reference;

/// <summary>
/// Firth's estimate and the skewness-corrected score limits, from the general formulas for binomial counts whose
/// chances depend on one parameter. Each equation is tabulated over the prevalence's logit, and its roots read off.
/// </summary>
internal sealed class FirthLimits((int Size, double Positive, double Negative)[] pools, double se, double sp)
{
    private const double Step = 0.02;

    public (double Value, double Lower, double Upper) Find(double alpha)
    {
        double lowest = Math.Log(1e-12 / pools.Sum(each => each.Size * (each.Positive + each.Negative)));
        double highest = Math.Log(SpecialFunctions.Expm1(34.0 / pools.Min(each => each.Size)));
        double[] grid = [.. Generate.LinearRange(lowest, Step, highest), highest];
        double Prevalence(double logit) =>
            logit <= lowest ? 0 : (logit >= highest ? 1 : SpecialFunctions.Logistic(logit));

        double top = grid.Max(LogLikelihood);
        double start = Array.Find(grid, logit => LogLikelihood(logit) > top - 4);
        double estimate = FallingRoot(ModifiedScore, grid, start);

        double z = -Normal.InvCDF(0, 1, alpha / 2);
        double correction = ((z * z) - 1) / 6;
        bool hasOneResult = pools.All(each => each.Positive == 0) || pools.All(each => each.Negative == 0);
        if (hasOneResult || Math.Abs(Statistic(estimate, correction)) >= z)
        {
            correction = 0;
        }

        // Past the nearest root, prevalences that the likelihood supports are tried in steps of the hazard's log.
        double Limit(int side)
        {
            double Excess(double logit) => Statistic(logit, correction) + (side * z);
            double nearest = FallingRoot(Excess, grid, estimate);
            double hazard = Math.Max(nearest, 0) + SpecialFunctions.Log1p(Math.Exp(-Math.Abs(nearest)));
            double accepted = Enumerable
                .Range(1, 400)
                .Select(step => hazard * Math.Exp(side * step / 8.0))
                .Select(each => each + Math.Log(PoolShare.FromLogClear(-each)))
                .TakeWhile(logit =>
                    logit > lowest && logit < highest && LogLikelihood(logit) > LogLikelihood(estimate) - (z * z / 2)
                )
                .LastOrDefault(logit => side * Excess(logit) > 0, estimate);
            return FallingRoot(Excess, grid, accepted);
        }

        // With one result, the limit on the open side is where that outcome has the chance alpha / 2.
        double Surprise(double logit) => Math.Log(alpha / 2) - LogLikelihood(logit);
        double lower = pools.All(each => each.Negative == 0) ? FallingRoot(Surprise, grid, lowest) : Limit(-1);
        double upper = pools.All(each => each.Positive == 0)
            ? FallingRoot(logit => -Surprise(logit), grid, lowest)
            : Limit(1);
        return (Prevalence(estimate), Prevalence(lower), Prevalence(upper));
    }

    /// <summary>The nearest place where the function falls through zero, or else an end of the grid.</summary>
    private static double FallingRoot(Func<double, double> function, double[] grid, double start)
    {
        bool goesUp = function(start) > 0;
        double near = start;
        foreach (
            double next in goesUp ? grid.Where(logit => logit > start) : grid.Where(logit => logit < start).Reverse()
        )
        {
            if (function(next) > 0 != goesUp)
            {
                return Bisect(function, Math.Min(near, next), Math.Max(near, next));
            }

            near = next;
        }

        return near;
    }

    private static double Bisect(Func<double, double> function, double low, double high)
    {
        for (int halving = 0; halving < 50; halving++)
        {
            double middle = (low + high) / 2;
            (low, high) = function(middle) > 0 ? (middle, high) : (low, middle);
        }

        return low;
    }

    private double LogLikelihood(double logit) =>
        At(logit)
            .Sum(each =>
                ScaledBeta.TimesLog(each.Positive, each.Chance) + ScaledBeta.TimesLog(each.Negative, each.Complement)
            );

    /// <summary>The score less the information times the first-order bias, -Σ n π' π'' / (2 I² π (1 - π)).</summary>
    private double ModifiedScore(double logit)
    {
        Binomials[] all = At(logit);
        double information = all.Sum(each => each.Information);
        return all.Sum(each => each.Score)
            + (all.Sum(each => each.Tested * each.Weight * each.Curvature) / (2 * information));
    }

    private double Statistic(double logit, double correction)
    {
        Binomials[] all = At(logit);
        double information = all.Sum(each => each.Information);
        double third = all.Sum(each => each.Information * each.Weight * (each.Complement - each.Chance));
        return (all.Sum(each => each.Score) / Math.Sqrt(information))
            - (correction * third / Math.Pow(information, 1.5));
    }

    private Binomials[] At(double logit)
    {
        double logComplement = Math.Min(-logit, 0) - SpecialFunctions.Log1p(Math.Exp(-Math.Abs(logit)));
        return Array.ConvertAll(pools, each =>
        {
            double logClear = Math.Max(each.Size * logComplement, -600);
            double clear = Math.Exp(logClear);
            double holding = PoolShare.FromLogClear(logClear);
            double slope = (se + sp - 1) * each.Size * Math.Exp(logClear - logComplement);
            return new Binomials(
                each.Positive,
                each.Negative,
                Chance: (holding * se) + (clear * (1 - sp)),
                Complement: (holding * (1 - se)) + (clear * sp),
                slope,
                Curvature: -slope * (each.Size - 1) / Math.Exp(logComplement)
            );
        });
    }

    /// <summary>
    /// One size's counts, its chance of a positive, and that chance's two derivatives in the prevalence.
    /// </summary>
    private readonly record struct Binomials(
        double Positive,
        double Negative,
        double Chance,
        double Complement,
        double Slope,
        double Curvature
    )
    {
        public double Tested => Positive + Negative;

        public double Weight => Slope / (Chance * Complement);

        public double Score => Weight * ((Positive * Complement) - (Negative * Chance));

        public double Information => Tested * Weight * Slope;
    }
}
