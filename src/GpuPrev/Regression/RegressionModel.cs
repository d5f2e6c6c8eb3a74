using GpuPrev.Backends;
using GpuPrev.Hamiltonian;
using GpuPrev.Kernels.Lanes;
using GpuPrev.Kernels.Regression;
using GpuPrev.Posterior;
using static GpuPrev.Kernels.Regression.RegressionLayout;
using static MathNet.Numerics.SpecialFunctions;

namespace GpuPrev.Regression;

/// <summary>Keeps the coordinates of a <see cref="RegressionDensity"/> suited to its posterior.</summary>
internal sealed class RegressionModel : IHamiltonianModel<RegressionDensity>
{
    private const int DrawsForLevel = 16;

    private readonly RegressionProblem _problem;
    private readonly Coordinates _coordinates;
    private readonly RegressionLayout _layout;
    private readonly TestChart _chart;
    private readonly PackedRegression _packed;

    public RegressionModel(RegressionProblem problem, Coordinates coordinates)
    {
        _problem = problem;
        _coordinates = coordinates;
        _layout = coordinates.Layout;
        _chart = new(coordinates);
        _packed = new(problem, coordinates, _chart);

        long ofCells = _layout.Cells * (14L + (3 * _layout.Entries));
        long ofMetric = 2L * (Dimensions - coordinates.Separate) * Dimensions;
        Work = ofCells + (20L * Dimensions) + ofMetric + (2L * _packed.BasisLength);
        Precision = FitsSinglePrecision(problem) ? Precision.Single : Precision.Double;
    }

    public RegressionDensity Density => new(_layout);

    public Precision Precision { get; }

    public int Dimensions => _layout.Dimensions;

    public int Outputs => _layout.Outputs;

    public int ScratchLength => _layout.ScratchLength;

    public long Work { get; }

    public double[] Reals => _packed.Reals;

    public int[] Integers => _packed.Integers;

    /// <summary>The whole sample's prevalence, and a test that could give its positives, each scattered a little.</summary>
    public double[] Start(KeyedRandom random)
    {
        (Proportion se, Proportion sp) = (_coordinates.Sensitivity, _coordinates.Specificity);
        double Scattered(double a, double b) =>
            Math.Log(a / b) + (random.Normal() * Math.Min(Math.Sqrt((1 / a) + (1 / b)), 1) / 2);
        double[] draw = new double[Outputs];
        draw[_layout.Sensitivity] = Scattered(se.A, se.B);
        draw[_layout.FalsePositive] = Scattered(sp.B, sp.A);

        double apparent = _chart.Apparent;
        double prevalence = Kernels.Intervals.RoganGladen.Correct(
            apparent,
            se.AtLogit(draw[_layout.Sensitivity]),
            sp.AtLogit(-draw[_layout.FalsePositive])
        );
        draw[_layout.Intercept] =
            Logit(Math.Clamp(prevalence, apparent / 4, 1 - ((1 - apparent) / 4))) + (0.2 * random.Normal());
        foreach ((int term, Block block) in _coordinates.Blocks[..^1].Index())
        {
            draw[_layout.LogDeviations + term] =
                Math.Log(0.4 * Math.Min(_problem.ScaleOf(block.Predictor!), 1)) + (0.4 * random.Normal());
        }

        return draw;
    }

