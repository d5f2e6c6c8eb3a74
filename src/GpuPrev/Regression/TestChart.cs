using GpuPrev.Kernels.Lanes;
using GpuPrev.Kernels.Posterior;
using GpuPrev.Kernels.Regression;

namespace GpuPrev.Regression;

/// <summary>Shapes a problem's <see cref="LevelChart{T}"/>, and uses it on the host.</summary>
internal sealed class TestChart
{
    private readonly ChartShape<DoubleLane> _shape;

    public TestChart(Coordinates coordinates)
    {
        (Proportion se, Proportion sp) = (coordinates.Sensitivity, coordinates.Specificity);

        double tested = coordinates.Cells.Sum(cell => (double)cell.Tested);
        Apparent = (coordinates.Cells.Sum(cell => (double)cell.Positive) + 0.5) / (tested + 1);
        double sampling = Apparent * (1 - Apparent) / tested;

        // Given the true positives, the false ones are a weighted mean of what is left over and of their prior.
        Freedom = sp.PriorVariance / (sp.PriorVariance + sampling);
        _shape.Trade = sp.IsExact ? 0 : Freedom / (sp.High - sp.Low);
        _shape.Apparent = Apparent;
        _shape.Softness = Math.Sqrt(se.PriorVariance + sampling);
        _shape.Sensitivity = new()
        {
            A = se.A,
            B = se.B,
            Low = se.Low,
            Scale = se.High - se.Low,
            Headroom = 1 - se.High,
        };
        _shape.FalsePositive = new()
        {
            A = sp.B,
            B = sp.A,
            Low = 1 - sp.High,
            Scale = sp.High - sp.Low,
            Headroom = sp.Low,
        };
    }

    /// <summary>The whole sample's, kept off 0 and 1.</summary>
    public double Apparent { get; }

    /// <summary>How fully the false positives make way for true ones, from 0 to 1.</summary>
    public double Freedom { get; }

    /// <summary>The derivatives by the three coordinates of a weighted sum of the chart's values.</summary>
    public static double[] Slopes(
        in LevelChart<DoubleLane> chart,
        double level = 0,
        double sensitivity = 0,
        double falsePositive = 0,
        double logVisibility = 0
    )
    {
        ChartSlopes<DoubleLane> slopes = chart.Gather(level, sensitivity, falsePositive, logVisibility, 0);
        return [slopes.ByTotal.Number, slopes.BySplit.Number, slopes.BySensitivity.Number];
    }

    public void Pack(double[] reals)
    {
        void PackPrior(int first, Factor<DoubleLane> prior) =>
            Posterior.PosteriorRecords.PackFactor(
                reals.AsSpan(first),
                prior.A.Number,
                prior.B.Number,
                prior.Low.Number,
                prior.Scale.Number,
                prior.Headroom.Number
            );
        PackPrior(0, _shape.Sensitivity);
        PackPrior(RegressionLayout.FalsePositivePrior, _shape.FalsePositive);
        reals[RegressionLayout.Trade] = _shape.Trade.Number;
        reals[RegressionLayout.Apparent] = Apparent;
        reals[RegressionLayout.Softness] = _shape.Softness.Number;
    }

    /// <param name="coordinates">The total, the split and the logit of Se.</param>
    public LevelChart<DoubleLane> At(ReadOnlySpan<double> coordinates)
    {
        LevelChart<DoubleLane> chart = default;
        chart.Place(_shape, coordinates[0], coordinates[1], coordinates[2]);
        return chart;
    }

    /// <summary>The inverse of <see cref="At"/>. With the test held, the level moves as the split does.</summary>
    public double[] CoordinatesOf(double level, double falsePositiveLogit, double sensitivityLogit)
    {
        double[] With(double split) =>
            [falsePositiveLogit + Math.Log(1 + (_shape.Trade.Number * Math.Exp(split))), split, sensitivityLogit];
        return With(level - At(With(0)).Level.Number);
    }

    /// <summary>The derivatives of the logit of 1 - Sp by the three coordinates.</summary>
    public double[] FalsePositiveLogitSlopes(double split) =>
        [1, (1 / (1 + (_shape.Trade.Number * Math.Exp(split)))) - 1, 0];
}
