using GpuPrev.Posterior;

namespace GpuPrev.Hamiltonian;

/// <summary>
/// Runs one of the reference's scalar samplers, thinned ever more until its draws are nearly independent.
/// </summary>
internal static class ReferenceChains
{
    public const int Count = 8;

    private const int MostThinning = 256;

    /// <param name="chains">Each gives its state after so many more sweeps.</param>
    /// <param name="wantedDraws">The effective draws that are wanted.</param>
    /// <param name="summarise">Makes the result of the draws, whose quantities have no names.</param>
    public static Sampled<TResult> Run<TResult>(
        Func<int, double[]>[] chains,
        int wantedDraws,
        Func<Draws, (TResult Result, Mixing Mixing)> summarise
    )
    {
        int steps = 32 * Math.Max((int)Math.Ceiling(2.5 * wantedDraws / Count / 32), 8);
        for (int thinning = 4; ; thinning *= 2)
        {
            double[][] states = [.. chains.SelectMany(next => Enumerable.Range(0, steps).Select(_ => next(thinning)))];
            var draws = new Draws(new string[states[0].Length], chains.Length, steps);
            foreach ((int place, double[] state) in states.Index())
            {
                draws.Set(place, state);
            }

            (TResult result, Mixing mixing) = summarise(draws);
            bool hasMixed = mixing.AreMixed && mixing.FewestEffective >= states.Length / 2.5;
            if (hasMixed || thinning == MostThinning)
            {
                return new(result, mixing, hasMixed, Divergences: 0);
            }
        }
    }
}
