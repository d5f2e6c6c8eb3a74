using GpuPrev.Kernels.Hamiltonian;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace GpuPrev.Inference;

/// <summary>
/// A model that is only a density, its data and a rough start. Its coordinates never change, and its curvature is taken
/// from differences of its gradient. A draw is a position and then the figures, as <see cref="ChainArrays.Figures"/>
/// has it.
/// </summary>
internal sealed class PlainModel<TDensity> : IHamiltonianModel<TDensity>
    where TDensity : unmanaged, IDensity
{
    private const int MostDrawsDifferenced = 48;
    private const double Step = 1e-5;

    /// <summary>
    /// Far from the mode a curvature may vanish. No coordinate is taken to have a spread above about three.
    /// </summary>
    private const double LeastCurvature = 0.1;

    public required TDensity Density { get; init; }

    public required Backends.Precision Precision { get; init; }

    public required int Dimensions { get; init; }

    /// <summary>How many of the first coordinates are independent of each other, given the rest.</summary>
    public required int Separate { get; init; }

    public required int Figures { get; init; }

    public int Outputs => Dimensions + Figures;

    public int FirstResult => Dimensions;

    public required int ScratchLength { get; init; }

    public required long Work { get; init; }

    public required double[] Reals { get; init; }

    public required int[] Integers { get; init; }

    /// <summary>Draws a position at which chains may begin.</summary>
    public required Func<KeyedRandom, double[]> DrawStart { get; init; }

    /// <summary>
    /// Each start climbs towards its own mode. The warm-up replaces chains that lag, and would otherwise lose a mode
    /// that is slower to reach.
    /// </summary>
    public double[] Start(KeyedRandom random) => [.. Climb(DrawStart(random)), .. new double[Figures]];

    public double[] PositionOf(double[] draw) => draw[..Dimensions];

    public double[] Monitored(double[] draw) => draw[Dimensions..];

    /// <summary>The mean of the Hessians, with any direction that curves the wrong way turned over.</summary>
    public Curvature Adapt(IReadOnlyList<double[]> draws)
    {
        int dense = Dimensions - Separate;
        int count = Math.Min(draws.Count, MostDrawsDifferenced);
        double[] diagonal = new double[Separate];
        Matrix<double> columns = Matrix<double>.Build.Dense(Dimensions, dense);
        (double Value, double[] Gradient)[] probed = DensityProbe.At(
            this,
            [
                .. Enumerable
                    .Range(0, count)
                    .SelectMany(place => Neighbours(PositionOf(draws[place * draws.Count / count]))),
            ]
        );
        foreach ((double Value, double[] Gradient)[] around in probed.Chunk(dense + 2))
        {
            double Fall(int neighbour, int coordinate) =>
                (around[0].Gradient[coordinate] - around[neighbour].Gradient[coordinate]) / (Step * count) is var fall
                && double.IsFinite(fall)
                    ? fall
                    : 0;

            for (int row = 0; row < Dimensions; row++)
            {
                for (int column = 0; column < dense; column++)
                {
                    columns[row, column] += Fall(2 + column, row);
                }
            }

            for (int row = 0; row < Separate; row++)
            {
                diagonal[row] += Fall(1, row);
            }
        }

        return Curvature.Convex(
            diagonal,
            columns.SubMatrix(0, Separate, 0, dense),
            columns.SubMatrix(Separate, dense, 0, dense),
            LeastCurvature
        );
    }

    private double[] Climb(double[] start)
    {
        const int MostSteps = 150;
        (double Value, double[] Position) best = (double.NegativeInfinity, start);
        (double, Vector<double>) Depth(Vector<double> position)
        {
            (double value, double[] gradient) = DensityProbe.At(
                this,
                [
                    [.. position],
                ]
            )[0];
            best = value > best.Value ? (value, [.. position]) : best;
            return (-value, -Vector<double>.Build.Dense(gradient));
        }

        try
        {
            new LimitedMemoryBfgsMinimizer(1e-5, 1e-9, 1e-9, memory: 8, MostSteps).FindMinimum(
                ObjectiveFunction.Gradient(Depth),
                Vector<double>.Build.DenseOfArray(start)
            );
        }
        catch (OptimizationException)
        {
            // The highest point so far will do.
        }

        return best.Position;
    }

    /// <summary>
    /// A position; that with all its separate coordinates moved at once; and that with each dense one moved.
    /// </summary>
    private IEnumerable<double[]> Neighbours(double[] position)
    {
        double[] Moved(int from, int to) =>
            [.. position.Select((value, place) => place >= from && place < to ? value + Step : value)];
        return
        [
            position,
            Moved(0, Separate),
            .. Enumerable.Range(Separate, Dimensions - Separate).Select(place => Moved(place, place + 1)),
        ];
    }
}
