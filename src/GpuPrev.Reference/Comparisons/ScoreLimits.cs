using MathNet.Numerics.Distributions;

namespace GpuPrev.Reference;

/// <summary>The share that tested positive, and the number tested, which need not be whole.</summary>
internal sealed record Observed(double Share, double Tested)
{
    /// <summary>The derivative of the log likelihood by the apparent prevalence.</summary>
    public double Gradient(double apparent) =>
        Tested * ((Share / Math.Max(apparent, 1e-200)) - ((1 - Share) / Math.Max(1 - apparent, 1e-200)));

    public double Variance(double apparent) => apparent * (1 - apparent) / Tested;
}

/// <summary>Miettinen and Nurminen's (1985) limits, by inverting their test.</summary>
internal static class ScoreLimits
{
    /// <summary>Of the apparent prevalences.</summary>
    public static (double Lower, double Upper) Difference(Observed reference, Observed other, double alpha)
    {
        double Statistic(double difference)
        {
            double likeliest = Falling(
                apparent => reference.Gradient(apparent) + other.Gradient(apparent + difference),
                Math.Max(0, -difference),
                Math.Min(1, 1 - difference)
            );
            double variance = reference.Variance(likeliest) + other.Variance(likeliest + difference);
            return Standardised(other.Share - reference.Share - difference, variance, reference, other);
        }

        return Invert(Statistic, reach: 1, alpha);
    }

    /// <summary>The log of the ratio of the apparent prevalences' excesses over the false-positive rate.</summary>
    public static (double Lower, double Upper) LogRatio(
        Observed reference,
        Observed other,
        double falsePositive,
        double alpha,
        double reach
    )
    {
        double Statistic(double logRatio)
        {
            double ratio = Math.Exp(logRatio);
            double excess = Falling(
                each =>
                    reference.Gradient(falsePositive + each) + (ratio * other.Gradient(falsePositive + (ratio * each))),
                0,
                (1 - falsePositive) / Math.Max(ratio, 1)
            );
            double variance =
                (ratio * ratio * reference.Variance(falsePositive + excess))
                + other.Variance(falsePositive + (ratio * excess));
            return Standardised(
                other.Share - falsePositive - (ratio * (reference.Share - falsePositive)),
                variance,
                reference,
                other
            );
        }

        return Invert(Statistic, reach, alpha);
    }

    private static double Standardised(double distance, double variance, Observed reference, Observed other)
    {
        double tested = reference.Tested + other.Tested;
        return distance / Math.Sqrt(Math.Max(variance * tested / (tested - 1), 1e-300));
    }

    public static (double Lower, double Upper) Invert(Func<double, double> statistic, double reach, double alpha)
    {
        double z = -Normal.InvCDF(0, 1, alpha / 2);
        return (
            Falling(value => statistic(value) - z, -reach, reach),
            Falling(value => statistic(value) + z, -reach, reach)
        );
    }

    /// <summary>Where a falling function passes zero, or the end at which it is nearest to doing so.</summary>
    public static double Falling(Func<double, double> function, double low, double high)
    {
        for (int halving = 0; halving < 80; halving++)
        {
            double middle = (low + high) / 2;
            (low, high) = function(middle) > 0 ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;
    }
}
