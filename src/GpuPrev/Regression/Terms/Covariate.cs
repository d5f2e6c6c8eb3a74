namespace GpuPrev.Regression;

/// <summary>A column that has slopes: of numbers, or else of labels.</summary>
internal sealed class Covariate
{
    private const int MostLabels = 200;

    /// <summary>Doses of 0, 1, 2 and "3+" are labels; ages with one "unknown" are not.</summary>
    private const int MostNumbersAmongLabels = 6;

    public Covariate(ModelData model, string column)
    {
        Column = column;
        Sampled = model.Sampled(column);
        string? reference = model.Options.ReferenceOf(column);
        IsNumeric = reference is null && Array.TrueForAll(Sampled, label => Term.NumberIn(label) is not null);
        Check([.. model.Population.Labels(column).Except(Sampled)], reference);
        Reported =
        [
            .. Sampled
                .OrderBy(label => label != reference)
                .ThenBy(label => label, StringComparer.OrdinalIgnoreCase)
                .ThenBy(label => label, StringComparer.Ordinal),
        ];
        if (IsNumeric)
        {
            (Middle, Unit) = MiddleAndUnit(
                Array.ConvertAll(model.Sample, cell => (ValueOf(cell.Values[column]), (double)cell.Tested))
            );
        }
    }

    public string Column { get; }

    public bool IsNumeric { get; }

    /// <summary>Its labels in the sample's order, so that the chains are the same whatever they are called.</summary>
    public string[] Sampled { get; }

    /// <summary>The same as they are reported, the baseline first.</summary>
    public string[] Reported { get; }

    /// <summary>The number that the intercept's prior is for.</summary>
    public double Middle { get; }

    /// <summary>The change in it that the default prior of a slope is for.</summary>
    public double Unit { get; } = 1;

    public static double ValueOf(string label) => Term.NumberIn(label).GetValueOrDefault();

    /// <summary>Two values, such as 0 and 1, are as two labels. Otherwise they are the mean and the standard deviation.</summary>
    private static (double, double) MiddleAndUnit((double Value, double Persons)[] values)
    {
        if (values.Select(each => each.Value).Distinct().ToArray() is [var one, var other])
        {
            return ((one + other) / 2, Math.Abs(other - one) / Math.Sqrt(2));
        }

        double persons = values.Sum(each => each.Persons);
        double mean = values.Sum(each => each.Persons * each.Value) / persons;
        double deviation = Math.Sqrt(values.Sum(each => each.Persons * Math.Pow(each.Value - mean, 2)) / persons);
        return (mean, deviation > 0 ? deviation : 1);
    }

    private void Check(string[] unsampled, string? reference)
    {
        string[] words = Array.FindAll(Sampled, label => Term.NumberIn(label) is null);
        Require.That(
            reference is null || Sampled.Contains(reference),
            $"{Setting("reference", $"{Column}={reference}")}: the sample has no such label, only {Text.Some(Sampled, 12)}"
        );
        Require.That(
            IsNumeric
                || reference is not null
                || Sampled.Length - words.Length <= Math.Max(MostNumbersAmongLabels, words.Length),
            $"the model's column '{Column}' holds numbers, and also '{words.FirstOrDefault()}'; correct that, or declare it a code for no data"
        );
        Require.That(
            IsNumeric || Sampled.Length <= MostLabels,
            $"the model's column '{Column}' has {Sampled.Length} labels, such as '{Sampled[0]}'; for so many, write (1|{Column})"
        );
        if (IsNumeric && Array.Find(unsampled, label => Term.NumberIn(label) is null) is { } unknown)
        {
            throw new ArgumentException(
                $"the census has '{unknown}' in column '{Column}', where the sample has numbers"
            );
        }
    }
}
