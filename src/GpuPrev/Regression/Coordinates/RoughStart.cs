using GpuPrev.Kernels.Regression;
using static MathNet.Numerics.SpecialFunctions;

namespace GpuPrev.Regression;

/// <summary>
/// A draw at which chains may begin: a test that could give the counts, and effects fitted to the cells' corrected
/// logits by penalised least squares. From farther off, a large sample's chains would take long to arrive.
/// </summary>
internal sealed class RoughStart
{
    private const int Sweeps = 3;

    /// <summary>The prior precision that holds back an effect with little data.</summary>
    private const double Penalty = 4;

    private readonly Coordinates _coordinates;
    private readonly RegressionLayout _layout;
    private readonly double[] _weights;
    private readonly double[] _residuals;

    public RoughStart(RegressionProblem problem, Coordinates coordinates, KeyedRandom random)
    {
        _coordinates = coordinates;
        _layout = coordinates.Layout;
        _weights = new double[_layout.Cells];
        _residuals = new double[_layout.Cells];
        Draw = new double[_layout.Outputs];
        ChooseTest(random);
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            FitEffects(_ => new(_layout.Intercept, 1), penalty: 1e-6);
            foreach ((int place, Term term) in problem.Terms.Index())
            {
                FitEffects(cell => cell.Entries[place], PenaltyOf(term));
            }
        }

        foreach ((int term, Block block) in coordinates.Blocks[..^1].Index())
        {
            double variance = block.Effects.Average(effect => Draw[effect] * Draw[effect]);
            double deviation = Math.Clamp(
                Math.Sqrt(variance),
                0.1 * Math.Min(block.Term!.PriorScale, 1),
                3 * block.Term!.PriorScale
            );
            Draw[_layout.LogDeviations + term] = Math.Log(deviation) + (0.4 * random.Normal());
            if (block.Graph is not null)
            {
                // Rough effects are no draw of a smooth field, so its coordinates are to begin at zero.
                Draw[_layout.Levels + term] = double.NaN;
            }

            if (block.Mixing > 0)
            {
                Draw[block.Mixing] = random.Normal();
            }
        }
    }

    public double[] Draw { get; }

    /// <summary>A column in small units needs a large slope, which its prior allows.</summary>
    private static double PenaltyOf(Term term) =>
        term is SlopeTerm { Centres.Count: > 0 } slope ? Penalty / Math.Pow(slope.Scale, 2) : Penalty;

    /// <summary>Also sets each cell's corrected logit, and its information.</summary>
    private void ChooseTest(KeyedRandom random)
    {
        (Proportion se, Proportion sp) = (_coordinates.Sensitivity, _coordinates.Specificity);
        double Scattered(double a, double b) =>
            Math.Log(a / b) + (random.Normal() * Math.Min(Math.Sqrt((1 / a) + (1 / b)), 1) / 2);

        // False positives can be no commoner than the positives of any cell, to within four standard errors.
        double most = _coordinates.Cells.Min(cell => Math.Pow(Math.Sqrt(cell.Positive + 1) + 2, 2) / cell.Tested);
        double mostShare = sp.IsExact ? 1 : Math.Clamp((most - (1 - sp.High)) / (sp.High - sp.Low), 1e-6, 1);
        Draw[_layout.Sensitivity] = Scattered(se.A, se.B);
        Draw[_layout.FalsePositive] = Math.Min(Scattered(sp.B, sp.A), Logit(mostShare) - 1);

        double sensitivity = se.AtLogit(Draw[_layout.Sensitivity]);
        double specificity = sp.AtLogit(-Draw[_layout.FalsePositive]);
        double whole =
            (_coordinates.Cells.Sum(cell => cell.Positive) + 0.5) / (_coordinates.Cells.Sum(cell => cell.Tested) + 1);
        foreach ((int number, CodedCell cell) in _coordinates.Cells.Index())
        {
            // A small cell is drawn towards the whole sample, by two positives' worth of persons.
            double apparent = (cell.Positive + 2) / (cell.Tested + (2 / whole));
            (_residuals[number], _weights[number]) = _coordinates.Likelihood.Invert(
                cell,
                apparent,
                sensitivity,
                specificity
            );
        }
    }

    /// <summary>Moves all of one term's effects to their best values, with the others held.</summary>
    private void FitEffects(Func<CodedCell, Entry> entryOf, double penalty)
    {
        double[] scores = new double[Draw.Length];
        double[] information = new double[Draw.Length];
        Entry[] entries = Array.ConvertAll(_coordinates.Cells, cell => entryOf(cell));
        foreach ((int cell, (int effect, double value)) in entries.Index())
        {
            scores[effect] += _weights[cell] * value * _residuals[cell];
            information[effect] += _weights[cell] * value * value;
        }

        double[] steps =
        [
            .. Draw.Select(
                (now, effect) =>
                    information[effect] > 0 ? (scores[effect] - (penalty * now)) / (information[effect] + penalty) : 0
            ),
        ];
        for (int effect = 0; effect < steps.Length; effect++)
        {
            Draw[effect] += steps[effect];
        }

        foreach ((int cell, (int effect, double value)) in entries.Index())
        {
            _residuals[cell] -= value * steps[effect];
        }
    }
}
