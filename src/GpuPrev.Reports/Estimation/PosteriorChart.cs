using GpuPrev.Posterior;
using GpuPrev.Quadrature;
using OxyPlot;
using OxyPlot.Series;

namespace GpuPrev.Reports;

/// <summary>One survey's prior, likelihood and posterior, with its interval shaded.</summary>
internal static class PosteriorChart
{
    public static PlotModel Of(Survey survey, Estimate result, EstimateOptions options, RateScale scale)
    {
        Proportion prior = survey.Prior ?? options.Prior;
        double infected = (survey.Infected ?? options.Infected).PriorMean;
        (double X, double Y)[] posterior = DensityOf(survey, options);
        bool isLikelihood = prior.Equals(Proportion.Flat);
        PlotModel chart = Curves.Update(
            Charts.Share("True prevalence", scale),
            value => infected * Charts.PriorDensity(prior, value),
            posterior,
            isLikelihood ? [] : DensityOf(survey with { Prior = Proportion.Flat, Infected = 1 }, options)
        );

        var interval = new AreaSeries
        {
            Color = OxyColors.Transparent,
            Fill = OxyColor.FromAColor(45, Charts.Blue),
            ConstantY2 = 0,
        };
        interval.Points.AddRange(
            Curves.Between(posterior, result.Lower, result.Upper).Select(point => new DataPoint(point.X, point.Y))
        );
        chart.Series.Insert(0, interval);
        return chart;
    }

    public static ChainFigures ChainsOf(Survey survey, EstimateOptions options) =>
        new(RowDraws.Of(survey, options), 0, "True prevalence");

    /// <summary>By quadrature wherever that can give it, whichever solver gave the numbers.</summary>
    private static (double X, double Y)[] DensityOf(Survey survey, EstimateOptions options) =>
        RowDensity.Of(survey, options) is { } density ? Curves.Trimmed(density) : ChainsOf(survey, options).Density;
}
