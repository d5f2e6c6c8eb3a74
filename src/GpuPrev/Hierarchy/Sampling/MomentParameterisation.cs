using System.Runtime.CompilerServices;

namespace GpuPrev.Hierarchy.Sampling;

/// <summary>
/// Many groups pin down the mean and the spread of their apparent prevalences. Here that spread stands in for the
/// shape, and that mean for one parameter, which is then solved for. The ridge is straight in the parameterisation that solves for
/// the least certain parameter.
/// </summary>
/// <param name="space">The plain coordinates.</param>
/// <param name="data">The sums of the groups around whose mean the parameterisation is laid.</param>
/// <param name="solved">The parameter that is solved for.</param>
/// <param name="countsFreeGroups">
/// Whether the mean is of all groups, as small ones pin down, or of the infected ones, as large ones do.
/// </param>
/// <param name="isStandardised">
/// Whether the mean is measured in its standard errors; see <see cref="UnitOfMean"/>.
/// </param>
internal sealed class MomentParameterisation(
    SharedSpace space,
    Tally data,
    Parameter solved,
    bool countsFreeGroups,
    bool isStandardised
) : Parameterisation
{
    private readonly ObservedLogit _pooled = ObservedLogit.Of(data.Positive, data.Negative);

    public override bool IsCentredOnInfected => solved == Parameter.Mu && isStandardised && !countsFreeGroups;

    public static IEnumerable<Parameterisation> AllOf(SharedSpace space, Counts[] groups)
    {
        Tally all = Tally.Of(groups);
        Tally highest = Tally.Of(HighestAlike(groups));
        bool areAllInfected = space.PriorOf(Parameter.Infected).Low == 1;
        bool isHighestSharp = ObservedLogit.Of(highest.Positive, highest.Negative).IsSharp;
        Parameter[] solvable = [Parameter.Mu, Parameter.Specificity, Parameter.Sensitivity];
        foreach (Parameter parameter in solvable.Where(space.IsUncertain))
        {
            yield return new MomentParameterisation(
                space,
                all,
                parameter,
                countsFreeGroups: true,
                isStandardised: areAllInfected && all.Groups > 0
            );
            if (areAllInfected)
            {
                continue;
            }

            yield return new MomentParameterisation(
                space,
                all,
                parameter,
                countsFreeGroups: false,
                isStandardised: false
            );
            if (isHighestSharp)
            {
                yield return new MomentParameterisation(
                    space,
                    highest,
                    parameter,
                    countsFreeGroups: false,
                    isStandardised: true
                );
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Position Locate(double[] plain, in SharedPoint point)
    {
        SharedPoint counted = Counted(point);
        Share apparent = counted.Apparent(counted.Prevalence.InPools(space.PoolSize));
        double logPrecision = plain[SharedSpace.ShapePlace] - LogScale(point);
        double unit = UnitOfMean(logPrecision);
        double[] coordinates = [.. plain];
        coordinates[SharedSpace.ShapePlace] = logPrecision;
        coordinates[space.PlaceOf(solved)] = (apparent.Logit - _pooled.Value) / unit;

        // Each step of the change has a triangular Jacobian, and these are the entries on the diagonals that are not 1.
        double slope = Influence(counted) * space.SlopeOf(solved, plain) / (apparent.Variance * unit);
        return new(coordinates, Math.Log(slope));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double[] ToPlain(double[] coordinates)
    {
        int place = space.PlaceOf(solved);
        double unit = UnitOfMean(coordinates[SharedSpace.ShapePlace]);
        Share apparent = Share.FromLogit(_pooled.Value + (unit * coordinates[place]));
        double[] plain = [.. coordinates];
        plain[place] = space.CoordinateOf(solved, Solve(apparent, Counted(space.Point(coordinates))));
        plain[SharedSpace.ShapePlace] += LogScale(space.Point(plain));
        return plain;
    }

    /// <summary>
    /// The groups that cannot be told from the highest. If the infected groups are alike, these are they.
    /// </summary>
    private static Counts[] HighestAlike(Counts[] groups)
    {
        const double Errors = 3;
        ObservedLogit[] shares = Array.ConvertAll(groups, group => ObservedLogit.Of(group.Positive, group.Negative));
        double least = shares.Select(share => share.Value - (Errors * share.Error)).DefaultIfEmpty().Max();
        return [.. groups.Where((_, place) => shares[place].Value + (Errors * shares[place].Error) >= least)];
    }

    /// <summary>The apparent prevalences have a variance of about (J mu (1 - mu))² / shape.</summary>
    private static double LogScale(in SharedPoint point) => 2 * Math.Log(point.Youden * point.Mu.Variance);

    /// <summary>
    /// The less the groups differ, the better their mean is known, which makes a funnel. Measuring the mean's logit in
    /// its standard errors undoes that. It needs the funnel's centre, so a parameterisation that lacks one has the unit 1.
    /// </summary>
    private double UnitOfMean(double logPrecision)
    {
        if (!isStandardised)
        {
            return 1;
        }

        // The variance of a group's apparent logit, which the formula overstates once it nears 1.
        double pooledVariance = Share.FromLogit(_pooled.Value).Variance;
        double between = 1 / (1 + (Math.Exp(Math.Min(logPrecision, 300)) * pooledVariance * pooledVariance));
        return Math.Sqrt((_pooled.Error * _pooled.Error) + (between / data.Groups));
    }

    private SharedPoint Counted(in SharedPoint point) => countsFreeGroups ? point : point with { Infected = new(1, 0) };

    /// <summary>The size of the derivative of the mean apparent prevalence in the solved parameter.</summary>
    private double Influence(in SharedPoint point) =>
        solved switch
        {
            Parameter.Sensitivity => point.Prevalence.InPools(space.PoolSize).Value,
            Parameter.Specificity => point.Prevalence.InPools(space.PoolSize).Complement,
            _ => point.Youden * point.Infected.Value * point.Prevalence.PoolingSlope(space.PoolSize),
        };

    /// <summary>Solves apparent = P Se + (1 - P)(1 - Sp), with P = infected · mu.</summary>
    private Share Solve(Share apparent, in SharedPoint others)
    {
        (double diseased, double healthy) = others.Prevalence.InPools(space.PoolSize);
        switch (solved)
        {
            case Parameter.Sensitivity:
                double falseNegative = (apparent.Complement - (healthy * others.Specificity.Value)) / diseased;
                return new(1 - falseNegative, falseNegative);
            case Parameter.Specificity:
                double falsePositive = (apparent.Value - (diseased * others.Sensitivity.Value)) / healthy;
                return new(1 - falsePositive, falsePositive);
            default:
                double excess = apparent.Value - others.Specificity.Complement;
                double mu =
                    space.PoolSize == 1
                        ? excess / (others.Youden * others.Infected.Value)
                        : Estimation.Rates.FromPools(excess / others.Youden, space.PoolSize) / others.Infected.Value;
                return new(mu, 1 - mu);
        }
    }
}
