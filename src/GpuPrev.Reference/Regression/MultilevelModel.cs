using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace GpuPrev.Reference;

/// <summary>
/// Counts of pools of one size, which may be 1, and the effects whose weighted sum is their individuals' logit.
/// </summary>
internal sealed record MultilevelCell(double Positive, double Tested, int PoolSize, (int Effect, double Value)[] Terms);

/// <summary>Effects with one unknown standard deviation.</summary>
internal sealed record MultilevelTerm(int First, int Count, double Scale)
{
    /// <summary>With these, they are one walk after another, and each is used less its mean.</summary>
    public double[]? Times { get; init; }

    /// <summary>With this, they are areas. A model has one such term at most.</summary>
    public AreaCovariance? Map { get; init; }

    /// <summary>Whether the population's prevalence is the mean over their distribution.</summary>
    public bool IsAveraged { get; init; }

    public int[] Effects => [.. Enumerable.Range(First, Count)];

    public int[][] Walks
    {
        get => field ??= Times is null ? [] : [.. Effects.Chunk(Times.Length)];
    }

    public double[] In(double[] state) => state[First..(First + Count)];
}

/// <summary>Independent normal slopes. The intercept's prior is for the logit with each of them times the middle.</summary>
internal sealed record MultilevelSlopes(int First, int Count, double Scale, double Middle)
{
    public double[] In(double[] state) => state[First..(First + Count)];
}

/// <summary>
/// The regression as it is written down. A state is the effects, of which the first is the intercept; the log of each term's
/// standard deviation; the logit of the mixing, if there is a map; and the logits of Se and Sp within their ranges.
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
    public bool HasMap { get; } = Array.Exists(Terms, term => term.Map is not null);

    /// <summary>The place of the mixing.</summary>
    public int Mixing => Effects + Terms.Length;

    public int Dimensions => Mixing + (HasMap ? 1 : 0) + 2;

    /// <summary>That of some cells of the population, for a state on its natural scales.</summary>
    public double Prevalence(((int Effect, double Value)[] Terms, double Weight)[] cells, double[] natural)
    {
        double spread = Math.Sqrt(
            Terms.Index().Where(each => each.Item.IsAveraged).Sum(each => Math.Pow(natural[Effects + each.Index], 2))
        );
        double MeanAt(double logit) =>
            spread == 0
                ? SpecialFunctions.Logistic(logit)
                : Integrate.GaussLegendre(
                    normal => Normal.PDF(0, 1, normal) * SpecialFunctions.Logistic(logit + (spread * normal)),
                    -8,
                    8,
                    64
                );

        return cells.Sum(cell => cell.Weight * MeanAt(Logit(cell.Terms, natural))) / cells.Sum(cell => cell.Weight);
    }

    /// <summary>A state with its walks centred, and the rest on their natural scales.</summary>
    public double[] Natural(double[] state)
    {
        double[] natural = [.. state];
        foreach ((int number, MultilevelTerm term) in Terms.Index())
        {
            foreach (int[] walk in term.Walks)
            {
                double mean = walk.Average(effect => state[effect]);
                Array.ForEach(walk, effect => natural[effect] -= mean);
            }

            natural[Effects + number] = Math.Exp(state[Effects + number]);
        }

        if (HasMap)
        {
            natural[Mixing] = SpecialFunctions.Logistic(state[Mixing]);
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
            + Slopes.Sum(slopes => slopes.In(state).Sum(slope => LogNormal(slope, slopes.Scale)));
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
            double healthy = SpecialFunctions.Logistic(-Logit(cell.Terms, natural));
            double clear = cell.PoolSize == 1 ? healthy : Math.Pow(healthy, cell.PoolSize);
            double apparent = ((1 - clear) * natural[^2]) + (clear * (1 - natural[^1]));
            sum +=
                ScaledBeta.TimesLog(cell.Positive, apparent)
                + ScaledBeta.TimesLog(cell.Tested - cell.Positive, 1 - apparent);
        }

        return sum;
    }

    private static double Logit((int Effect, double Value)[] terms, double[] effects)
    {
        double logit = 0;
        foreach ((int effect, double value) in terms)
        {
            logit += value * effects[effect];
        }

        return logit;
    }

    private static double LogNormal(double value, double deviation) =>
        (-0.5 * value * value / (deviation * deviation)) - Math.Log(deviation);

    /// <summary>A walk's first value is taken off again with its mean, so any prior will do for it.</summary>
    private double LogPrior(MultilevelTerm term, double deviation, double[] state)
    {
        if (term.Map is { } map)
        {
            double ofMixing = -Math.Log(Math.Cosh(state[Mixing] / 2));
            return ofMixing
                + map.Components(term.In(state))
                    .Zip(map.Deviations(state[Mixing]), (component, own) => LogNormal(component, deviation * own))
                    .Sum();
        }

        double sum = 0;
        for (int place = 0; place < term.Count; place++)
        {
            double effect = state[term.First + place];
            sum +=
                term.Times is { } times && place % times.Length is > 0 and var time
                    ? LogNormal(
                        effect - state[term.First + place - 1],
                        deviation * Math.Sqrt(times[time] - times[time - 1])
                    )
                    : LogNormal(effect, deviation);
        }

        return sum;
    }
}
