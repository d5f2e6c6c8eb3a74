using System.Runtime.CompilerServices;
using GpuPrev.Posterior;

namespace GpuPrev.Hierarchy;

/// <summary>A proposed point in both sets of coordinates, with its log weight: posterior over proposal.</summary>
internal sealed class Candidate(double[] plain, SharedPoint point, double[] moments, double logJacobian)
{
    public double[] Plain => plain;

    public SharedPoint Point => point;

    public double[] Moments => moments;

    public double LogJacobian => logJacobian;

    public double LogWeight { get; set; } = double.NegativeInfinity;
}

/// <summary>A mixture of t distributions, each in one of the two sets of coordinates, fitted to weighted points by EM (Cappé and others, 2008).</summary>
internal sealed class MixtureProposal(SharedSpace space, MixtureProposal.Component[] components)
{
    /// <summary>The share and variance of the widened copy that guards against a part that the fit has missed.</summary>
    private const double GuardShare = 0.06;
    private const double GuardVariance = 3;

    public static MixtureProposal FromPrior(SharedSpace space)
    {
        (double Centre, double Spread)[] prior = [.. space.Prior()];
        double[] covariance = new double[prior.Length * prior.Length];
        for (int row = 0; row < prior.Length; row++)
        {
            covariance[row * (prior.Length + 1)] = 1.5 * prior[row].Spread * prior[row].Spread;
        }

        return new(space, [new(false, 1, new(Array.ConvertAll(prior, each => each.Centre), covariance))]);
    }

    /// <summary>Fits <paramref name="parts"/> components in each set of coordinates. The weights sum to the effective number of points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static MixtureProposal Fit(SharedSpace space, Candidate[] points, double[] weights, int parts, KeyedRandom random)
    {
        double[][][] coordinates = [Array.ConvertAll(points, point => point.Plain), Array.ConvertAll(points, point => point.Moments)];
        double total = weights.Sum();
        var wholes = new Ellipsoid[space.HasMoments ? 2 : 1];
        var fitted = new Component[wholes.Length * parts];
        double[][] shares = new double[fitted.Length][];
        for (int each = 0; each < fitted.Length; each++)
        {
            int set = each / parts;
            wholes[set] ??= Ellipsoid.Fit(coordinates[set], weights, new double[space.Dimensions * space.Dimensions], 0);
            fitted[each] = new(set == 1, 1.0 / fitted.Length, parts == 1 ? wholes[set] : wholes[set].Scaled(0.7, coordinates[set][Pick(weights, total * random.Uniform())]));
            shares[each] = new double[points.Length];
        }

        for (int iteration = 0; iteration < (parts == 1 ? 2 : 10); iteration++)
        {
            Apportion(fitted, points, weights, shares);
            for (int each = 0; each < fitted.Length; each++)
            {
                // A few points' worth of the whole keeps a small component from collapsing.
                double share = shares[each].Sum();
                Ellipsoid shape = share < 1 || parts == 1 ? fitted[each].Shape : Ellipsoid.Fit(coordinates[each / parts], shares[each], wholes[each / parts].Covariance, space.Dimensions);
                fitted[each] = new(each >= parts, share / total, shape);
            }
        }

        Component[] kept = Array.FindAll(fitted, component => component.Share > 0.005);
        double keptShare = kept.Sum(component => component.Share);
        return new(space, [
            .. kept.Select(component => component with { Share = component.Share / keptShare * (1 - GuardShare) }),
            .. wholes.Select((whole, set) => new Component(set == 1, GuardShare / wholes.Length, whole.Scaled(GuardVariance)))]);
    }

    /// <summary>A point, with minus the proposal's log density as its weight so far; null where the model has no mass.</summary>
    /// <param name="random">The stream.</param>
    /// <param name="isDispersed">Whether to draw from the widened component, for a chain's start.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Candidate? Draw(KeyedRandom random, bool isDispersed)
    {
        int chosen = 0;
        for (double rest = isDispersed ? 2 : random.Uniform(); chosen < components.Length - 1 && (rest -= components[chosen].Share) > 0;)
        {
            chosen++;
        }

        double[] drawn = components[chosen].Shape.Draw(random), plain = components[chosen].InMoments ? space.FromMoments(drawn) : drawn;
        SharedPoint point = space.Point(plain);
        double logJacobian = 0;
        double[] moments = space.HasMoments ? space.ToMoments(plain, point, out logJacobian) : plain;
        if (!(point.Youden > 0 && double.IsFinite(plain[0] + plain[^1] + moments[0] + moments[^1] + logJacobian)))
        {
            return null;
        }

        double density = 0;
        foreach (Component component in components)
        {
            density += component.Share * Math.Exp(component.InMoments ? component.Shape.LogDensity(moments) + logJacobian : component.Shape.LogDensity(plain));
        }

        return new(plain, point, moments, logJacobian) { LogWeight = -Math.Log(density + 1e-300) };
    }

    private static int Pick(double[] weights, double rest)
    {
        int chosen = 0;
        while (chosen < weights.Length - 1 && (rest -= weights[chosen]) > 0)
        {
            chosen++;
        }

        return chosen;
    }

    /// <summary>Divides each point's weight among the components, by their normal densities in the first set of coordinates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Apportion(Component[] fitted, Candidate[] points, double[] weights, double[][] shares)
    {
        double[] logScales = Array.ConvertAll(fitted, component => Math.Log(component.Share + 1e-300) - component.Shape.LogVolume);
        for (int point = 0; point < points.Length; point++)
        {
            double top = double.NegativeInfinity, sum = 0;
            for (int each = 0; each < fitted.Length; each++)
            {
                Ellipsoid shape = fitted[each].Shape;
                double log = logScales[each] + (fitted[each].InMoments ? points[point].LogJacobian - (shape.Distance(points[point].Moments) / 2) : -shape.Distance(points[point].Plain) / 2);
                top = Math.Max(top, shares[each][point] = log);
            }

            foreach (double[] share in shares)
            {
                sum += share[point] = Math.Exp(share[point] - top);
            }

            foreach (double[] share in shares)
            {
                share[point] *= weights[point] / sum;
            }
        }
    }

    internal readonly record struct Component(bool InMoments, double Share, Ellipsoid Shape);
}