    public Curvature Adapt(IReadOnlyList<double[]> draws)
    {
        double[] typical = Typical(draws);
        double[] logits = Array.ConvertAll(_coordinates.Cells, cell =>
            typical[_layout.Intercept] + cell.Entries.Weigh(typical)
        );
        double meanPrevalence =
            _coordinates.Cells.Zip(logits, (cell, logit) => cell.Tested * Logistic(logit)).Sum()
            / _coordinates.Cells.Sum(cell => (double)cell.Tested);
        double level = Logit(Math.Clamp(meanPrevalence, 1e-11, 1 - 1e-11));
        double[] place = _chart.CoordinatesOf(level, typical[_layout.FalsePositive], typical[_layout.Sensitivity]);
        LevelChart<DoubleLane> chart = _chart.At(place);
        var fit = new LocalFit(_coordinates, logits, chart);

        // With these weights the mean odds are the level's here, and follow each cell as far as the data know it.
        double totalInformation = fit.CellInformation.Sum();
        foreach ((int cell, double information) in fit.CellInformation.Index())
        {
            _packed.OfCell(cell, Weight) =
                information / totalInformation * Math.Exp(Math.Clamp(level - logits[cell], -25, 25));
        }

        double[] scales = [.. Enumerable.Repeat(1.0, Dimensions)];
        for (int term = 0; term <= _layout.RandomTerms; term++)
        {
            Recentre(term, fit, typical, chart, scales);
        }

        AddPriors(fit.Information, typical, chart, split: place[1]);
        return fit.Information.Scaled(scales);
    }

    /// <summary>The inverse of what the density does, but that each stand-in mean begins at zero.</summary>
    public double[] PositionOf(double[] draw)
    {
        double[] position = draw[..Dimensions];
        double[] place = PlaceOf(draw);
        place.CopyTo(position, _layout.Intercept);
        double visibility = _chart.At(place).Visibility.Number;
        foreach ((int term, Block block) in _coordinates.Blocks.Index())
        {
            double mean = StandInMean(term, draw);
            double deviation = DeviationOf(term, draw);
            foreach (int coefficient in block.Coefficients)
            {
                double spread = deviation * _packed.OfCoefficient(coefficient, Spread);
                double variance =
                    1
                    / (
                        (1 / (spread * spread))
                        + (_packed.OfCoefficient(coefficient, Information) * visibility * visibility)
                    );
                double centre = variance * visibility * _packed.OfCoefficient(coefficient, Pull);
                position[coefficient] = (draw[coefficient] - mean - centre) / Math.Sqrt(variance);
            }
        }

        return position;
    }

    public double[] Watched(double[] draw) => draw[_coordinates.Blocks[^1].First..Dimensions];

    /// <summary>In single precision a cell's log likelihood errs by about 2e-7 for each person, as does a prior's for each count.</summary>
    private static bool FitsSinglePrecision(RegressionProblem problem)
    {
        double testCounts =
            problem.Sensitivity.A + problem.Sensitivity.B + problem.Specificity.A + problem.Specificity.B;
        double rootSquares = Math.Sqrt(problem.Cells.Sum(cell => (double)cell.Tested * cell.Tested));
        return rootSquares + testCounts <= PosteriorBatch.MostCountsInSingle && problem.Cells.Length <= 100_000;
    }

    private double DeviationOf(int term, double[] draw) =>
        term < _layout.RandomTerms ? Math.Exp(draw[_layout.LogDeviations + term]) : 1;

    private double StandInMean(int term, double[] draw) =>
        _coordinates.Blocks[term] is { HasGroups: true } block
            ? block.Coefficients.Sum(coefficient => draw[coefficient] * _packed.OfCoefficient(coefficient, Information))
                / _packed.OfTerm(term, TotalInformation)
            : 0;

    private double LogMeanRelativeOdds(double[] draw)
    {
        double sum = 0;
        for (int cell = 0; cell < _layout.Cells; cell++)
        {
            sum += _packed.OfCell(cell, Weight) * Math.Exp(_coordinates.Cells[cell].Entries.Weigh(draw));
        }

        return Math.Log(sum);
    }

    /// <summary>A draw's coordinates in the chart.</summary>
    private double[] PlaceOf(double[] draw) =>
        _chart.CoordinatesOf(
            draw[_layout.Intercept] + LogMeanRelativeOdds(draw),
            draw[_layout.FalsePositive],
            draw[_layout.Sensitivity]
        );

