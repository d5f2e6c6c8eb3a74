namespace GpuPrev.Regression;

/// <summary>
/// The normal prior of a column's slopes. It does not depend on what the labels are called, on where numbers have their
/// zero, or by default on their unit.
/// </summary>
/// <param name="Scale">The sd of a slope of numbers, or of each label's effect about the labels' average.</param>
/// <param name="Middle">What each slope is multiplied by at the point that the intercept's prior is for.</param>
internal readonly record struct SlopePrior(double Scale, double Middle)
{
    /// <param name="labels">How many there are, with the baseline.</param>
    /// <param name="options">The scales.</param>
    public static SlopePrior OfLabels(int labels, RegressionOptions options) =>
        new(OfDifference(options) / Math.Sqrt(2), Middle: 1.0 / labels);

    /// <summary>
    /// Two values, such as 0 and 1, are two labels. Otherwise the default scale is for one standard deviation.
    /// </summary>
    public static SlopePrior OfNumbers((double Value, double Persons)[] values, RegressionOptions options)
    {
        if (values.Select(each => each.Value).Distinct().ToArray() is [var one, var other])
        {
            return new(options.StatedSlopeScale ?? OfDifference(options) / Math.Abs(other - one), (one + other) / 2);
        }

        double persons = values.Sum(each => each.Persons);
        double mean = values.Sum(each => each.Persons * each.Value) / persons;
        double deviation = Math.Sqrt(values.Sum(each => each.Persons * Math.Pow(each.Value - mean, 2)) / persons);
        return new(options.StatedSlopeScale ?? options.SlopeScale / (deviation > 0 ? deviation : 1), mean);
    }

    private static double OfDifference(RegressionOptions options) =>
        options.StatedSlopeScale ?? options.SlopeScale * Math.Sqrt(2);
}
