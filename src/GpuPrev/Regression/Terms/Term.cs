using System.Globalization;
using System.Text.RegularExpressions;
using GpuPrev.Kernels.Regression;

namespace GpuPrev.Regression;

/// <summary>What a term is made from.</summary>
/// <param name="Written">The term as it was written.</param>
/// <param name="First">The number of its first effect. Effect 0 is the intercept.</param>
/// <param name="Model">What all the terms share.</param>
internal sealed record TermData(FormulaTerm Written, int First, ModelData Model);

/// <summary>How one kind of term is written in a formula, and made.</summary>
/// <param name="Pattern">Its group <c>name</c> captures the columns.</param>
/// <param name="Create">Makes the term, or throws an <see cref="ArgumentException"/> if the labels do not suit it.</param>
/// <param name="Separator">What joins the columns in its name.</param>
internal sealed record TermSyntax(Regex Pattern, Func<TermData, Term> Create, char Separator = ':');

/// <summary>One term of a model. The rest of the regression knows a term only by these members.</summary>
internal abstract class Term(TermData data)
{
    /// <summary>It joins the labels of several columns.</summary>
    protected const char Joiner = '\0';

    public string Name { get; } = data.Written.Name;

    public string[] Columns => data.Written.Columns;

    /// <summary>The number of its first effect.</summary>
    public int First => data.First;

    /// <summary>One for each effect. Those that the sampler lacks come last.</summary>
    public abstract string[] Labels { get; }

    /// <summary>How many effects come before those.</summary>
    public virtual int Sampled => Labels.Length;

    /// <summary>How many coordinates the sampler has for it.</summary>
    public virtual int Coefficients => Sampled;

    /// <summary>The place of each sampled effect among those.</summary>
    public virtual IEnumerable<int> OutputPlaces => Enumerable.Range(0, Sampled);

    /// <summary>How it was understood, for the user.</summary>
    public abstract string Description { get; }

    /// <summary>About its labels.</summary>
    public virtual NoticeList Notices => [];

    /// <summary>The columns whose labels choose an effect.</summary>
    public virtual string[] LabelColumns => Columns;

    protected ModelData Model => data.Model;

    private Dictionary<string, int> Places =>
        field ??= Labels.Index().ToDictionary(each => each.Item, each => each.Index);

    public static double? NumberIn(string label) =>
        double.TryParse(label, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number)
            ? number
            : null;

    /// <summary>What a cell's values add to its logit.</summary>
    public virtual Entry EntryOf(Func<string, string> valueIn) => new(First + Places[LabelOf(valueIn)], 1);

    protected string LabelOf(Func<string, string> valueIn) =>
        LabelColumns is [var only] ? valueIn(only) : string.Join(Joiner, LabelColumns.Select(valueIn));

    /// <summary>Its labels in the sample, in their order there.</summary>
    protected string[] SampledLabels() => [.. Model.Sample.Select(cell => LabelOf(cell.ValueIn)).Distinct()];

    protected IEnumerable<string> PopulationLabels() =>
        Model.Population.Parts.Select(part => LabelOf(part.ValueIn)).Distinct();
}

/// <summary>A term whose effects have an unknown standard deviation.</summary>
internal abstract class RandomTerm(TermData data) : Term(data)
{
    /// <summary>Which of the kernels' code it runs.</summary>
    public abstract TermKind Kind { get; }

    /// <summary>The scale of the half-normal prior of its standard deviation.</summary>
    public abstract double PriorScale { get; }

    /// <summary>Whether it has an independent part beside a smooth one.</summary>
    public virtual bool HasMixing => false;

    /// <summary>Whether the results are averaged over its distribution, since the census lacks its groups.</summary>
    public virtual bool IsAveraged => false;

    public IEnumerable<string> Names =>
        Labels.Select(label =>
            $"{Name}[{label.Replace(Joiner, Name.Contains('|', StringComparison.Ordinal) ? '|' : ':')}]"
        );
}

/// <summary>A term whose effects are the nodes of a graph, and are like their neighbours'.</summary>
internal abstract class FieldTerm(TermData data) : RandomTerm(data)
{
    public override TermKind Kind => TermKind.Field;

    public override int Coefficients => HasMixing ? 2 * Sampled : Sampled;

    public override IEnumerable<int> OutputPlaces => Packed.Places.Select(place => Coefficients - Sampled + place);

    public PackedGraph Packed => field ??= new(Prior, MainPart(), LevelVariance);

    /// <summary>The most variance that the smooth part's mean may have, at an sd of 1, where the data do not hold it.</summary>
    protected abstract double LevelVariance { get; }

    /// <summary>With the precisions that it has at an sd of 1.</summary>
    protected abstract Graph Prior { get; }

    /// <summary>The part that has more than half of the sample, if any.</summary>
    protected virtual int[]? MainPart()
    {
        Dictionary<int, long> tested = Model
            .Sample.AggregateBy(cell => EntryOf(cell.ValueIn).Effect - First, 0L, (sum, cell) => sum + cell.Tested)
            .ToDictionary();
        long all = tested.Values.Sum();
        return Array.Find(Prior.Parts, part => 2 * part.Sum(tested.GetValueOrDefault) > all);
    }
}
