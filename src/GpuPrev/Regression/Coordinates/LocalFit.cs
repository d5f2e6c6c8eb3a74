using GpuPrev.Kernels.Lanes;
using GpuPrev.Kernels.Regression;
using MathNet.Numerics.LinearAlgebra;

namespace GpuPrev.Regression;

/// <summary>
/// How the effects move, to first order, so that the counts stay as they were while the test changes. Each is by output.
/// </summary>
/// <param name="Offsets">The part of an effect that does not go as one over the predictive value.</param>
/// <param name="BySensitivity">Its derivative by Se.</param>
internal sealed record Compensation(double[] Offsets, double[] BySensitivity);

/// <summary>
/// The likelihood near one typical point: its score, and Fisher's information about the effects and the test. It only
/// steers the sampler. A cell with the apparent prevalence a adds n ∇a ∇a' / (a (1 - a)) to the information.
/// </summary>
internal sealed class LocalFit
{
    private const int TestDimensions = 3;

    private readonly Coordinates _coordinates;
    private readonly TestCoordinates<DoubleLane> _test;
    private readonly LocalLikelihood[] _cells;
    private readonly double[] _diagonal;
    private readonly double[,] _coupling;
    private readonly double[,] _dense;

    /// <summary>By output, the information that it shares with the intercept.</summary>
    private readonly double[] _shared;
    private readonly double[] _scores;
    private double _interceptScore;

    /// <param name="coordinates">The cells.</param>
    /// <param name="typical">The point.</param>
    /// <param name="logits">Each cell's there.</param>
    /// <param name="compensation">How the effects follow the test.</param>
    /// <param name="test">The test there.</param>
    public LocalFit(
        Coordinates coordinates,
        double[] typical,
        double[] logits,
        Compensation compensation,
        TestCoordinates<DoubleLane> test
    )
    {
        _coordinates = coordinates;
        _test = test;
        _cells =
        [
            .. coordinates.Cells.Zip(logits, (cell, logit) =>
                coordinates.Likelihood.At(cell, logit, test.Sensitivity.Value.Number, test.FalsePositive.Value.Number)
            ),
        ];
        int outputs = coordinates.Layout.Dimensions;
        int separate = coordinates.Separate;
        _diagonal = new double[separate];
        _coupling = new double[separate, outputs - separate];
        _dense = new double[outputs - separate, outputs - separate];
        _shared = new double[outputs];
        _scores = new double[outputs];

        CellInformation = Array.ConvertAll(_cells, cell => cell.Weight * cell.ByLogit * cell.ByLogit);
        Nesting = new(coordinates, CellInformation, typical);
        double total = CellInformation.Sum();
        double[] Centred(double[] values)
        {
            double mean = CellInformation.Zip(values, (information, value) => information * value).Sum() / total;
            return Array.ConvertAll(values, value => value - mean);
        }

        AddCells(
            scaled: Centred([
                .. coordinates.Cells.Zip(logits, (cell, logit) => logit - cell.Entries.Weigh(compensation.Offsets)),
            ]),
            bySensitivity: Centred(
                Array.ConvertAll(coordinates.Cells, cell => cell.Entries.Weigh(compensation.BySensitivity))
            )
        );
        AddPriorsOfNested();
        HoldOverallLogit(total);

        Information = new(
            _diagonal,
            Matrix<double>.Build.DenseOfArray(_coupling),
            Matrix<double>.Build.DenseOfArray(_dense)
        );
    }

    /// <summary>What each cell says about its own logit.</summary>
    public double[] CellInformation { get; }

    public LocalNesting Nesting { get; }

    /// <summary>Nested effects follow their parents in it.</summary>
    public Curvature Information { get; }

    /// <summary>By coefficient, with the overall logit held.</summary>
    public double[] Scores => _scores;

    /// <summary>
    /// How the expected positives bend with the logits, on average. It is the power that makes the overall logit follow them.
    /// </summary>
    public double Bend =>
        CellInformation.Zip(_cells, (information, cell) => information * cell.Bend).Sum() / CellInformation.Sum();

