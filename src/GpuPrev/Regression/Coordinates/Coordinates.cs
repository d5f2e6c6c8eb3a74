using GpuPrev.Kernels.Regression;

namespace GpuPrev.Regression;

/// <summary>
/// Orders a problem's effects for the sampler, whose metric is an arrowhead matrix. The largest random term comes first, on its
/// diagonal, and is coupled with the dense part. Any other that is too large for the dense part follows, and the metric takes
/// it to be independent of everything, unless the two are nested.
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
        Block[] random = [.. Blocks[..^1].OrderBy(block => block.First)];
        Block[] separate = [.. random.TakeWhile(block => block.First == 0 || block.Count > MostDenseCoefficients)];
        Separate = separate.Sum(block => block.Count);

        int coefficients = Blocks.Sum(block => block.Count);
        _outputOfEffect = NumberOutputs(problem, intercept: coefficients);
        Middles =
        [
            .. new double[Blocks[^1].First],
            .. problem.SlopeTerms.SelectMany(term => Enumerable.Repeat(term.Middle, term.Coefficients)),
        ];
        Grid = new(Array.ConvertAll(problem.Cells, Recoded));
        Nesting = new(Blocks, Cells, Separate);
        Coupled = separate
            .TakeWhile((block, place) => separate[..place].All(block.IsNestedWith))
            .Sum(block => block.Count);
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
            Blocks[NumberOf(term)].Mixing = Layout.Mixings + place;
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

    /// <summary>The random terms, from that with the most effects down, and then the slopes. So each is before its parents.</summary>
    public Block[] Blocks { get; }

    public Nesting Nesting { get; }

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
            blocks.Add(
                new(term, first, [.. Enumerable.Repeat(1.0, term.Coefficients)])
                {
                    Place = Array.IndexOf(problem.Terms, term),
                }
            );
            first += term.Coefficients;
        }

        return
        [
            .. blocks.OrderByDescending(block => block.Effects.Length).ThenBy(block => block.Kind),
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
