using GpuPrev.Kernels.Quadrature;
using MathNet.Numerics.Integration;

namespace GpuPrev.Quadrature;

/// <summary>
/// One of the ever finer attempts at a row, with the rules that <see cref="QuadratureLayout"/> describes.
/// </summary>
internal sealed class Effort
{
    private readonly Lazy<double[]> _rules;

    private Effort(Fineness fineness, double reach, bool suitsSpikes = false)
    {
        Fineness = fineness;
        SuitsSpikes = suitsSpikes;
        _rules = new(() => Tabulate(reach));
    }

    /// <summary>A row takes them in this order, until its estimated error is small enough.</summary>
    public static Effort[] All { get; } =
    [
        new(new(nodes: 16, evenPoints: 9, oddPoints: 10, cells: 192), reach: 4),
        new(new(nodes: 32, evenPoints: 12, oddPoints: 13, cells: 384), reach: 4.3),
        new(new(nodes: 64, evenPoints: 17, oddPoints: 22, cells: 1024), reach: 5),
        new(new(nodes: 48, evenPoints: 30, oddPoints: 41, cells: 1024), reach: 5, suitsSpikes: true),
        new(new(nodes: 192, evenPoints: 40, oddPoints: 57, cells: 4096), reach: 5.5, suitsSpikes: true),
    ];

    public Fineness Fineness { get; }

    /// <summary>Whether its points crowd at the ends, as a prior of Se or Sp needs that is infinite there.</summary>
    public bool SuitsSpikes { get; }

    /// <summary>Beyond this many cells, the rounding of single precision would show.</summary>
    public bool NeedsDouble => Fineness.Cells > 512;

    public double[] Rules => _rules.Value;

    /// <summary>
    /// The arcsine's series to its fifth power, which spaces Gauss's points more evenly (Hale and Trefethen, 2008).
    /// </summary>
    private static (double Place, double Slope) Spread(double x)
    {
        const double Sum = 1 + (1.0 / 6) + (3.0 / 40);
        return (
            x * (1 + (x * x / 6) + (3 * Math.Pow(x, 4) / 40)) / Sum,
            (1 + (x * x / 2) + (3 * Math.Pow(x, 4) / 8)) / Sum
        );
    }

    /// <summary>A quintic that leaves each end as a cube.</summary>
    private static (double Place, double Slope) Crowd(double x) =>
        (x * (15 - (10 * x * x) + (3 * Math.Pow(x, 4))) / 8, 15 * Math.Pow(1 - (x * x), 2) / 8);

    private IEnumerable<double> Rule(int points)
    {
        var gauss = new GaussLegendreRule(-1, 1, points);
        foreach ((double abscissa, double weight) in gauss.Abscissas.Zip(gauss.Weights))
        {
            (double place, double slope) = SuitsSpikes ? Crowd(abscissa) : Spread(abscissa);
            yield return (place + 1) / 2;
            yield return weight * slope / 2;
        }
    }

    private double[] Tabulate(double reach)
    {
        int nodes = Fineness.Nodes;
        double AngleOf(int node) => Math.PI * (nodes - node - 0.5) / nodes;
        double EdgeAt(int edge) => -Math.Cos(Math.PI * edge / Fineness.Cells);
        IEnumerable<double> transform =
            from degree in Enumerable.Range(0, nodes)
            from node in Enumerable.Range(0, nodes)
            select (degree == 0 ? 1 : 2) * Math.Cos(degree * AngleOf(node)) / nodes;
        IEnumerable<double> grid = Enumerable
            .Range(0, (2 * Fineness.Cells) + 1)
            .Select(half => (EdgeAt(half / 2) + EdgeAt((half + 1) / 2)) / 2);
        return
        [
            reach,
            .. Rule(Fineness.EvenPoints),
            .. Rule(Fineness.OddPoints),
            .. Enumerable.Range(0, nodes).Select(node => Math.Cos(AngleOf(node))),
            .. transform,
            .. grid,
        ];
    }
}