    /// <param name="scaled">The part of each logit that goes as one over the predictive value.</param>
    /// <param name="bySensitivity">Each logit's derivative by Se.</param>
    private void AddCells(double[] scaled, double[] bySensitivity)
    {
        RegressionLayout layout = _coordinates.Layout;
        var gradient = new Entry[_coordinates.Cells[0].Entries.Length + TestDimensions];
        foreach ((int number, CodedCell cell) in _coordinates.Cells.Index())
        {
            (double prevalence, double slope, double weight, double residual) = _cells[number];
            double[] ofTest = TestTransform.Gradient(
                _test,
                slope,
                prevalence + (slope * bySensitivity[number]),
                1 - prevalence,
                -slope * scaled[number]
            );
            for (int place = 0; place < gradient.Length; place++)
            {
                gradient[place] =
                    place < TestDimensions
                        ? new(layout.Intercept + place, ofTest[place])
                        : cell.Entries[place - TestDimensions] with
                        {
                            Value = cell.Entries[place - TestDimensions].Value * slope,
                        };
            }

            Nesting.Follow(gradient.AsSpan(TestDimensions));
            _interceptScore += weight * residual * slope;
            foreach (Entry left in gradient)
            {
                _shared[left.Effect] += weight * left.Value * slope;
                _scores[left.Effect] += weight * left.Value * residual;
                foreach (Entry right in gradient)
                {
                    Add(left.Effect, right.Effect, weight * left.Value * right.Value);
                }
            }
        }
    }

    /// <summary>What a nested group's prior says of its parents. Its own part is left to its term.</summary>
    private void AddPriorsOfNested()
    {
        foreach ((int group, double precision, Entry[] derivatives) in Nesting.Priors())
        {
            foreach (Entry left in derivatives)
            {
                Array.ForEach(derivatives, right =>
                    Add(left.Effect, right.Effect, precision * left.Value * right.Value)
                );
            }

            Add(group, group, -precision);
        }
    }

    /// <summary>
    /// The intercept makes up for the effects, which takes h h' / total from the information, h being what each shares
    /// with it. Within a term, or between nested ones, the prior of the auxiliary mean gives as much back. Between two parents of one term
    /// it is taken later, from what that term leaves them.
    /// </summary>
    private void HoldOverallLogit(double total)
    {
        RegressionLayout layout = _coordinates.Layout;
        Block[] random = _coordinates.Blocks[..^1];

        bool StaysWhole(Block one, Block other) =>
            one == other
            || one.IsNestedWith(other)
            || Array.Exists(random, child => child.Parents.Contains(one) && child.Parents.Contains(other));

        void Subtract(IEnumerable<int> rows, IEnumerable<int> columns)
        {
            foreach (int column in columns.Where(column => column >= _coordinates.Separate))
            {
                foreach (int row in rows)
                {
                    Add(row, column, -_shared[row] * _shared[column] / total);
                }
            }
        }

        int[] slopes = _coordinates.Blocks[^1].Effects;
        int[] ofTest = [.. Enumerable.Range(layout.Intercept, TestDimensions)];
        foreach (Block block in random)
        {
            Subtract(
                block.Effects,
                random.Where(other => !StaysWhole(block, other)).SelectMany(other => other.Effects)
            );
            Subtract(block.Effects, [.. slopes, .. ofTest]);
            Subtract([.. slopes, .. ofTest], block.Effects);
        }

        Subtract(slopes, [.. slopes, .. ofTest]);
        Subtract(ofTest, slopes);
        for (int row = 0; row < layout.Dimensions; row++)
        {
            _scores[row] -= _shared[row] * _interceptScore / total;
        }
    }

    private void Add(int row, int column, double amount)
    {
        int separate = _coordinates.Separate;
        if (row >= separate && column >= separate)
        {
            _dense[row - separate, column - separate] += amount;
        }
        else if (row == column)
        {
            _diagonal[row] += amount;
        }
        else if (row < _coordinates.Coupled && column >= separate)
        {
            _coupling[row, column - separate] += amount;
        }
    }
}
