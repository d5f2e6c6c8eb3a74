namespace GpuPrev.Regression;

/// <summary>A problem's draws under their names, and with the slopes as they are reported.</summary>
internal sealed class StatedDraws
{
    private readonly List<(string Name, DrawSeries Draws, Role Role)> _quantities = [];

    public StatedDraws(RegressionProblem problem, Draws draws)
    {
        var contrasts = new Contrasts(problem, effect => draws[effect]);
        void Add(IEnumerable<(string Name, DrawSeries Draws)> named, Role role) =>
            _quantities.AddRange(named.Select(each => (each.Name, each.Draws, role)));
        IEnumerable<(string, DrawSeries)> From(int first, IEnumerable<string> names) =>
            names.Select((name, place) => (name, draws[first + place]));

        Add(contrasts.Of(null), Role.Other);
        foreach (Term term in problem.Terms)
        {
            Add(
                term is RandomTerm random ? From(term.First, random.Names) : contrasts.Of((SlopeTerm)term),
                term is RandomTerm ? Role.Effect : Role.Slope
            );
        }

        IEnumerable<string> deviations = problem.RandomTerms.Select(term => $"sd[{term.Name}]");
        IEnumerable<string> mixings = problem.MixedTerms.Select(term => $"mixing[{term.Name}]");
        Add(From(problem.Effects, [.. deviations, .. mixings, "se", "sp"]), Role.Other);
        All = new(
            [.. _quantities.Select(each => each.Name)],
            draws.Chains,
            [.. _quantities.Select(each => each.Draws)]
        );
    }

    private enum Role
    {
        Slope,
        Effect,
        Other,
    }

    public Draws All { get; }

    /// <summary>The numbers of the groups', the areas' and the times' effects.</summary>
    public int[] Effects => Where(role => role == Role.Effect);

    /// <summary>Those of all the rest.</summary>
    public int[] Parameters => Where(role => role != Role.Effect);

    public IEnumerable<string> SlopeNames => Where(role => role == Role.Slope).Select(number => All.Names[number]);

    /// <exception cref="ArgumentException">Two quantities would have one name.</exception>
    public static void CheckNames(RegressionProblem problem)
    {
        var empty = new Draws(new string[problem.Quantities], chains: 1, steps: 0);
        if (
            new StatedDraws(problem, empty)
                .All.Names.CountBy(name => name)
                .FirstOrDefault(each => each.Value > 1)
                .Key is
            { } twice
        )
        {
            throw new ArgumentException(
                $"the model would have two quantities named '{twice}'; give a column one term, or another name"
            );
        }
    }

    private int[] Where(Func<Role, bool> fits) =>
        [.. Enumerable.Range(0, _quantities.Count).Where(number => fits(_quantities[number].Role))];
}
