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

    public double[] Start(KeyedRandom random) => new RoughStart(_problem, _coordinates, random).Draw;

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
        Ridge ridge = RidgeAt(typical, logits, chart);
        var fit = new LocalFit(_coordinates, logits, ridge, chart);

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
            Recentre(term, fit, typical, ridge, chart, scales);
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
        LevelChart<DoubleLane> chart = _chart.At(place);
        double visibility = chart.Visibility.Number;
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
                double bend =
                    _packed.OfCoefficient(coefficient, Bend)
                    + (_packed.OfCoefficient(coefficient, Lean) * chart.Sensitivity.Value.Number);
                double pull = _packed.OfCoefficient(coefficient, Pull) + (bend * visibility);
                double centre = variance * visibility * pull;
                position[coefficient] = (draw[coefficient] - mean - centre) / Math.Sqrt(variance);
            }
        }

        for (int term = 0; term < _layout.RandomTerms; term++)
        {
            position[_layout.LogDeviations + term] += _packed.OfTerm(term, Follows) * Math.Log(visibility);
        }

        return position;
    }

    public double[] Watched(double[] draw) => draw[_coordinates.Blocks[^1].First..Dimensions];

    /// <summary>
    /// In single precision a cell's log likelihood errs by about 2e-7 for each person, as does a prior's for each
    /// count.
    /// </summary>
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

    /// <summary>
    /// The draws' mean. The level and the test are averaged in the chart, so that it stays on their ridge.
    /// </summary>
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

    /// <summary>Finds it from a fit in which the effects do not follow the test at all.</summary>
    private Ridge RidgeAt(double[] typical, double[] logits, LevelChart<DoubleLane> chart)
    {
        var plain = new LocalFit(
            _coordinates,
            logits,
            new(Bends: new double[Outputs], Leans: new double[Outputs]),
            chart
        );
        foreach ((int term, Block block) in _coordinates.Blocks.Index())
        {
            foreach (int coefficient in block.Coefficients)
            {
                plain.Information.AddToDiagonal(
                    coefficient,
                    Math.Pow(DeviationOf(term, typical) * _packed.OfCoefficient(coefficient, Spread), -2)
                );
            }
        }

        double[] Response(int to, double scale)
        {
            double[] moves = new double[Outputs];
            Array.ConvertAll(plain.Information.Response(_layout.Intercept, to), move => move * scale).CopyTo(moves, 0);
            _coordinates.ExpandWalks(moves);
            return moves;
        }

        // The split's coordinate is in the place of the false positives' output.
        double perSplit = Math.Max(TestChart.Slopes(chart, logVisibility: 1)[1], 1e-9);
        double perLogit = Math.Max(TestChart.Slopes(chart, sensitivity: 1)[2], 1e-9);
        return new(
            Response(_layout.FalsePositive, _chart.Freedom / perSplit),
            Response(_layout.Sensitivity, _coordinates.Sensitivity.IsExact ? 0 : 1 / perLogit)
        );
    }

    /// <summary>Sets a term's coordinates to be standard normal, and adds its prior to the curvature.</summary>
    private void Recentre(
        int term,
        LocalFit fit,
        double[] typical,
        Ridge ridge,
        LevelChart<DoubleLane> chart,
        double[] scales
    )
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
        double meanBend = StandInMean(term, ridge.Bends);
        double meanLean = StandInMean(term, ridge.Leans);
        double mean = StandInMean(term, typical) - meanBend;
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
                ((information * (typical[coefficient] - ridge.Bends[coefficient] - mean)) + score) / visibility;
            double lean = ridge.Leans[coefficient] - meanLean;
            double bend = ridge.Bends[coefficient] - meanBend - (lean * chart.Sensitivity.Value.Number);
            _packed.OfCoefficient(coefficient, Bend) = _packed.OfCoefficient(coefficient, Information) * bend;
            _packed.OfCoefficient(coefficient, Lean) = _packed.OfCoefficient(coefficient, Information) * lean;
            fit.Information.AddToDiagonal(coefficient, priorPrecision);
            scales[coefficient] = 1 / Math.Sqrt(information + priorPrecision);
            informed += Math.Pow(information / (information + priorPrecision), 2);
        }

        if (term < _layout.RandomTerms)
        {
            // The data know only the sd times the visibility, and the prior only the sd. The coordinate lies between
            // them.
            double ofData = 2 * informed;
            double ofPrior = 1 + (2 * deviation * deviation * _packed.OfTerm(term, PriorPrecision));
            _packed.OfTerm(term, Follows) = ofData / (ofData + ofPrior);
            fit.Information.AddToDiagonal(_layout.LogDeviations + term, ofData + ofPrior);
            fit.Information.AddSquare(
                ofData * ofPrior / (ofData + ofPrior),
                InChart(TestChart.Slopes(chart, logVisibility: 1))
            );
        }
    }

    private void AddPriors(Curvature curvature, double[] typical, LevelChart<DoubleLane> chart, double split)
    {
        // A prior that is flat at an end has no curvature there, and yet a wall on its other side.
        static double CurvatureAt(double logit, Proportion prior) =>
            Math.Max(
                (prior.A + prior.B) * Logistic(logit) * Logistic(-logit),
                Math.Min(prior.A * prior.B / (prior.A + prior.B + 1), 1)
            );
        IEnumerable<(int, double)> ofSlopes = _coordinates
            .Blocks[^1]
            .Coefficients.Select(slope => (slope, _coordinates.Middles[slope]));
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
