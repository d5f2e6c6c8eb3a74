using GpuPrev.Kernels.Regression;
using MathNet.Numerics.LinearAlgebra;

namespace GpuPrev.Regression;

/// <summary>A term as the sampler has it.</summary>
/// <param name="Term">A random term, or null for the block of all the slopes.</param>
/// <param name="First">Its first coefficient's coordinate.</param>
/// <param name="RelativeDeviations">Each coefficient's prior sd, over the term's.</param>
internal sealed record Block(RandomTerm? Term, int First, double[] RelativeDeviations)
{
    public Matrix<double>? Basis => Term?.Basis;

    /// <summary>The output that holds its first effect.</summary>
    public int FirstOutput { get; init; } = First;

    public int Count => RelativeDeviations.Length;

    public int Effects => Basis?.RowCount ?? Count;

    public bool HasFreeMean => Term?.HasFreeMean == true;

    public IEnumerable<int> Coefficients => Enumerable.Range(First, Count);
}

/// <summary>
/// Orders a problem's effects for the sampler, whose metric is an arrowhead matrix. The largest term of groups comes
/// first, on its diagonal, and is coupled with the dense part. Any other that is too large for the dense part follows,
/// and the metric takes its groups to be independent of everything.
/// </summary>
internal sealed class Coordinates
{
    private const int MostDenseGroups = 400;

    /// <summary>Below a half, since Se is usually known less well than Sp.</summary>
    private const double LeastMirrored = 0.4;

    private readonly int[] _outputOfEffect;
    private readonly Dictionary<Term, int> _firstOutputs = [];

    public Coordinates(RegressionProblem problem)
    {
        IsMirrored = Estimation.Rates.Unclipped(problem.Whole) > LeastMirrored;
        (Sensitivity, Specificity) = IsMirrored
            ? (problem.Specificity, problem.Sensitivity)
            : (problem.Sensitivity, problem.Specificity);
        Blocks = BlocksOf(problem);
        Likelihood = problem.Likelihood;
        int coefficients = Blocks.Sum(block => block.Count);
        var layout = new RegressionLayout
        {
            Cells = problem.Cells.Length,
            Entries = problem.Terms.Length,
            CellLength = RegressionLayout.Values + problem.Terms.Length + problem.Likelihood.Fields,
            RandomTerms = Blocks.Length - 1,
            Intercept = coefficients,
        };
        layout.Outputs = layout.Dimensions;
        foreach (int number in Enumerable.Range(0, Blocks.Length).Where(number => Blocks[number].Basis is not null))
        {
            Blocks[number] = Blocks[number] with { FirstOutput = layout.Outputs };
            layout.Outputs += Blocks[number].Effects;
        }

        Layout = layout;
        Coupled = Blocks[0].HasFreeMean ? Blocks[0].Count : 0;
        Separate =
            Coupled
            + Blocks
                .Skip(1)
                .TakeWhile(block => block.HasFreeMean && block.Count > MostDenseGroups)
                .Sum(block => block.Count);
        _outputOfEffect = NumberOutputs(problem);
        Centres = new double[layout.Outputs];
        foreach (Term term in problem.Terms.Where(term => term.IsNumeric))
        {
            Centres[OutputOf(term.First)] = problem.MeanOf(term);
        }

        Middles = new double[coefficients];
        foreach ((Term term, SlopePrior prior) in problem.SlopePriors)
        {
            int first = _firstOutputs[term];
            Array.Fill(Middles, prior.Middle - Centres[first], first, term.Coefficients);
        }

        Entry Renumbered(Entry entry, Term term) =>
            BaselineOf(term) is { } baseline && entry.Value == 0
                ? new(baseline, 1)
                : new(OutputOf(entry.Effect), entry.Value - Centres[OutputOf(entry.Effect)]);
        CodedCell Recoded(CodedCell cell) =>
            new(
                IsMirrored ? cell.Tested - cell.Positive : cell.Positive,
                cell.Tested,
                [.. cell.Entries[1..].Zip(problem.Terms, Renumbered)]
            );
        Cells = Array.ConvertAll(problem.Cells, Recoded);
    }

    /// <summary>
    /// Whether the sampler fits the share that is healthy, with every effect's sign changed. Its coordinates are made for a rare
    /// state, and the priors are the same either way.
    /// </summary>
    public bool IsMirrored { get; }

    /// <summary>For the state that is fitted.</summary>
    public Proportion Sensitivity { get; }

    /// <inheritdoc cref="Sensitivity"/>
    public Proportion Specificity { get; }

    public RegressionLayout Layout { get; }

    public Block[] Blocks { get; }

    public ICellLikelihood Likelihood { get; }

    /// <summary>
    /// The cells with the numbers of outputs, without the intercept, and with each column of numbers centred.
    /// </summary>
    public CodedCell[] Cells { get; }

    /// <summary>By output, the mean that was taken off its column.</summary>
    public double[] Centres { get; }

    /// <summary>By coefficient, a slope's multiple in the sum that the intercept's prior is for.</summary>
    public double[] Middles { get; }

    /// <summary>How many coordinates on the diagonal are coupled with the dense ones.</summary>
    public int Coupled { get; }

    /// <summary>How many come before the dense ones.</summary>
    public int Separate { get; }

    /// <summary>-1 for a group that has no sample.</summary>
    public int OutputOf(int effect) => _outputOfEffect[effect];

    /// <summary>For slopes of labels, the output of the label that the others are reported against.</summary>
    public int? BaselineOf(Term term) =>
        term is SlopeTerm { Baseline: not null } slopes ? _firstOutputs[term] + slopes.BaselinePlace : null;

    /// <summary>Sets the effects of the terms that have a basis, from their coefficients.</summary>
    public void ExpandBases(double[] outputs)
    {
        foreach (Block block in Blocks)
        {
            Vector<double>? effects = block.Basis?.Multiply(
                Vector<double>.Build.Dense(block.Count, place => outputs[block.First + place])
            );
            effects?.ToArray().CopyTo(outputs, block.FirstOutput);
        }
    }

    private static Block[] BlocksOf(RegressionProblem problem)
    {
        List<Block> blocks = [];
        int first = 0;
        foreach (RandomTerm term in problem.RandomTerms.OrderByDescending(each => each.HasFreeMean ? each.Sampled : 0))
        {
            blocks.Add(new(term, first, term.RelativeDeviations));
            first += term.Coefficients;
        }

        IEnumerable<double> ofSlopes = problem.SlopePriors.SelectMany(each =>
            Enumerable.Repeat(each.Value.Scale, each.Key.Coefficients)
        );
        return [.. blocks, new(null, first, [.. ofSlopes])];
    }

    private int[] NumberOutputs(RegressionProblem problem)
    {
        int[] outputs = [Layout.Intercept, .. Enumerable.Repeat(-1, problem.Effects - 1)];
        int nextSlope = Blocks[^1].First;
        foreach (Term term in problem.Terms)
        {
            int first = Array.Find(Blocks, block => block.Term == term)?.FirstOutput ?? nextSlope;
            nextSlope += term is SlopeTerm ? term.Coefficients : 0;
            _firstOutputs[term] = first;
            term.OutputPlaces.Select(place => first + place).ToArray().CopyTo(outputs, term.First);
        }

        return outputs;
    }
}
