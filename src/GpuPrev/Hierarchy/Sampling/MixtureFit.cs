using System.Runtime.CompilerServices;

namespace GpuPrev.Hierarchy.Sampling;

/// <summary>
/// Fits a proposal to weighted candidates by EM (Cappé and others, 2008). The parameterisations compete for the candidates.
/// </summary>
internal sealed class MixtureFit
{
    /// <summary>
    /// The share and variance of the widened copies that guard against a part that the fit has missed.
    /// </summary>
    private const double GuardShare = 0.06;
    private const double GuardVariance = 3;

    private const double SmallestShare = 0.005;

    private readonly Candidate[] _candidates;
    private readonly double[] _weights;
    private readonly double _totalWeight;

    /// <summary>By parameterisation, then by candidate.</summary>
    private readonly double[][][] _coordinates;

    /// <summary>In each parameterisation, the one ellipsoid that fits all the candidates.</summary>
    private readonly Ellipsoid[] _wholes;

    private MixtureFit(IReadOnlyList<WeightedCandidate> sample)
    {
        _candidates = [.. sample.Select(each => each.Candidate)];
        _weights = [.. sample.Select(each => each.Weight)];
        _totalWeight = _weights.Sum();
        _coordinates = [.. Enumerable.Range(0, _candidates[0].Positions.Length).Select(CoordinatesIn)];
        _wholes = Array.ConvertAll(_coordinates, points => Ellipsoid.Fit(points, _weights));
    }

    /// <summary>
    /// One component in each parameterisation, fitted to all the candidates. It is broad, as a search that is still moving needs.
    /// </summary>
    public static MixtureProposal Rough(IReadOnlyList<WeightedCandidate> sample)
    {
        var fit = new MixtureFit(sample);
        Component[] components =
        [
            .. fit._wholes.Select(
                (whole, parameterisation) => new Component(parameterisation, 1.0 / fit._wholes.Length, whole)
            ),
        ];
        components = fit.Improve(components, movesShapes: false);
        components = fit.Improve(components, movesShapes: false);
        return fit.Guarded(components);
    }

    /// <summary>Up to <paramref name="parts"/> components in each parameterisation.</summary>
    public static MixtureProposal Fine(IReadOnlyList<WeightedCandidate> sample, int parts)
    {
        const int Iterations = 8;
        var fit = new MixtureFit(sample);
        Component[] components =
        [
            .. Enumerable
                .Range(0, fit._wholes.Length)
                .SelectMany(parameterisation => fit.Slices(parameterisation, parts)),
        ];
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            components = fit.Improve(components, movesShapes: true);
        }

        return fit.Guarded(components);
    }

    private double[][] CoordinatesIn(int parameterisation) =>
        Array.ConvertAll(_candidates, candidate => candidate.Positions[parameterisation].Coordinates);

    /// <summary>
    /// The mean of the groups is known the better, the less they differ, which makes the posterior a funnel. So the
    /// components start as slices of equal weight across the coordinate of spread.
    /// </summary>
    private IEnumerable<Component> Slices(int parameterisation, int parts)
    {
        double[][] points = _coordinates[parameterisation];
        double[][] slices = [.. Enumerable.Range(0, parts).Select(_ => new double[points.Length])];
        double passed = 0;
        foreach (
            int place in Enumerable.Range(0, points.Length).OrderBy(place => points[place][SharedSpace.ShapePlace])
        )
        {
            slices[Math.Min((int)(parts * passed / _totalWeight), parts - 1)][place] = _weights[place];
            passed += _weights[place];
        }

        return slices
            .Where(weights => weights.Sum() > 0)
            .Select(weights => new Component(
                parameterisation,
                1,
                Ellipsoid.Fit(points, weights, _wholes[parameterisation].Covariance, 0.1)
            ));
    }

    /// <summary>One step of EM. A component that is left with next to nothing is dropped.</summary>
    private Component[] Improve(Component[] components, bool movesShapes)
    {
        List<Component> improved = [];
        foreach ((Component component, double[] weights) in components.Zip(Apportion(components)))
        {
            double weight = weights.Sum();
            if (weight > SmallestShare * _totalWeight)
            {
                Ellipsoid shape = movesShapes ? Refit(component, weights) : component.Shape;
                improved.Add(new(component.Parameterisation, weight / _totalWeight, shape));
            }
        }

        return [.. improved];
    }

    /// <summary>
    /// A few candidates' worth of its last shape keeps a small component from collapsing, and still lets a large one
    /// become narrow.
    /// </summary>
    private Ellipsoid Refit(Component component, double[] weights) =>
        Ellipsoid.Fit(
            _coordinates[component.Parameterisation],
            weights,
            component.Shape.Covariance,
            fallbackWeight: 2 * component.Shape.Centre.Length
        );

    /// <summary>
    /// Divides each candidate's weight among the components, by their normal densities in the plain coordinates.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[][] Apportion(Component[] components)
    {
        double[][] portions = Array.ConvertAll(components, _ => new double[_candidates.Length]);
        double[] logScales = Array.ConvertAll(components, component =>
            Math.Log(component.Share) - component.Shape.LogVolume
        );
        double[] logDensities = new double[components.Length];
        for (int place = 0; place < _candidates.Length; place++)
        {
            double top = double.NegativeInfinity;
            for (int each = 0; each < components.Length; each++)
            {
                Position position = _candidates[place].Positions[components[each].Parameterisation];
                logDensities[each] =
                    logScales[each]
                    + position.LogJacobian
                    - (components[each].Shape.Distance(position.Coordinates) / 2);
                top = Math.Max(top, logDensities[each]);
            }

            double sum = 0;
            for (int each = 0; each < components.Length; each++)
            {
                portions[each][place] = Math.Exp(logDensities[each] - top);
                sum += portions[each][place];
            }

            foreach (double[] portion in portions)
            {
                portion[place] *= _weights[place] / sum;
            }
        }

        return portions;
    }

    private MixtureProposal Guarded(Component[] components)
    {
        double guardShare = GuardShare / _wholes.Length;
        IEnumerable<Component> guards = _wholes.Select(
            (whole, parameterisation) => new Component(parameterisation, guardShare, whole.Scaled(GuardVariance))
        );
        return new([.. new MixtureProposal(components).AsPart(1 - GuardShare), .. guards]);
    }
}
