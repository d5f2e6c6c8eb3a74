using MathNet.Numerics;

namespace GpuPrev.Reference;

/// <summary>Counts, and the effects whose weighted sum is their logit.</summary>
internal sealed record MultilevelCell(double Positive, double Tested, (int Effect, double Value)[] Terms);

/// <summary>
/// Effects with one unknown standard deviation. With times they are a walk, which is used less its mean.
/// </summary>
internal sealed record MultilevelTerm(int First, int Count, double Scale, double[]? Times)
{
    public IEnumerable<int> Effects => Enumerable.Range(First, Count);
}

/// <summary>
/// One slope of numbers, or the differences of all but one label from that one. Each label's own effect is then normal
/// with this scale, about the labels' average. The intercept's prior is for the logit with each slope times the middle.
/// </summary>
internal sealed record MultilevelSlopes(int First, int Count, double Scale, double Middle, bool AreOfLabels)
{
    public double[] In(double[] state) => state[First..(First + Count)];

    public double LogPrior(double[] state)
    {
        double[] effects = AreOfLabels ? [0, .. In(state)] : In(state);
        double centre = AreOfLabels ? effects.Average() : 0;
        return -0.5 * effects.Sum(effect => Math.Pow((effect - centre) / Scale, 2));
    }
}

/// <summary>
/// The regression as it is written down. A state is the effects, of which the first is the intercept; the log of each
/// term's standard deviation; and the logits of Se and Sp within their ranges.
/// </summary>
internal sealed record MultilevelModel(
    MultilevelCell[] Cells,
    MultilevelTerm[] Terms,
    int Effects,
    MultilevelSlopes[] Slopes,
    double InterceptScale,
    ScaledBeta Sensitivity,
    ScaledBeta Specificity
)
{
    public int Dimensions => Effects + Terms.Length + 2;

    public static double Prevalence(((int Effect, double Value)[] Terms, double Weight)[] cells, double[] effects) =>
        cells.Sum(cell => cell.Weight * Prevalence(cell.Terms, effects)) / cells.Sum(cell => cell.Weight);

    /// <summary>A state with its walks centred, and the rest on their natural scales.</summary>
    public double[] Natural(double[] state)
    {
        double[] natural = [.. state];
        foreach ((int number, MultilevelTerm term) in Terms.Index())
        {
            double mean = term.Times is null ? 0 : term.Effects.Average(effect => state[effect]);
            for (int effect = term.First; effect < term.First + term.Count; effect++)
            {
                natural[effect] -= mean;
            }

            natural[Effects + number] = Math.Exp(state[Effects + number]);
        }

        natural[^2] = Sensitivity.ValueAt(state[^2]);
        natural[^1] = Specificity.ValueAt(state[^1]);
        return natural;
    }

    public double LogPosterior(double[] state)
    {
        double[] natural = Natural(state);
        double atMiddle = state[0] + Slopes.Sum(slopes => slopes.Middle * slopes.In(state).Sum());
        double sum =
            Sensitivity.LogDensity(state[^2])
            + Specificity.LogDensity(state[^1])
            + LogNormal(atMiddle, InterceptScale)
            + Slopes.Sum(slopes => slopes.LogPrior(state));

        for (int number = 0; number < Terms.Length; number++)
        {
            double deviation = natural[Effects + number];
            sum +=
                LogNormal(deviation, Terms[number].Scale)
                + Math.Log(deviation)
                + LogPrior(Terms[number], deviation, state);
        }

        foreach (MultilevelCell cell in Cells)
        {
            double prevalence = Prevalence(cell.Terms, natural);
            double apparent = (prevalence * natural[^2]) + ((1 - prevalence) * (1 - natural[^1]));
            sum +=
                ScaledBeta.TimesLog(cell.Positive, apparent)
                + ScaledBeta.TimesLog(cell.Tested - cell.Positive, 1 - apparent);
        }

        return sum;
    }

    private static double Prevalence((int Effect, double Value)[] terms, double[] effects)
    {
        double logit = 0;
        foreach ((int effect, double value) in terms)
        {
            logit += value * effects[effect];
        }

        return SpecialFunctions.Logistic(logit);
    }

    private static double LogNormal(double value, double deviation) =>
        (-0.5 * value * value / (deviation * deviation)) - Math.Log(deviation);

    /// <summary>A walk's first value is taken off again with its mean, so any prior will do for it.</summary>
    private static double LogPrior(MultilevelTerm term, double deviation, double[] state)
    {
        double sum = 0;
        for (int place = 0; place < term.Count; place++)
        {
            double effect = state[term.First + place];
            sum +=
                term.Times is { } times && place > 0
                    ? LogNormal(
                        effect - state[term.First + place - 1],
                        deviation * Math.Sqrt(times[place] - times[place - 1])
                    )
                    : LogNormal(effect, deviation);
        }

        return sum;
    }
}
