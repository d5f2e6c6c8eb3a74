using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace GpuPrev.Reference;

/// <summary>A weighted value of the shared parameters, in a region that is free or not.</summary>
internal sealed record HierarchyDraw(HierarchyValues Values, bool IsRegionFree, double Weight);

/// <summary>The hierarchy by importance sampling, with each group summed out on a fine grid.</summary>
internal sealed class HierarchyPosterior
{
    private readonly Random _random;
    private readonly HierarchyModel _model;

    public HierarchyPosterior(
        HierarchyModel model,
        double regionFree,
        int effectiveDraws,
        int seed,
        CancellationToken cancellation
    )
    {
        _random = new(seed);
        _model = model;
        List<WeightedPoint> Sample(bool isRegionFree)
        {
            double LogPosterior(Vector<double> at)
            {
                cancellation.ThrowIfCancellationRequested();
                return model.LogPosterior(at, isRegionFree);
            }

            return new ImportanceSampler(LogPosterior, _random).Sample(model.Starts(), effectiveDraws);
        }

        List<WeightedPoint> notFree = Sample(isRegionFree: false);
        List<WeightedPoint> free = regionFree > 0 ? Sample(isRegionFree: true) : [];
        double[] logWeights =
        [
            .. notFree.Select(point => point.LogWeight + Math.Log(1 - regionFree)),
            .. free.Select(point => point.LogWeight + Math.Log(regionFree)),
        ];
        double[] weights = ImportanceSampler.Normalised(logWeights);
        double[] weightsIfNotFree = ImportanceSampler.Normalised(logWeights[..notFree.Count]);
        Draws =
        [
            .. notFree
                .Concat(free)
                .Select(
                    (point, place) =>
                        new HierarchyDraw(model.ValuesAt(point.At), place >= notFree.Count, weights[place])
                ),
        ];
        DrawsIfNotFree = [.. Draws.Zip(weightsIfNotFree, (draw, weight) => draw with { Weight = weight })];
        EffectiveDraws = Math.Min(
            ImportanceSampler.EffectiveDraws(logWeights),
            ImportanceSampler.EffectiveDraws(logWeights[..notFree.Count])
        );
    }

    public HierarchyDraw[] Draws { get; }

    public HierarchyDraw[] DrawsIfNotFree { get; }

    public double EffectiveDraws { get; }

    /// <summary>A group's prevalence at each of <see cref="Draws"/>.</summary>
    public double[] DrawGroup(long positive, long tested) =>
        Array.ConvertAll(Draws, draw => draw.IsRegionFree ? 0 : DrawGroup(draw.Values, positive, tested));

    private double DrawGroup(HierarchyValues shared, long positive, long tested)
    {
        (double[] values, double[] logMasses) = _model.Conditional(shared, positive, tested, _random.NextDouble());
        return values[Categorical.Sample(_random, ImportanceSampler.Normalised(logMasses))];
    }
}
