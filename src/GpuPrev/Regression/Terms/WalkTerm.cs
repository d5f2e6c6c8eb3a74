using System.Text.RegularExpressions;

namespace GpuPrev.Regression;

/// <summary>
/// <c>walk(TIME)</c>: a random walk, centred on zero. <c>walk(TIME|NAME)</c> is one for each label, with one sd. The effects
/// are one walk after another.
/// </summary>
internal sealed partial class WalkTerm : FieldTerm
{
    private WalkTerm(TermData data)
        : base(data)
    {
        Timeline = Model.Timelines[Columns[0]];
        Groups = IsGrouped ? [.. Model.Sampled(Columns[1]).Union(Model.Population.Labels(Columns[1]))] : [""];
        Require.That(
            (long)Groups.Length * Timeline.Labels.Length <= RegressionProblem.MostEffects,
            $"walk({Name}) has more than {RegressionProblem.MostEffects} effects"
        );
        Labels = IsGrouped
            ? [.. Groups.SelectMany(_ => Timeline.Labels, (group, time) => $"{time}{Joiner}{group}")]
            : Timeline.Labels;
    }

    public static TermSyntax Syntax { get; } = new(Pattern(), data => new WalkTerm(data), Separator: '|');

    public Timeline Timeline { get; }

    /// <summary>The label of each walk.</summary>
    public string[] Groups { get; }

    public bool IsGrouped => Columns.Length > 1;

    public override string[] Labels { get; }

    public override double PriorScale => Model.Options.WalkScale;

    public override NoticeList Notices => NoticeList.Of(Timeline.Doubt);

    public override string Description =>
        $"a walk over {Timeline.Labels.Length} values of {Columns[0]}{(IsGrouped ? $" for each of {Groups.Length} of {Columns[1]}" : "")}";

    /// <summary>A step's variance goes with its length.</summary>
    protected override Graph Prior =>
        field ??= new(
            Labels.Length,
            from walk in Enumerable.Range(0, Groups.Length)
            from time in Enumerable.Range(1, Timeline.Steps.Length - 1)
            let node = (walk * Timeline.Steps.Length) + time
            select new Edge(node - 1, node, 1 / (Timeline.Steps[time] - Timeline.Steps[time - 1]))
        );

    /// <summary>Four times the variance of a time about that mean.</summary>
    protected override double LevelVariance => 4 * (Timeline.Steps[^1] - Timeline.Steps[0]) / 6;

    protected override int[]? MainPart() => IsGrouped ? null : Prior.Parts[0];

    [GeneratedRegex($@"^walk\s*\(\s*{Formula.Name}(?:\|\s*{Formula.Name})?\)$")]
    private static partial Regex Pattern();
}
