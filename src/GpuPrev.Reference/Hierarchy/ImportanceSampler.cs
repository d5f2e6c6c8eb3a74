using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace GpuPrev.Reference;

/// <summary>A point and its weight. The weights of one sample sum to an estimate of the density's integral.</summary>
internal sealed record WeightedPoint(Vector<double> At, double LogWeight);

/// <summary>
/// Samples a density that may have several modes. Random walks from several starts find where to sample, and leave a
/// mixture of t distributions.
/// </summary>
internal sealed class ImportanceSampler(Func<Vector<double>, double> logDensity, Random random)
{
    private static readonly int[] WalkLengths = [300, 300, 500, 900];

    private readonly List<StudentT> _components = [];

    public static double[] Normalised(IEnumerable<double> logs)
    {
        double[] all = [.. logs];
        double total = SinglePosterior.LogSum(all);
        return Array.ConvertAll(all, log => Math.Exp(log - total));
    }

    public static double EffectiveDraws(IEnumerable<double> logWeights) =>
        1 / Normalised(logWeights).Sum(weight => weight * weight);

    /// <summary>Empty if the density is zero at every start.</summary>
    public List<WeightedPoint> Sample(IEnumerable<Vector<double>> starts, int effectiveDraws)
    {
        foreach (Vector<double> start in starts)
        {
            Walk(start);
        }

        if (_components.Count == 0)
        {
            return [];
        }

        double[] shares = [.. _components.Select(_ => 1.0 / _components.Count)];
        shares = BetterShares(shares);
        shares = BetterShares(shares);
        List<WeightedPoint> points = [];
        do
        {
            points.AddRange(Draw(shares, Math.Max(effectiveDraws / 2, 500)));
        } while (
            !(EffectiveDraws(points.Select(point => point.LogWeight)) >= effectiveDraws)
            && points.Count < 100 * Math.Max(effectiveDraws, 1000)
        );

        double logCount = Math.Log(points.Count);
        return
        [
            .. points
                .Where(point => double.IsFinite(point.LogWeight))
                .Select(point => point with { LogWeight = point.LogWeight - logCount }),
        ];
    }

    /// <summary>
    /// Adaptive Metropolis (Haario and others, 2001), in rounds that each learn from the last, and each leave a
    /// component.
    /// </summary>
    private void Walk(Vector<double> at)
    {
        double current = logDensity(at);
        Matrix<double> root = Matrix<double>.Build.DenseDiagonal(at.Count, 0.2);
        foreach (int length in double.IsFinite(current) ? WalkLengths : [])
        {
            double scale = 1;
            List<Vector<double>> path = [];
            for (int step = 0; step < length; step++)
            {
                Vector<double> next = at + (scale * (root * StudentT.Normals(at.Count, random)));
                double proposed = logDensity(next);
                bool accepts = Math.Log(random.NextDouble()) < proposed - current;
                (at, current, scale) = accepts ? (next, proposed, scale * 1.06) : (at, current, scale / 1.02);
                path.Add(at);
            }

            _components.Add(StudentT.Fit(path, 0.02 * scale * scale * root * root.Transpose()));
            root = _components[^1].Root;
        }
    }

    /// <summary>
    /// Each component's share becomes the mass that it accounts for (Douc and others, 2007), with a little kept for
    /// all.
    /// </summary>
    private double[] BetterShares(double[] shares)
    {
        List<WeightedPoint> points = [.. Draw(shares, 1000).Where(point => double.IsFinite(point.LogWeight))];
        double[] better = Array.ConvertAll(shares, _ => 0.1 / shares.Length);
        foreach (
            (WeightedPoint point, double weight) in points.Zip(Normalised(points.Select(point => point.LogWeight)))
        )
        {
            foreach ((int component, double part) in Normalised(LogTerms(shares, point.At)).Index())
            {
                better[component] += 0.9 * weight * part;
            }
        }

        return better;
    }

    private IEnumerable<WeightedPoint> Draw(double[] shares, int count)
    {
        for (int draw = 0; draw < count; draw++)
        {
            Vector<double> at = _components[Categorical.Sample(random, shares)].Draw(random);
            yield return new(at, logDensity(at) - SinglePosterior.LogSum(LogTerms(shares, at)));
        }
    }

    private double[] LogTerms(double[] shares, Vector<double> at) =>
        [.. _components.Zip(shares, (component, share) => Math.Log(share) + component.LogDensity(at))];
}
