using GpuPrev.Kernels.Regression;
using MathNet.Numerics.LinearAlgebra;

namespace GpuPrev.Regression;

/// <summary>A term as the sampler has it.</summary>
/// <param name="Predictor">A random predictor, or null for the block of all the slopes.</param>
/// <param name="First">Its first coefficient's coordinate.</param>
/// <param name="Spreads">Each coefficient's prior sd, over the term's.</param>
internal sealed record Block(Predictor? Predictor, int First, double[] Spreads)
{
    /// <summary>For a walk, what each coefficient adds at each time.</summary>
    public Matrix<double>? Basis { get; init; }

    /// <summary>The output that holds its first effect.</summary>
    public int FirstOutput { get; init; } = First;

    public int Count => Spreads.Length;

    public bool HasGroups => Predictor?.Term.Kind == TermKind.Groups;

    public IEnumerable<int> Coefficients => Enumerable.Range(First, Count);
}

/// <summary>
/// Orders a problem's effects for the sampler. The largest term of groups comes first, as the shaft of the metric's
/// arrow. Any other that is too large for its dense head follows, and the metric takes its groups for independent of
/// everything.
/// </summary>
internal sealed class Coordinates
{
    private const int MostDenseGroups = 400;

    /// <summary>Below a half, since Se is usually known less well than Sp.</summary>
    private const double LeastMirrored = 0.4;

    private readonly int[] _outputOfEffect;
    private readonly Dictionary<Predictor, int> _firstOutputs = [];

    public Coordinates(RegressionProblem problem)
    {
        IsMirrored = Estimation.Rates.Unclipped(problem.Whole) > LeastMirrored;
        (Sensitivity, Specificity) = IsMirrored
            ? (problem.Specificity, problem.Sensitivity)
            : (problem.Sensitivity, problem.Specificity);
        Blocks = BlocksOf(problem);
        int coefficients = Blocks.Sum(block => block.Count);
        var layout = new RegressionLayout
        {
            Cells = problem.Cells.Length,
            Entries = problem.Predictors.Length,
            RandomTerms = Blocks.Length - 1,
            Intercept = coefficients,
        };
        layout.Outputs = layout.Dimensions;
        foreach (int walk in Enumerable.Range(0, Blocks.Length).Where(number => Blocks[number].Basis is not null))
        {
            Blocks[walk] = Blocks[walk] with { FirstOutput = layout.Outputs };
            layout.Outputs += Blocks[walk].Count + 1;
        }

        Layout = layout;
        Shaft = Blocks[0].HasGroups ? Blocks[0].Count : 0;
        Separate =
            Shaft
            + Blocks
                .Skip(1)
                .TakeWhile(block => block.HasGroups && block.Count > MostDenseGroups)
                .Sum(block => block.Count);
        _outputOfEffect = NumberOutputs(problem);
        Centres = new double[layout.Outputs];
        foreach (Predictor predictor in problem.Predictors.Where(predictor => predictor.IsNumeric))
        {
            Centres[OutputOf(predictor.First)] = problem.MeanOf(predictor);
        }

        Middles = new double[coefficients];
        foreach ((Predictor predictor, SlopePrior prior) in problem.SlopePriors)
        {
            int first = _firstOutputs[predictor];
            Array.Fill(Middles, prior.Middle - Centres[first], first, predictor.Coefficients);
        }

        Entry Renumbered(Entry entry, Predictor predictor) =>
            BaselineOf(predictor) is { } baseline && entry.Value == 0
                ? new(baseline, 1)
                : new(OutputOf(entry.Effect), entry.Value - Centres[OutputOf(entry.Effect)]);
        CodedCell Recoded(CodedCell cell) =>
            new(
                IsMirrored ? cell.Tested - cell.Positive : cell.Positive,
                cell.Tested,
                [.. cell.Entries[1..].Zip(problem.Predictors, Renumbered)]
            );
        Cells = Array.ConvertAll(problem.Cells, Recoded);
    }

    /// <summary>
    /// Whether the sampler fits the share that is well, with every effect's sign changed. Its chart is made for a rare
    /// state, and the priors are the same either way.
    /// </summary>
    public bool IsMirrored { get; }

    /// <summary>For the state that is fitted.</summary>
    public Proportion Sensitivity { get; }

    /// <inheritdoc cref="Sensitivity"/>
    public Proportion Specificity { get; }

    public RegressionLayout Layout { get; }

    public Block[] Blocks { get; }

    /// <summary>
    /// The cells with the numbers of outputs, without the intercept, and with each column of numbers centred.
    /// </summary>
    public CodedCell[] Cells { get; }

    /// <summary>By output, the mean that was taken off its column.</summary>
    public double[] Centres { get; }

    /// <summary>By coefficient, a slope's multiple in the sum that the intercept's prior is for.</summary>
    public double[] Middles { get; }

    /// <summary>How many coordinates the shaft has.</summary>
    public int Shaft { get; }

    /// <summary>How many come before the dense ones.</summary>
    public int Separate { get; }

    /// <summary>-1 for a group that has no sample.</summary>
    public int OutputOf(int effect) => _outputOfEffect[effect];

    /// <summary>For slopes of labels, the output of the label that the others are reported against.</summary>
    public int? BaselineOf(Predictor predictor) =>
        predictor.Baseline is null ? null : _firstOutputs[predictor] + predictor.BaselinePlace;

    /// <summary>Sets the walks' values at each time from their coefficients.</summary>
    public void ExpandWalks(double[] outputs)
    {
        foreach (Block walk in Blocks)
        {
            walk.Basis?.Multiply(Vector<double>.Build.Dense(walk.Count, wave => outputs[walk.First + wave]))
                .ToArray()
                .CopyTo(outputs, walk.FirstOutput);
        }
    }

    private static Block[] BlocksOf(RegressionProblem problem)
    {
        List<Block> blocks = [];
        int first = 0;
        foreach (
            Predictor predictor in problem.RandomPredictors.OrderByDescending(each =>
                each.Timeline is null ? each.Sampled : 0
            )
        )
        {
            (Matrix<double>? basis, double[] spreads) = predictor.Timeline?.Waves()
                ?? (null!, [.. Enumerable.Repeat(1.0, predictor.Sampled)]);
            blocks.Add(new(predictor, first, spreads) { Basis = basis });
            first += spreads.Length;
        }

        IEnumerable<double> ofSlopes = problem
            .Predictors.Except(problem.RandomPredictors)
            .SelectMany(predictor => Enumerable.Repeat(problem.SlopePriors[predictor].Scale, predictor.Coefficients));
        return [.. blocks, new(null, first, [.. ofSlopes])];
    }

    private int[] NumberOutputs(RegressionProblem problem)
    {
        int[] outputs = [Layout.Intercept, .. Enumerable.Repeat(-1, problem.Effects - 1)];
        int nextSlope = Blocks[^1].First;
        foreach (Predictor predictor in problem.Predictors)
        {
            int first = Array.Find(Blocks, block => block.Predictor == predictor)?.FirstOutput ?? nextSlope;
            nextSlope += predictor.Term.Kind == TermKind.Slope ? predictor.Coefficients : 0;
            _firstOutputs[predictor] = first;
            predictor.CoefficientPlaces.Select(place => first + place).ToArray().CopyTo(outputs, predictor.First);
        }

        return outputs;
    }
}
