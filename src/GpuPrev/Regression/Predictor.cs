using System.Globalization;

namespace GpuPrev.Regression;

/// <summary>
/// One term of a model, with its effects numbered from <see cref="First"/>. Effect 0 is the intercept.
/// </summary>
internal sealed class Predictor
{
    private const int MostLabelledSlopes = 200;

    /// <summary>Doses of 0, 1, 2 and "3+" are labels; ages with one "unknown" are not.</summary>
    private const int MostNumbersAmongLabels = 6;

    private readonly Dictionary<string, int> _places;
    private readonly string[] _sampled;

    /// <param name="term">The term.</param>
    /// <param name="first">The number of its first effect.</param>
    /// <param name="sampled">The column's labels in the sample.</param>
    /// <param name="counted">Those in the census.</param>
    /// <exception cref="ArgumentException">They do not suit the term.</exception>
    public Predictor(FormulaTerm term, int first, string[] sampled, string[] counted)
    {
        Term = term;
        First = first;
        IsNumeric = term.Kind == TermKind.Slope && Array.TrueForAll(sampled, label => NumberIn(label) is not null);
        string[] unsampled = [.. counted.Except(sampled)];
        Timeline = term.Kind == TermKind.Walk ? new(term.Column, [.. sampled, .. unsampled]) : null;
        Require.That(
            sampled.Length > 1,
            $"the model's column '{term.Column}' has only the value '{sampled[0]}' in the sample, so it can explain nothing"
        );
        if (term.Kind == TermKind.Slope)
        {
            CheckSlope(sampled, unsampled);
        }

        string[] sorted =
        [
            .. sampled.Order(StringComparer.OrdinalIgnoreCase).ThenBy(label => label, StringComparer.Ordinal),
        ];
        Baseline = term.Kind == TermKind.Slope && !IsNumeric ? sorted[0] : null;
        BaselinePlace = Array.IndexOf(sampled, Baseline);
        _sampled = sampled;
        Labels = term.Kind switch
        {
            TermKind.Walk => Timeline!.Labels,
            TermKind.Groups => [.. sampled, .. unsampled],
            _ => IsNumeric ? [""] : sorted[1..],
        };
        Sampled = term.Kind == TermKind.Groups ? sampled.Length : Labels.Length;
        _places = Labels.Index().ToDictionary(each => each.Item, each => each.Index);
    }

    public FormulaTerm Term { get; }

    public int First { get; }

    public bool IsNumeric { get; }

    /// <summary>For slopes of labels, the label that they are measured against.</summary>
    public string? Baseline { get; }

    /// <summary>Its place among the labels, in the order in which the sample has them.</summary>
    public int BaselinePlace { get; }

    /// <summary>
    /// The place of each effect that has a sample among the sampler's coefficients. Every label of a slope has one, in
    /// the sample's order, so that the chains are the same whatever the labels are called.
    /// </summary>
    public IEnumerable<int> CoefficientPlaces =>
        Baseline is null ? Enumerable.Range(0, Sampled) : Labels.Select(label => Array.IndexOf(_sampled, label));

    public int Coefficients => Baseline is null ? Sampled : Sampled + 1;

    /// <summary>For a walk.</summary>
    public Timeline? Timeline { get; }

    /// <summary>One for each effect. A term's groups that only the census has come last.</summary>
    public string[] Labels { get; }

    /// <summary>How many effects come before those.</summary>
    public int Sampled { get; }

    public IEnumerable<string> Names => Labels.Select(label => IsNumeric ? Term.Column : $"{Term.Column}[{label}]");

    public static double? NumberIn(string label) =>
        double.TryParse(label, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number)
            ? number
            : null;

    /// <summary>The first label of a slope's column has no effect, and so counts for nothing.</summary>
    public Entry EntryOf(string label) =>
        this switch
        {
            { IsNumeric: true } => new(First, NumberIn(label).GetValueOrDefault()),
            { Timeline: { } times } => new(First + times.PlaceOf(label), 1),
            _ => _places.TryGetValue(label, out int place) ? new(First + place, 1) : new(First, 0),
        };

    private void CheckSlope(string[] sampled, string[] unsampled)
    {
        string column = Term.Column;
        string[] words = Array.FindAll(sampled, label => NumberIn(label) is null);
        Require.That(
            IsNumeric || sampled.Length - words.Length <= Math.Max(MostNumbersAmongLabels, words.Length),
            $"the model's column '{column}' holds numbers, and also '{words.FirstOrDefault()}'; mend that, "
                + "or declare it a code for no data"
        );
        Require.That(
            IsNumeric || sampled.Length <= MostLabelledSlopes,
            $"the model's column '{column}' has {sampled.Length} labels, such as '{words.FirstOrDefault()}'; "
                + $"for so many, write (1|{column})"
        );
        if (Array.Find(unsampled, label => !IsNumeric || NumberIn(label) is null) is { } unknown)
        {
            throw new ArgumentException(
                IsNumeric
                    ? $"the census has '{unknown}' in column '{column}', where the sample has numbers"
                    : $"the census has '{unknown}' in column '{column}', and the sample does not, "
                        + $"so it has no slope; with (1|{column}) it would be predicted"
            );
        }
    }
}
