using GpuPrev.Intervals;

namespace GpuPrev.Planning;

/// <summary>The power of Fisher's exact test, summed over every table with any probability.</summary>
internal sealed class FisherPower
{
    private const long MostPerGroup = 10_000_000;

    private readonly TrialArm _control;
    private readonly TrialArm _treated;
    private readonly double _alpha;

    public FisherPower(TrialArm control, TrialArm treated, double alpha)
    {
        foreach (TrialArm arm in (TrialArm[])[control, treated])
        {
            Require.Proportion(arm.Rate, "a rate");
            Require.BetterThanChance(arm.Sensitivity, arm.Specificity);
        }

        Require.That(alpha is >= 1e-10 and < 1, "the significance level must lie between 1e-10 and 1, such as 0.05");
        _control = control;
        _treated = treated;
        _alpha = alpha;
    }

    /// <summary>
    /// With equal arms the conditional distribution is symmetric, so the two-sided p-value is twice the smaller tail.
    /// </summary>
    [System.Runtime.CompilerServices.MethodImpl(
        System.Runtime.CompilerServices.MethodImplOptions.AggressiveOptimization
    )]
    public double At(long size)
    {
        Require.That(size is >= 1 and <= MostPerGroup, "the size of a group must be from 1 to 1e7");
        CountDistribution first = CountDistribution.Binomial(size, _control.Observed);
        CountDistribution second = CountDistribution.Binomial(size, _treated.Observed);
        long firstLow = first.Quantile(1e-13);
        long firstHigh = first.Quantile(1 - 1e-13);
        long secondLow = second.Quantile(1e-13);
        long secondHigh = second.Quantile(1 - 1e-13);
        double power = 0;
        for (long total = firstLow + secondLow; total <= firstHigh + secondHigh; total++)
        {
            long critical = Critical(size, total);
            for (
                long count = Math.Max(firstLow, total - secondHigh);
                count <= Math.Min(firstHigh, total - secondLow);
                count++
            )
            {
                power +=
                    Math.Min(count, total - count) <= critical ? first.Mass(count) * second.Mass(total - count) : 0;
            }
        }

        return Math.Min(power, 1);
    }

    public SampleSize Size(double power)
    {
        Require.That(
            power > _alpha && power <= 0.999999,
            "the power must lie between the significance level and 1, such as 0.8"
        );
        double gap = Math.Abs(_control.Observed - _treated.Observed);
        double mean = (_control.Observed + _treated.Observed) / 2;
        double normal =
            2
            * mean
            * (1 - mean)
            * Math.Pow(
                (IntervalBatch.TwoSidedQuantile(_alpha) + MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, power))
                    / gap,
                2
            );
        if (
            !(normal < MostPerGroup)
            || SizeSearch.Least(size => At(size) >= power, 1, MostPerGroup, (long)(normal + (2 / gap)))
                is not { } crossing
        )
        {
            return SampleSize.None(
                double.NaN,
                gap < 1e-15
                    ? "both arms show the same rate, so no size gives any power"
                    : "more than 1e7 in each group would be needed"
            );
        }

        // The saw-teeth fade as the counts' spread grows, which is when each size is costly.
        int run = (int)Math.Clamp(1e5 / (crossing * mean * (1 - mean)), 4, 100);
        long least = SizeSearch.Settle(size => At(size) >= power, crossing, -1, run);
        long steady = SizeSearch.Settle(size => size > MostPerGroup || At(size) >= power, least, 1, run);
        return new(least, At(least))
        {
            SteadyFrom = steady,
            Notices =
                steady > least
                    ?
                    [
                        Notice.Remark(
                            NoticeCode.PlanDetail,
                            $"the smallest size that reaches the power; some sizes below {steady} fall short again"
                        ),
                    ]
                    : [],
        };
    }

    /// <summary>The highest count in the smaller arm that is significant, given both arms' total.</summary>
    [System.Runtime.CompilerServices.MethodImpl(
        System.Runtime.CompilerServices.MethodImplOptions.AggressiveOptimization
    )]
    private long Critical(long size, long total)
    {
        double Ratio(long count) =>
            (double)count * (size - total + count) / ((size - count + 1.0) * (total - count + 1));
        long middle = total / 2;
        long lowest = middle;
        double half = 1;
        double mass = 1;
        for (; mass > 1e-17 * _alpha && Ratio(lowest) > 0; lowest--)
        {
            mass *= Ratio(lowest);
            half += mass;
        }

        double allowed = _alpha / 2 * ((2 * half) - (total % 2 == 0 ? 1 : 0)) * (1 + 1e-9);
        double tail = mass;
        for (; tail <= allowed && lowest < middle; tail += mass)
        {
            mass /= Ratio(++lowest);
        }

        return tail <= allowed ? lowest : lowest - 1;
    }
}
