using System.Text.RegularExpressions;
using GpuPrev.Kernels.Regression;

namespace GpuPrev.Regression;

/// <summary>
/// <c>(1|NAME)</c> or <c>(1|A:B)</c>: a normal effect for each label, or combination. One that only the census has is
/// predicted.
/// </summary>
internal sealed partial class GroupsTerm : RandomTerm
{
    /// <summary>Fewer groups, such as ages, are more likely all that there are than a sample of many.</summary>
    public const int FewestClusters = 10;

    /// <summary>Whether the user has said that its groups are a sample.</summary>
    private readonly bool _isOfClusters;

    private GroupsTerm(TermData data)
        : base(data)
    {
        string[] sampled = SampledLabels();
        _isOfClusters = data.Written.IsOf(Model.Options.Clusters);
        IsAveraged = _isOfClusters || Columns.Any(Model.Population.Lacking.Contains);
        Labels = IsAveraged ? sampled : [.. sampled.Union(PopulationLabels())];
        Sampled = sampled.Length;
    }

    public static TermSyntax Syntax { get; } = new(Pattern(), data => new GroupsTerm(data));

    public override TermKind Kind => TermKind.Groups;

    public override string[] Labels { get; }

    public override int Sampled { get; }

    public override bool IsAveraged { get; }

    public override double PriorScale => Model.Options.EffectScale;

    public override string Description => $"{Labels.Length} groups of {Name}{(IsAveraged ? ", averaged over" : "")}";

    public override NoticeList Notices
    {
        get
        {
            bool areFew = Sampled < FewestClusters;
            string advice = areFew
                ? $"; but there are only {Sampled}, so if they are all that the population has, add them to the census"
                : "";
            return IsAveraged && !_isOfClusters
                ?
                [
                    Notice.DoubtIf(
                        areFew,
                        NoticeCode.AveragedOver,
                        $"the census has no {Name}, so this is the mean over all such groups, of which the sample's are taken for a random few{advice}",
                        ("column", Name)
                    ),
                ]
                : [];
        }
    }

    [GeneratedRegex($@"^\(\s*1\s*\|\s*{Formula.Name}(?::\s*{Formula.Name})*\)$")]
    private static partial Regex Pattern();
}
