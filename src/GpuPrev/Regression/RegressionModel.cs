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

    /// <summary>The overall logit's power is kept this far from zero, by which it is divided.</summary>
    private const double LeastPower = 0.1;

    private readonly RegressionProblem _problem;
    private readonly Coordinates _coordinates;
    private readonly RegressionLayout _layout;
    private readonly TestTransform _transform;
    private readonly PackedRegression _packed;
    private readonly TermTuner[] _terms;
    private readonly EffectDraws _effects;

    public RegressionModel(RegressionProblem problem)
    {
        _problem = problem;
        _coordinates = new(problem);
        _layout = _coordinates.Layout;
        _transform = new(_coordinates);
        _packed = new(problem, _coordinates, _transform);
        _terms =
        [
            .. _coordinates.Blocks.Select((block, term) => new TermTuner(_packed, _coordinates.Nesting, block, term)),
        ];
        _effects = new(problem, _coordinates, FirstResult);

        long ofCells =
            (_layout.Cells * (problem.IsPooled ? 60L : 18L)) + (40L * (_layout.PatternCount + _layout.UnitCount));
        long ofMetric = 2L * (Dimensions - _coordinates.Separate) * Dimensions;
        long ofGraphs = 3L * (Integers.Length - _layout.SharedIntegers);
        Work = ofCells + (20L * Dimensions) + ofMetric + ofGraphs;
        Precision = FitsSinglePrecision(problem) ? Precision.Single : Precision.Double;
    }

    public RegressionDensity<TLikelihood> Density => new(_layout);

    public Precision Precision { get; }

    /// <summary>Near 1, single precision would lose the digits that matter.</summary>
    public Precision PrecisionOfRows => _coordinates.IsMirrored ? Precision.Double : Precision;

    public int Dimensions => _layout.Dimensions;

    public int Outputs => _layout.Outputs;

    /// <summary>A spatial term's smooth part is not wanted.</summary>
    public int FirstResult => _coordinates.Blocks.First(block => block.First == 0).Effects.FirstOrDefault();

    public int ScratchLength => _packed.ScratchLength;

    public long Work { get; }

    /// <summary>
    /// Longer trajectories would end opposite to where they began, and the spreads of many rows would then mix slowly.
    /// </summary>
    public double AimedTime => 1.8;

    /// <summary>A little more makes up for the rejected trajectories.</summary>
    public double ShortestTrajectory => 1.9;

    public double[] Reals => _packed.Reals;

    public int[] Integers => _packed.Integers;

    /// <summary>
    /// The few shared parameters mix worst. A step's error goes as the sum of each coordinate's speed to the fourth, so among
    /// many effects they can move faster at little cost.
    /// </summary>
    private double DenseSpeed =>
        Math.Clamp(Math.Pow(0.25 * _coordinates.Separate / (Dimensions - _coordinates.Separate), 0.25), 1, 1.4);

    public Draws Restated(Draws kept) => _effects.From(kept);

    public double[] Start(KeyedRandom random) => new RoughStart(_problem, _coordinates, random).Draw;

    public Curvature Adapt(IReadOnlyList<double[]> draws)
    {
        double[] typical = Typical(draws);
        double[] logits = Array.ConvertAll(_coordinates.Cells, cell =>
            typical[_layout.Intercept] + cell.Entries.Weigh(typical)
        );
        double meanInfected =
            _coordinates
                .Cells.Zip(logits, (cell, logit) => cell.Tested * cell.PositiveShare(Logistic(logit), 1, 1))
                .Sum() / _coordinates.Cells.Sum(cell => cell.Tested);
        double overallLogit = Logit(Math.Clamp(meanInfected, 1e-11, 1 - 1e-11));
        double[] ofTest = _transform.CoordinatesOf(
            overallLogit,
            typical[_layout.FalsePositive],
            typical[_layout.Sensitivity]
        );
        TestCoordinates<DoubleLane> test = _transform.At(ofTest);
        Compensation compensation = CompensationAt(typical, logits, test);
        var fit = new LocalFit(_coordinates, typical, logits, compensation, test);
        double[] observed = fit.Nesting.WithGroups(typical);
        var ofObserved = new Compensation(
            fit.Nesting.WithGroups(compensation.Offsets),
            fit.Nesting.WithGroups(compensation.BySensitivity)
        );

        SetOverallLogit(fit, logits, overallLogit);

        Curvature curvature = fit.Information;
        double[] units = [.. Enumerable.Repeat(1.0, Dimensions)];
        foreach ((int number, TermTuner term) in _terms.Index())
        {
            term.AddPrior(curvature, typical, test);
            term.SetUnits(curvature, units);
            if (number < _layout.RandomTerms)
            {
                curvature.AddSquare(
                    term.AddDeviation(curvature, typical, test),
                    OnTestCoordinates(TestTransform.Gradient(test, logPredictiveValue: 1))
                );
            }

            term.SetMeans(fit.Scores, observed, ofObserved, test);
        }

        AddPriors(curvature, typical, test, split: ofTest[1]);
        return curvature.Scaled(units) with { DenseSpeed = DenseSpeed };
    }

    public double[] PositionOf(double[] draw)
    {
        double[] position = draw[..Dimensions];
        double[] ofTest = TestCoordinatesOf(draw);
        ofTest.CopyTo(position, _layout.Intercept);
        TestCoordinates<DoubleLane> test = _transform.At(ofTest);
        double[] start = [.. draw];
        foreach (TermTuner term in _terms.Reverse())
        {
            term.SetPosition(position, draw, start, test);
        }

        return position;
    }

    /// <summary>
    /// A mixing is watched as an angle, in which its prior is flat. Its logit has a long tail, which a chain crosses no faster
    /// for longer trajectories.
    /// </summary>
    public double[] Monitored(double[] draw) =>
        [
            .. draw[_coordinates.Blocks[^1].First.._layout.Mixings],
            .. draw[_layout.Mixings..Dimensions].Select(logit => Math.Atan(Math.Exp(logit / 2))),
        ];

    /// <summary>
    /// In single precision a cell's log likelihood errs by about 2e-7 for each person, as does a prior's for each
    /// count.
    /// </summary>
    private static bool FitsSinglePrecision(RegressionProblem problem)
    {
        double testCounts =
            problem.Sensitivity.A + problem.Sensitivity.B + problem.Specificity.A + problem.Specificity.B;
        double rootSquares = Math.Sqrt(problem.Cells.Sum(cell => cell.Tested * cell.Tested));
        return rootSquares + testCounts <= PosteriorBatch.MostCountsInSingle && problem.Cells.Length <= 100_000;
    }

    /// <summary>
    /// With these weights the cells' mean is the overall logit here, and follows each cell as far as the data know it.
    /// </summary>
    private void SetOverallLogit(LocalFit fit, double[] logits, double overallLogit)
    {
        double bend = Math.Clamp(fit.Bend, -1, 1);
        double power = Reals[Power] = Math.CopySign(Math.Max(Math.Abs(bend), LeastPower), bend);
        double totalInformation = fit.CellInformation.Sum();
        foreach ((int cell, double information) in fit.CellInformation.Index())
        {
            _packed.WeightOf(cell) =
                information / totalInformation * Math.Exp(power * Math.Clamp(overallLogit - logits[cell], -25, 25));
        }
    }

    /// <summary>What the overall logit has beyond the intercept.</summary>
    private double LogMeanRelativeOdds(double[] draw)
    {
        CellGrid grid = _coordinates.Grid;
        double power = Reals[Power];
        double[] ofPatterns = Array.ConvertAll(grid.Patterns, pattern => Math.Exp(power * pattern.Weigh(draw)));
        double sum = 0;
        for (int unit = 0, cell = 0; unit < grid.Units.Length; unit++)
        {
            double ofUnit = Math.Exp(power * grid.Units[unit].Weigh(draw));
            for (; cell < grid.UnitEnds[unit]; cell++)
            {
                sum += _packed.WeightOf(cell) * ofUnit * ofPatterns[grid.PatternOfCell[cell]];
            }
        }

        return Math.Log(sum) / power;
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
            typical,
            logits,
            new(Offsets: new double[Outputs], BySensitivity: new double[Outputs]),
            test
        );
        Array.ForEach(_terms, term => term.AddPrior(plain.Information, typical, test));

        double[] Response(int to, double scale)
        {
            double[] moves = new double[Outputs];
            Array.ConvertAll(plain.Information.Response(_layout.Intercept, to), move => move * scale).CopyTo(moves, 0);
            foreach (TermTuner term in _terms.Reverse())
            {
                term.ToEffects(moves, plain.Nesting);
            }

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
