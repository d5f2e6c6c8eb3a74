using GpuPrev.Backends;
using GpuPrev.Kernels.Lanes;
using GpuPrev.Kernels.Regression;
using GpuPrev.Posterior;
using static GpuPrev.Kernels.Regression.RegressionLayout;
using static MathNet.Numerics.SpecialFunctions;

namespace GpuPrev.Regression;

/// <summary>Keeps the coordinates of a <see cref="RegressionDensity{TLikelihood}"/> suited to its posterior.</summary>
internal sealed class RegressionModel<TLikelihood> : IHamiltonianModel<RegressionDensity<TLikelihood>>
    where TLikelihood : unmanaged, ILikelihood
{
    private const int DrawsForOverallLogit = 16;

    private readonly RegressionProblem _problem;
    private readonly Coordinates _coordinates;
    private readonly RegressionLayout _layout;
    private readonly TestTransform _transform;
    private readonly PackedRegression _packed;

    public RegressionModel(RegressionProblem problem, Coordinates coordinates)
    {
        _problem = problem;
        _coordinates = coordinates;
        _layout = coordinates.Layout;
        _transform = new(coordinates);
        _packed = new(problem, coordinates, _transform);

        long ofCells = _layout.Cells * (14L + (3 * _layout.Entries));
        long ofMetric = 2L * (Dimensions - coordinates.Separate) * Dimensions;
        Work = ofCells + (20L * Dimensions) + ofMetric + (2L * _packed.OwnLength);
        Precision = FitsSinglePrecision(problem) ? Precision.Single : Precision.Double;
    }

    public RegressionDensity<TLikelihood> Density => new(_layout);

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
        double overallLogit = Logit(Math.Clamp(meanPrevalence, 1e-11, 1 - 1e-11));
        double[] ofTest = _transform.CoordinatesOf(
            overallLogit,
            typical[_layout.FalsePositive],
            typical[_layout.Sensitivity]
        );
        TestCoordinates<DoubleLane> test = _transform.At(ofTest);
        Compensation compensation = CompensationAt(typical, logits, test);
        var fit = new LocalFit(_coordinates, logits, compensation, test);

        // With these weights the mean odds are the overall logit's here, and follow each cell as far as the data know it.
        double totalInformation = fit.CellInformation.Sum();
        foreach ((int cell, double information) in fit.CellInformation.Index())
        {
            _packed.OfCell(cell, Weight) =
                information / totalInformation * Math.Exp(Math.Clamp(overallLogit - logits[cell], -25, 25));
        }

        double[] scales = [.. Enumerable.Repeat(1.0, Dimensions)];
        for (int term = 0; term <= _layout.RandomTerms; term++)
        {
            Recentre(term, fit, typical, compensation, test, scales);
        }

        AddPriors(fit.Information, typical, test, split: ofTest[1]);
        return fit.Information.Scaled(scales);
    }

    /// <summary>The inverse of what the density does, but that each auxiliary mean begins at zero.</summary>
    public double[] PositionOf(double[] draw)
    {
        double[] position = draw[..Dimensions];
        double[] ofTest = TestCoordinatesOf(draw);
        ofTest.CopyTo(position, _layout.Intercept);
        TestCoordinates<DoubleLane> test = _transform.At(ofTest);
        double predictiveValue = test.PredictiveValue.Number;
        foreach ((int term, Block block) in _coordinates.Blocks.Index())
        {
            double mean = AuxiliaryMean(term, draw);
            double deviation = DeviationOf(term, draw);
            foreach (int coefficient in block.Coefficients)
            {
                double priorDeviation = deviation * _packed.OfCoefficient(coefficient, RelativeDeviation);
                double variance =
                    1
                    / (
                        (1 / (priorDeviation * priorDeviation))
                        + (_packed.OfCoefficient(coefficient, Information) * predictiveValue * predictiveValue)
                    );
                double offset =
                    _packed.OfCoefficient(coefficient, MeanOffset)
                    + (_packed.OfCoefficient(coefficient, OffsetPerSensitivity) * test.Sensitivity.Value.Number);
                double scaledMean = _packed.OfCoefficient(coefficient, ScaledMean) + (offset * predictiveValue);
                double centre = variance * predictiveValue * scaledMean;
                position[coefficient] = (draw[coefficient] - mean - centre) / Math.Sqrt(variance);
            }
        }

        for (int term = 0; term < _layout.RandomTerms; term++)
        {
            position[_layout.LogDeviations + term] +=
                _packed.OfTerm(term, PredictiveExponent) * Math.Log(predictiveValue);
        }

        return position;
    }

    public double[] Monitored(double[] draw) => draw[_coordinates.Blocks[^1].First..Dimensions];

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

    private double AuxiliaryMean(int term, double[] draw) =>
        _coordinates.Blocks[term] is { HasFreeMean: true } block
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

    /// <summary>A draw's coordinates in the test's coordinates.</summary>
    private double[] TestCoordinatesOf(double[] draw) =>
        _transform.CoordinatesOf(
            draw[_layout.Intercept] + LogMeanRelativeOdds(draw),
            draw[_layout.FalsePositive],
            draw[_layout.Sensitivity]
        );

    /// <summary>
    /// The draws' mean. The overall logit and the test are averaged in the test's coordinates, so that it stays where their posterior is.
    /// </summary>
    private double[] Typical(IReadOnlyList<double[]> draws)
    {
        double[] typical = Means.Of(draws);
        IEnumerable<double[]> few = Enumerable
            .Range(1, DrawsForOverallLogit)
            .Select(place => draws[((place * draws.Count) - 1) / DrawsForOverallLogit]);
        double[] ofTest = Means.Of([.. few.Select(TestCoordinatesOf)]);
        TestCoordinates<DoubleLane> test = _transform.At(ofTest);
        typical[_layout.Intercept] = test.OverallLogit.Number - LogMeanRelativeOdds(typical);
        typical[_layout.FalsePositive] = test.FalsePositiveLogit.Number;
        typical[_layout.Sensitivity] = ofTest[2];
        return typical;
    }

    /// <summary>Finds it from a fit in which the effects do not follow the test at all.</summary>
    private Compensation CompensationAt(double[] typical, double[] logits, TestCoordinates<DoubleLane> test)
    {
        var plain = new LocalFit(
            _coordinates,
            logits,
            new(Offsets: new double[Outputs], BySensitivity: new double[Outputs]),
            test
        );
        foreach ((int term, Block block) in _coordinates.Blocks.Index())
        {
            foreach (int coefficient in block.Coefficients)
            {
                plain.Information.AddToDiagonal(
                    coefficient,
                    Math.Pow(DeviationOf(term, typical) * _packed.OfCoefficient(coefficient, RelativeDeviation), -2)
                );
            }
        }

        double[] Response(int to, double scale)
        {
            double[] moves = new double[Outputs];
            Array.ConvertAll(plain.Information.Response(_layout.Intercept, to), move => move * scale).CopyTo(moves, 0);
            _coordinates.ExpandBases(moves);
            return moves;
        }

        // The split's coordinate is in the place of the false positives' output.
        double perSplit = Math.Max(TestTransform.Gradient(test, logPredictiveValue: 1)[1], 1e-9);
        double perLogit = Math.Max(TestTransform.Gradient(test, sensitivity: 1)[2], 1e-9);
        return new(
            Response(_layout.FalsePositive, _transform.Freedom / perSplit),
            Response(_layout.Sensitivity, _coordinates.Sensitivity.IsExact ? 0 : 1 / perLogit)
        );
    }

    /// <summary>Sets a term's coordinates to be standard normal, and adds its prior to the curvature.</summary>
    private void Recentre(
        int term,
        LocalFit fit,
        double[] typical,
        Compensation compensation,
        TestCoordinates<DoubleLane> test,
        double[] scales
    )
    {
        const double LeastInformation = 1e-12;
        Block block = _coordinates.Blocks[term];
        double predictiveValue = test.PredictiveValue.Number;
        foreach (int coefficient in block.Coefficients)
        {
            _packed.OfCoefficient(coefficient, Information) = Math.Max(
                fit.Information.OnDiagonal(coefficient) / (predictiveValue * predictiveValue),
                LeastInformation
            );
        }

        _packed.OfTerm(term, TotalInformation) = block.Coefficients.Sum(coefficient =>
            _packed.OfCoefficient(coefficient, Information)
        );
        double meanOffset = AuxiliaryMean(term, compensation.Offsets);
        double meanBySensitivity = AuxiliaryMean(term, compensation.BySensitivity);
        double mean = AuxiliaryMean(term, typical) - meanOffset;
        double deviation = DeviationOf(term, typical);
        double informed = 0;
        foreach (int coefficient in block.Coefficients)
        {
            double information = _packed.OfCoefficient(coefficient, Information) * predictiveValue * predictiveValue;
            double priorPrecision = Math.Pow(deviation * _packed.OfCoefficient(coefficient, RelativeDeviation), -2);

            // One step of Newton's method, held to the few standard errors for which it can be trusted.
            double mostScore = 3 * Math.Sqrt(information);
            double score = Math.Clamp(fit.Scores[coefficient], -mostScore, mostScore);
            _packed.OfCoefficient(coefficient, ScaledMean) =
                ((information * (typical[coefficient] - compensation.Offsets[coefficient] - mean)) + score)
                / predictiveValue;
            double bySensitivity = compensation.BySensitivity[coefficient] - meanBySensitivity;
            double offset =
                compensation.Offsets[coefficient] - meanOffset - (bySensitivity * test.Sensitivity.Value.Number);
            _packed.OfCoefficient(coefficient, MeanOffset) = _packed.OfCoefficient(coefficient, Information) * offset;
            _packed.OfCoefficient(coefficient, OffsetPerSensitivity) =
                _packed.OfCoefficient(coefficient, Information) * bySensitivity;
            fit.Information.AddToDiagonal(coefficient, priorPrecision);
            scales[coefficient] = 1 / Math.Sqrt(information + priorPrecision);
            informed += Math.Pow(information / (information + priorPrecision), 2);
        }

        if (term < _layout.RandomTerms)
        {
            // The data know only the sd times the predictive value, and the prior only the sd. The coordinate lies between
            // them.
            double ofData = 2 * informed;
            double ofPrior = 1 + (2 * deviation * deviation * _packed.OfTerm(term, PriorPrecision));
            _packed.OfTerm(term, PredictiveExponent) = ofData / (ofData + ofPrior);
            fit.Information.AddToDiagonal(_layout.LogDeviations + term, ofData + ofPrior);
            fit.Information.AddSquare(
                ofData * ofPrior / (ofData + ofPrior),
                OnTestCoordinates(TestTransform.Gradient(test, logPredictiveValue: 1))
            );
        }
    }

    private void AddPriors(Curvature curvature, double[] typical, TestCoordinates<DoubleLane> test, double split)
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
        curvature.AddSquare(
            1 / Reals[InterceptVariance],
            [.. OnTestCoordinates(TestTransform.Gradient(test, overallLogit: 1)), .. ofSlopes]
        );
        curvature.AddSquare(
            CurvatureAt(typical[_layout.FalsePositive], _coordinates.Specificity),
            OnTestCoordinates(_transform.FalsePositiveLogitGradient(split))
        );
        curvature.AddToDiagonal(
            _layout.Sensitivity,
            CurvatureAt(typical[_layout.Sensitivity], _coordinates.Sensitivity)
        );
    }

    private (int Coordinate, double Slope)[] OnTestCoordinates(double[] slopes) =>
        [.. slopes.Select((slope, place) => (_layout.Intercept + place, slope))];
}
