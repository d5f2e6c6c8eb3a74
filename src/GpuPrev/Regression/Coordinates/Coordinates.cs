using GpuPrev.Kernels.Regression;

namespace GpuPrev.Regression;

/// <summary>A term as the sampler has it.</summary>
/// <param name="Term">A random term, or null for the block of all the slopes.</param>
/// <param name="First">Its first coordinate.</param>
/// <param name="RelativeDeviations">Each coefficient's prior sd, over the term's.</param>
internal sealed record Block(RandomTerm? Term, int First, double[] RelativeDeviations)
{
    public TermKind Kind => Term?.Kind ?? TermKind.Plain;

    public PackedGraph? Graph => (Term as FieldTerm)?.Packed;

    public int Count => RelativeDeviations.Length;

    /// <summary>The coordinate of its mixing, or 0 if it has none.</summary>
    public int Mixing { get; init; }

    /// <summary>Whether its mean is an auxiliary variable, which the data cannot tell from the intercept.</summary>
    public bool HasFreeMean => Kind == TermKind.Groups || Graph?.MainNodes > 0;

    public IEnumerable<int> Coefficients => Enumerable.Range(First, Count);

    /// <summary>The outputs that are its effects: all, or for a spatial term the second half.</summary>
    public int[] Effects { get; } =
    [.. Enumerable.Range(First, RelativeDeviations.Length).TakeLast(Term?.Sampled ?? RelativeDeviations.Length)];
}

/// <summary>
/// Orders a problem's effects for the sampler, whose metric is an arrowhead matrix. The largest random term comes first, on its
/// diagonal, and is coupled with the dense part. Any other that is too large for the dense part follows, and the metric takes
/// it to be independent of everything.
/// </summary>
internal sealed class Coordinates
{
    private const int MostDenseCoefficients = 400;

    /// <summary>Below a half, since Se is usually known less well than Sp.</summary>
    private const double LeastMirrored = 0.4;

    private readonly int[] _outputOfEffect;

    public Coordinates(RegressionProblem problem)
    {
        IsMirrored = !problem.IsPooled && Estimation.Rates.Unclipped(problem.Whole) > LeastMirrored;
        (Sensitivity, Specificity) = IsMirrored
            ? (problem.Specificity, problem.Sensitivity)
            : (problem.Sensitivity, problem.Specificity);
        Likelihood = problem.Likelihood;
        Blocks = BlocksOf(problem);
        Coupled = Blocks[0].Term is null ? 0 : Blocks[0].Count;
        Separate =
            Coupled
            + Blocks[1..]
                .TakeWhile(block => block.Term is not null && block.Count > MostDenseCoefficients)
                .Sum(block => block.Count);

        int coefficients = Blocks.Sum(block => block.Count);
        _outputOfEffect = NumberOutputs(problem, intercept: coefficients);
        Middles =
        [
            .. new double[Blocks[^1].First],
            .. problem.SlopeTerms.SelectMany(term => Enumerable.Repeat(term.Middle, term.Coefficients)),
        ];
        Grid = new(Array.ConvertAll(problem.Cells, Recoded));
        Layout = new()
        {
            Cells = Cells.Length,
            CellLength = Likelihood.Fields,
            PatternCount = Grid.Patterns.Length,
            PatternEntries = Grid.Patterns[0].Length,
            UnitCount = Grid.Units.Length,
            UnitEntries = Grid.Units[0].Length,
            RandomTerms = Blocks.Length - 1,
            MixedTerms = problem.MixedTerms.Length,
            Intercept = coefficients,
        };
        foreach ((int place, RandomTerm term) in problem.MixedTerms.Index())
        {
            Blocks[NumberOf(term)] = Blocks[NumberOf(term)] with { Mixing = Layout.Mixings + place };
        }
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

    public CellGrid Grid { get; }

    /// <summary>The cells with the numbers of outputs, and without the intercept.</summary>
    public CodedCell[] Cells => Grid.Cells;

    /// <summary>By coefficient, a slope's multiple in the sum that the intercept's prior is for.</summary>
    public double[] Middles { get; }

    /// <summary>How many coordinates on the diagonal are coupled with the dense ones.</summary>
    public int Coupled { get; }

    /// <summary>How many come before the dense ones.</summary>
    public int Separate { get; }

    /// <summary>-1 for a group that has no sample.</summary>
    public int OutputOf(int effect) => _outputOfEffect[effect];

    /// <summary>That of a term's block.</summary>
    public int NumberOf(RandomTerm term) => Array.FindIndex(Blocks, block => block.Term == term);

    private static Block[] BlocksOf(RegressionProblem problem)
    {
        List<Block> blocks = [];
        int first = 0;
        foreach (RandomTerm term in problem.RandomTerms.OrderByDescending(each => each.Coefficients))
        {
            blocks.Add(new(term, first, [.. Enumerable.Repeat(1.0, term.Coefficients)]));
            first += term.Coefficients;
        }

        return
        [
            .. blocks,
            new(
                null,
                first,
                [.. problem.SlopeTerms.SelectMany(term => Enumerable.Repeat(term.Scale, term.Coefficients))]
            ),
        ];
    }

    private CodedCell Recoded(CodedCell cell) =>
        cell with
        {
            Positive = IsMirrored ? cell.Tested - cell.Positive : cell.Positive,
            Entries = Array.ConvertAll(cell.Entries[1..], entry => entry with { Effect = OutputOf(entry.Effect) }),
        };

    private int[] NumberOutputs(RegressionProblem problem, int intercept)
    {
        int[] outputs = [intercept, .. Enumerable.Repeat(-1, problem.Effects - 1)];
        int nextSlope = Blocks[^1].First;
        foreach (Term term in problem.Terms)
        {
            int first = term is RandomTerm random ? Blocks[NumberOf(random)].First : nextSlope;
            nextSlope += term is SlopeTerm ? term.Coefficients : 0;
            term.OutputPlaces.Select(place => first + place).ToArray().CopyTo(outputs, term.First);
        }

        return outputs;
    }
}
