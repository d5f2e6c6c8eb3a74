using System.Runtime.CompilerServices;

namespace GpuPrev.Hierarchy.Sampling;

/// <summary>One Student t of a mixture.</summary>
/// <param name="Parameterisation">The number of the parameterisation in whose coordinates it lies.</param>
/// <param name="Share">Its share of the mixture.</param>
/// <param name="Shape">Its centre and scale.</param>
internal readonly record struct Component(int Parameterisation, double Share, Ellipsoid Shape);

/// <summary>A mixture of t distributions, each in its own parameterisation.</summary>
internal sealed class MixtureProposal
{
    private readonly Component[] _components;

    /// <param name="components">Their shares are scaled to sum to 1.</param>
    public MixtureProposal(params Component[] components)
    {
        double total = components.Sum(component => component.Share);
        _components = Array.ConvertAll(components, component => component with { Share = component.Share / total });
    }

    /// <summary>The components, as <paramref name="share"/> of a larger mixture.</summary>
    public IEnumerable<Component> AsPart(double share) =>
        _components.Select(component => component with { Share = share * component.Share });

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Parameterisation, double[] Coordinates) Draw(KeyedRandom random)
    {
        int chosen = 0;
        double rest = random.Uniform() - _components[0].Share;
        while (rest > 0 && chosen < _components.Length - 1)
        {
            chosen++;
            rest -= _components[chosen].Share;
        }

        return (_components[chosen].Parameterisation, _components[chosen].Shape.Draw(random));
    }

    /// <summary>As a density of the plain coordinates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogDensity(Candidate candidate)
    {
        double density = 1e-300;
        foreach (Component component in _components)
        {
            Position position = candidate.Positions[component.Parameterisation];
            density +=
                component.Share * Math.Exp(component.Shape.LogDensity(position.Coordinates) + position.LogJacobian);
        }

        return Math.Log(density);
    }
}
