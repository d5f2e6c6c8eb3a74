using MathNet.Numerics.Statistics;

namespace GpuPrev.Regression;

/// <summary>The variances of an intrinsic autoregression that sums to zero, without the dense inverse.</summary>
internal static class IntrinsicVariances
{
    /// <summary>
    /// The graph with each part's edges scaled so that its variances have a geometric mean of 1 (Sørbye and Rue, 2014).
    /// </summary>
    public static Graph Scaled(Graph graph)
    {
        double[] scales = new double[graph.Nodes];
        foreach (int[] part in graph.Parts)
        {
            double scale = Of(Elimination.Of(graph, part)).GeometricMean();
            Array.ForEach(part, node => scales[node] = scale);
        }

        return new(graph.Nodes, graph.Edges.Select(edge => edge with { Weight = edge.Weight * scales[edge.One] }));
    }

    /// <summary>
    /// With S the covariance when the last node is held at zero, and m its rows' means, a variance is Sᵢᵢ - 2 mᵢ + mean(m).
    /// </summary>
    private static IEnumerable<double> Of(EliminationStep[] steps)
    {
        Dictionary<int, int> places = steps.Index().ToDictionary(each => each.Item.Node, each => each.Index);
        (int[] Later, double[] Shares)[] columns = Array.ConvertAll(steps, step =>
        {
            int[] later = Array.ConvertAll(step.Neighbours, node => places[node]);
            double[] shares = Array.ConvertAll(step.Weights, weight => weight / step.Pivot);
            Array.Sort(later, shares);
            return (later, shares);
        });
        double[] inversePivots = [.. steps[..^1].Select(step => 1 / step.Pivot), 0];
        double[] means = RowMeans(columns, inversePivots);
        double mean = means.Average();
        return Diagonal(columns, inversePivots).Zip(means, (own, ofRow) => own - (2 * ofRow) + mean);
    }

    /// <summary>By the recursion of Takahashi, Fagan and Chen (1973), which needs S only where the factor has an edge.</summary>
    private static double[] Diagonal((int[] Later, double[] Shares)[] columns, double[] inversePivots)
    {
        double[] diagonal = new double[columns.Length];
        double[][] covariances = new double[columns.Length][];
        for (int node = columns.Length - 1; node >= 0; node--)
        {
            (int[] later, double[] shares) = columns[node];
            double[] own = covariances[node] = new double[later.Length];
            for (int one = 0; one < later.Length; one++)
            {
                own[one] += shares[one] * diagonal[later[one]];
                for (int other = one + 1, place = 0; other < later.Length; other++)
                {
                    place = Array.IndexOf(columns[later[one]].Later, later[other], place);
                    own[one] += shares[other] * covariances[later[one]][place];
                    own[other] += shares[one] * covariances[later[one]][place];
                }
            }

            diagonal[node] = inversePivots[node] + shares.Zip(own, (share, covariance) => share * covariance).Sum();
        }

        return diagonal;
    }

    private static double[] RowMeans((int[] Later, double[] Shares)[] columns, double[] inversePivots)
    {
        double[] means = [.. columns.Select(_ => 1.0 / columns.Length)];
        foreach ((int node, (int[] later, double[] shares)) in columns.Index())
        {
            for (int edge = 0; edge < later.Length; edge++)
            {
                means[later[edge]] += shares[edge] * means[node];
            }
        }

        for (int node = columns.Length - 1; node >= 0; node--)
        {
            (int[] later, double[] shares) = columns[node];
            means[node] =
                (means[node] * inversePivots[node]) + later.Zip(shares, (other, share) => share * means[other]).Sum();
        }

        return means;
    }
}
