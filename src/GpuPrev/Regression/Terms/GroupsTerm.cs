using System.Text.RegularExpressions;
using GpuPrev.Kernels.Regression;

namespace GpuPrev.Regression;

/// <summary><c>(1|NAME)</c>: a normal effect for each label. A label that only the census has is predicted.</summary>
internal sealed partial class GroupsTerm(TermData data) : RandomTerm(data)
{
    public static TermSyntax Syntax { get; } = new(Pattern(), data => new GroupsTerm(data));

    public override TermKind Kind => TermKind.Groups;

    public override string[] Labels { get; } = [.. data.Sampled, .. data.Unsampled];

    public override int Sampled { get; } = data.Sampled.Length;

    public override double PriorScale { get; } = data.Options.EffectScale;

    public override bool HasFreeMean => true;

    public override string Description => $"{Labels.Length} groups of {Column}";

    [GeneratedRegex($@"^\(\s*1\s*\|\s*{Formula.Name}\s*\)$")]
    private static partial Regex Pattern();
}
