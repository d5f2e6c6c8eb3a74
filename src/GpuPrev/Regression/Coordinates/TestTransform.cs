using GpuPrev.Kernels.Lanes;
using GpuPrev.Kernels.Posterior;
using GpuPrev.Kernels.Regression;

namespace GpuPrev.Regression;

/// <summary>Sets the constants of a problem's <see cref="TestCoordinates{T}"/>, and uses it on the host.</summary>
internal sealed class TestTransform
{
    private readonly TestConstants<DoubleLane> _constants;

    public TestTransform(Coordinates coordinates)
    {
        (Proportion se, Proportion sp) = (coordinates.Sensitivity, coordinates.Specificity);

        double tested = coordinates.Cells.Sum(cell => cell.Tested);
        Apparent = (coordinates.Cells.Sum(cell => cell.Positive) + 0.5) / (tested + 1);
        double sampling = Apparent * (1 - Apparent) / tested;

        // Given the true positives, the false ones are a weighted mean of what is left over and of their prior.
        Freedom = sp.PriorVariance / (sp.PriorVariance + sampling);
        _constants.Substitution = sp.IsExact ? 0 : Freedom / (sp.High - sp.Low);
        _constants.Apparent = Apparent;
        _constants.Smoothing = Math.Sqrt(se.PriorVariance + sampling);
        _constants.Sensitivity = new()
        {
            A = se.A,
            B = se.B,
            Low = se.Low,
            Scale = se.High - se.Low,
            Headroom = 1 - se.High,
        };
        _constants.FalsePositive = new()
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

    /// <summary>The derivatives by the three coordinates of a weighted sum of the transformed values.</summary>
    public static double[] Gradient(
        in TestCoordinates<DoubleLane> test,
        double overallLogit = 0,
        double sensitivity = 0,
        double falsePositive = 0,
        double logPredictiveValue = 0
    )
    {
        TestGradient<DoubleLane> gradient = test.ChainRule(
            overallLogit,
            sensitivity,
            falsePositive,
            logPredictiveValue,
            0
        );
        return [gradient.ByTotal.Number, gradient.BySplit.Number, gradient.BySensitivity.Number];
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
        PackPrior(0, _constants.Sensitivity);
        PackPrior(RegressionLayout.FalsePositivePrior, _constants.FalsePositive);
        reals[RegressionLayout.Substitution] = _constants.Substitution.Number;
        reals[RegressionLayout.Apparent] = Apparent;
        reals[RegressionLayout.Smoothing] = _constants.Smoothing.Number;
    }

    /// <param name="coordinates">The total, the split and the logit of Se.</param>
    public TestCoordinates<DoubleLane> At(ReadOnlySpan<double> coordinates)
    {
        TestCoordinates<DoubleLane> test = default;
        test.Set(_constants, coordinates[0], coordinates[1], coordinates[2]);
        return test;
    }

    /// <summary>The inverse of <see cref="At"/>. With the test held, the overall logit moves as the split does.</summary>
    public double[] CoordinatesOf(double overallLogit, double falsePositiveLogit, double sensitivityLogit)
    {
        double[] With(double split) =>
            [
                falsePositiveLogit + Math.Log(1 + (_constants.Substitution.Number * Math.Exp(split))),
                split,
                sensitivityLogit,
            ];
        return With(overallLogit - At(With(0)).OverallLogit.Number);
    }

    /// <summary>The derivatives of the logit of 1 - Sp by the three coordinates.</summary>
    public double[] FalsePositiveLogitGradient(double split) =>
        [1, (1 / (1 + (_constants.Substitution.Number * Math.Exp(split)))) - 1, 0];
}