    /// <summary>The draws' mean. The level and the test are averaged in the chart, so that it stays on their ridge.</summary>
    private double[] Typical(IReadOnlyList<double[]> draws)
    {
        double[] typical = Means.Of(draws);
        IEnumerable<double[]> few = Enumerable
            .Range(1, DrawsForLevel)
            .Select(place => draws[((place * draws.Count) - 1) / DrawsForLevel]);
        double[] place = Means.Of([.. few.Select(PlaceOf)]);
        LevelChart<DoubleLane> chart = _chart.At(place);
        typical[_layout.Intercept] = chart.Level.Number - LogMeanRelativeOdds(typical);
        typical[_layout.FalsePositive] = chart.FalsePositiveLogit.Number;
        typical[_layout.Sensitivity] = place[2];
        return typical;
    }

    /// <summary>Sets a term's coordinates to be standard normal, and adds its prior to the curvature.</summary>
    private void Recentre(int term, LocalFit fit, double[] typical, LevelChart<DoubleLane> chart, double[] scales)
    {
        const double LeastInformation = 1e-12;
        Block block = _coordinates.Blocks[term];
        double visibility = chart.Visibility.Number;
        foreach (int coefficient in block.Coefficients)
        {
            _packed.OfCoefficient(coefficient, Information) = Math.Max(
                fit.Information.OnDiagonal(coefficient) / (visibility * visibility),
                LeastInformation
            );
        }

        _packed.OfTerm(term, TotalInformation) = block.Coefficients.Sum(coefficient =>
            _packed.OfCoefficient(coefficient, Information)
        );
        double mean = StandInMean(term, typical);
        double deviation = DeviationOf(term, typical);
        double informed = 0;
        foreach (int coefficient in block.Coefficients)
        {
            double information = _packed.OfCoefficient(coefficient, Information) * visibility * visibility;
            double priorPrecision = Math.Pow(deviation * _packed.OfCoefficient(coefficient, Spread), -2);

            // One step of Newton's method, held to the few standard errors for which it can be trusted.
            double mostScore = 3 * Math.Sqrt(information);
            double score = Math.Clamp(fit.Scores[coefficient], -mostScore, mostScore);
            _packed.OfCoefficient(coefficient, Pull) =
                ((information * (typical[coefficient] - mean)) + score) / visibility;
            fit.Information.AddToDiagonal(coefficient, priorPrecision);
            scales[coefficient] = 1 / Math.Sqrt(information + priorPrecision);
            informed += Math.Pow(information / (information + priorPrecision), 2);
        }

        if (term < _layout.RandomTerms)
        {
            // The data know only the sd times the visibility.
            int logDeviation = _layout.LogDeviations + term;
            fit.Information.AddSquare(
                2 * informed,
                [.. InChart(TestChart.Slopes(chart, logVisibility: 1)), (logDeviation, 1)]
            );
            fit.Information.AddToDiagonal(
                logDeviation,
                1 + (2 * deviation * deviation * _packed.OfTerm(term, PriorPrecision))
            );
        }
    }

    private void AddPriors(Curvature curvature, double[] typical, LevelChart<DoubleLane> chart, double split)
    {
        static double CurvatureAt(double logit, Proportion prior) =>
            Math.Max((prior.A + prior.B) * Logistic(logit) * Logistic(-logit), 0.1);
        IEnumerable<(int, double)> ofSlopes = _coordinates
            .Blocks[^1]
            .Coefficients.Select(slope => (slope, -_coordinates.Centres[slope]));
        curvature.AddSquare(1 / Reals[InterceptVariance], [.. InChart(TestChart.Slopes(chart, level: 1)), .. ofSlopes]);
        curvature.AddSquare(
            CurvatureAt(typical[_layout.FalsePositive], _coordinates.Specificity),
            InChart(_chart.FalsePositiveLogitSlopes(split))
        );
        curvature.AddToDiagonal(
            _layout.Sensitivity,
            CurvatureAt(typical[_layout.Sensitivity], _coordinates.Sensitivity)
        );
    }

    private (int Coordinate, double Slope)[] InChart(double[] slopes) =>
        [.. slopes.Select((slope, place) => (_layout.Intercept + place, slope))];
}
