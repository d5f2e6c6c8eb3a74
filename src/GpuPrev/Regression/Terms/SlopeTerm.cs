using System.Text.RegularExpressions;

namespace GpuPrev.Regression;

/// <summary><c>NAME</c>: one slope for a column of numbers, or else one for each label, against a baseline.</summary>
internal sealed partial class SlopeTerm : Term
{
    private const int MostLabels = 200;

    /// <summary>Doses of 0, 1, 2 and "3+" are labels; ages with one "unknown" are not.</summary>
    private const int MostNumbersAmongLabels = 6;

    private readonly string[] _sampled;

    private SlopeTerm(TermData data)
        : base(data)
    {
        _sampled = data.Sampled;
        IsNumeric = Array.TrueForAll(_sampled, label => NumberIn(label) is not null);
        Check(data.Unsampled);

        string[] sorted =
        [
            .. _sampled.Order(StringComparer.OrdinalIgnoreCase).ThenBy(label => label, StringComparer.Ordinal),
        ];
        Baseline = IsNumeric ? null : sorted[0];
        Labels = IsNumeric ? [""] : sorted[1..];
    }

    public static TermSyntax Syntax { get; } = new(Pattern(), data => new SlopeTerm(data)) { TakesNumbers = true };

    public override bool IsNumeric { get; }

    public override string[] Labels { get; }

    /// <summary>The label that the others are reported against. Null for numbers.</summary>
    public string? Baseline { get; }

    public int BaselinePlace => Array.IndexOf(_sampled, Baseline);

    /// <summary>
    /// Every label has one, in the sample's order, so that the chains are the same whatever the labels are called.
    /// </summary>
    public override int Coefficients => IsNumeric ? 1 : _sampled.Length;

    public override IEnumerable<int> OutputPlaces =>
        IsNumeric ? [0] : Labels.Select(label => Array.IndexOf(_sampled, label));

    public override string Description =>
        IsNumeric ? $"one slope for {Column}, as a number" : $"{Column} against '{Baseline}'";

    public override Entry EntryOf(string label) =>
        IsNumeric ? new(First, NumberIn(label).GetValueOrDefault()) : base.EntryOf(label);

    [GeneratedRegex($"^{Formula.Name}$")]
    private static partial Regex Pattern();

    private void Check(string[] unsampled)
    {
        string[] words = Array.FindAll(_sampled, label => NumberIn(label) is null);
        Require.That(
            IsNumeric || _sampled.Length - words.Length <= Math.Max(MostNumbersAmongLabels, words.Length),
            $"the model's column '{Column}' holds numbers, and also '{words.FirstOrDefault()}'; correct that, "
                + "or declare it a code for no data"
        );
        Require.That(
            IsNumeric || _sampled.Length <= MostLabels,
            $"the model's column '{Column}' has {_sampled.Length} labels, such as '{words.FirstOrDefault()}'; "
                + $"for so many, write (1|{Column})"
        );
        if (Array.Find(unsampled, label => !IsNumeric || NumberIn(label) is null) is { } unknown)
        {
            throw new ArgumentException(
                IsNumeric
                    ? $"the census has '{unknown}' in column '{Column}', where the sample has numbers"
                    : $"the census has '{unknown}' in column '{Column}', and the sample does not, "
                        + $"so it has no slope; with (1|{Column}) it would be predicted"
            );
        }
    }
}
