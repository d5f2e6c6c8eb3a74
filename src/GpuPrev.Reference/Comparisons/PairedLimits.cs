namespace GpuPrev.Reference;

/// <summary>Score limits for persons who were each tested twice. The shares are of all the pairs.</summary>
internal sealed record PairedLimits(double Pairs, double Both, double OnlyReference, double OnlyOther)
{
    private double Neither => Math.Max(1 - Both - OnlyReference - OnlyOther, 0);

    /// <summary>
    /// Of the apparent prevalences, by Tango's (1998) closed form for the likeliest share of one change.
    /// </summary>
    public (double Lower, double Upper) Difference(double alpha)
    {
        double Statistic(double difference)
        {
            double linear = -OnlyOther - OnlyReference + ((2 - OnlyOther + OnlyReference) * difference);
            double constant = -OnlyReference * difference * (1 - difference);
            double likeliest = (Math.Sqrt(Math.Max((linear * linear) - (8 * constant), 0)) - linear) / 4;
            double variance = (2 * likeliest) + (difference * (1 - difference));
            return (OnlyOther - OnlyReference - difference) / Math.Sqrt(Math.Max(variance / Pairs, 1e-300));
        }

        return ScoreLimits.Invert(Statistic, reach: 1, alpha);
    }

    /// <summary>The log of the ratio of the apparent prevalences' excesses over the false-positive rate.</summary>
    public (double Lower, double Upper) LogRatio(double falsePositive, double alpha, double reach)
    {
        double Statistic(double logRatio)
        {
            double ratio = Math.Exp(logRatio);
            (double Reference, double Other) MarginsAt(double excess) =>
                (falsePositive + excess, falsePositive + (ratio * excess));

            // Each margin lies from 0 to 1, which allows an excess below zero.
            double perExcess = Math.Max(ratio, 1);
            double likeliest = Peak(
                excess => LogLikelihood(MarginsAt(excess)),
                -falsePositive / perExcess,
                (1 - falsePositive) / perExcess
            );
            (double reference, double other) = MarginsAt(likeliest);
            double covariance = LikeliestBoth(reference, other) - (reference * other);
            double variance =
                (other * (1 - other)) + (ratio * ratio * reference * (1 - reference)) - (2 * ratio * covariance);
            double distance = Both + OnlyOther - falsePositive - (ratio * (Both + OnlyReference - falsePositive));
            return distance / Math.Sqrt(Math.Max(variance / Pairs, 1e-300));
        }

        return ScoreLimits.Invert(Statistic, reach, alpha);
    }

    /// <summary>Of a concave function, by the sign of a central difference.</summary>
    private static double Peak(Func<double, double> function, double low, double high)
    {
        double Rise(double at)
        {
            double step = 1e-5 * Math.Min(at - low, high - at);
            return function(at + step) - function(at - step);
        }

        return ScoreLimits.Falling(Rise, low, high);
    }

    private double LikeliestBoth(double reference, double other)
    {
        static double Over(double share, double chance) => share / Math.Max(chance, 1e-200);
        return ScoreLimits.Falling(
            both =>
                Over(Both, both)
                - Over(OnlyReference, reference - both)
                - Over(OnlyOther, other - both)
                + Over(Neither, 1 - reference - other + both),
            Math.Max(reference + other - 1, 0),
            Math.Min(reference, other)
        );
    }

    private double LogLikelihood((double Reference, double Other) margins)
    {
        static double Term(double share, double chance) => ScaledBeta.TimesLog(share, Math.Max(chance, 1e-300));
        double both = LikeliestBoth(margins.Reference, margins.Other);
        return Term(Both, both)
            + Term(OnlyReference, margins.Reference - both)
            + Term(OnlyOther, margins.Other - both)
            + Term(Neither, 1 - margins.Reference - margins.Other + both);
    }
}
