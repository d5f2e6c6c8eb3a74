using System.Text.RegularExpressions;

namespace GpuPrev.Regression;

/// <summary>
/// <c>NAME</c> or <c>A:B</c>: a slope for each label or pair of labels, times any columns of numbers. Every label has one,
/// and numbers are measured from their middle, so that no prior depends on a label's name or a number's zero.
/// [Contrasts] reports them as R would.
/// </summary>
internal sealed partial class SlopeTerm : Term
{
    private const int MostSlopes = 400;

    private SlopeTerm(TermData data)
        : base(data)
    {
        Covariates = Array.ConvertAll(Columns, column => new Covariate(Model, column));
        Covariate[] ofLabels = Array.FindAll(Covariates, covariate => !covariate.IsNumeric);
        LabelColumns = Array.ConvertAll(ofLabels, covariate => covariate.Column);
        Labels = [.. Combinations(covariate => covariate.Sampled).Select(labels => string.Join(Joiner, labels))];
        Require.That(
            Labels.Length <= MostSlopes,
            $"the model's term '{Name}' has {Labels.Length} slopes; for so many, write (1|{Name})"
        );

        // Without the term that a shift of its zero would change, a number must stay as it is.
        Centres = Covariates
            .Where(covariate => covariate.IsNumeric)
            .ToDictionary(
                covariate => covariate.Column,
                covariate => Model.HasSlopes(Columns.Except([covariate.Column])) ? covariate.Middle : 0
            );
        Middle = Covariates
            .Where(covariate => covariate.IsNumeric)
            .Aggregate(1.0 / Labels.Length, (product, covariate) =>
                product * (covariate.Middle - Centres[covariate.Column])
            );
        Scale = Model.Options.StatedSlopeScale is { } stated
            ? stated / (Centres.Count == 0 ? Math.Sqrt(2) : 1)
            : Covariates.Aggregate(Model.Options.SlopeScale, (scale, covariate) => scale / covariate.Unit);
        if (LabelColumns.Length > 0 && PopulationLabels().Except(SampledLabels()).FirstOrDefault() is { } unknown)
        {
            throw new ArgumentException(
                $"the census has '{unknown.Replace(Joiner, ':')}' in column '{string.Join(':', LabelColumns)}', and the sample does not, so it has no slope; with (1|{string.Join(':', LabelColumns)}) it would be predicted"
            );
        }
    }

    public static TermSyntax Syntax { get; } = new(Pattern(), data => new SlopeTerm(data));

    public Covariate[] Covariates { get; }

    public override string[] Labels { get; }

    public override string[] LabelColumns { get; }

    /// <summary>For each column of numbers, what is taken off it.</summary>
    public Dictionary<string, double> Centres { get; }

    /// <summary>The sd of each slope's normal prior.</summary>
    public double Scale { get; }

    /// <summary>What each slope is multiplied by, at the point that the intercept's prior is for.</summary>
    public double Middle { get; }

    public override string Description =>
        Covariates switch
        {
            [{ IsNumeric: true }] => $"one slope for {Name}, as a number",
            [var only] => $"{Name} against '{only.Reported[0]}'",
            _ =>
                $"the interaction of {string.Join(" and ", Covariates.Select(each => each.Column + (each.IsNumeric ? " (a number)" : "")))}",
        };

    /// <summary>
    /// Every combination of the labels of its columns of labels. With no such column there is one, which is empty.
    /// </summary>
    public IEnumerable<string[]> Combinations(Func<Covariate, string[]> labelsOf) =>
        Covariates
            .Where(covariate => !covariate.IsNumeric)
            .Aggregate(
                (IEnumerable<string[]>)
                    [
                        [],
                    ],
                (combinations, covariate) =>
                    combinations.SelectMany(_ => labelsOf(covariate), (labels, label) => (string[])[.. labels, label])
            );

    public int EffectOf(string[] labels) => First + Array.IndexOf(Labels, string.Join(Joiner, labels));

    public override Entry EntryOf(Func<string, string> valueIn)
    {
        double value = 1;
        foreach ((string column, double centre) in Centres)
        {
            value *= Covariate.ValueOf(valueIn(column)) - centre;
        }

        return base.EntryOf(valueIn) with
        {
            Value = value,
        };
    }

    [GeneratedRegex($@"^{Formula.Name}(?::\s*{Formula.Name})?$")]
    private static partial Regex Pattern();
}
