using System.Globalization;
using System.Text.RegularExpressions;
using GpuPrev.Kernels.Regression;
using MathNet.Numerics.LinearAlgebra;

namespace GpuPrev.Regression;

/// <summary>What a term is made from.</summary>
/// <param name="Column">Its column.</param>
/// <param name="First">The number of its first effect. Effect 0 is the intercept.</param>
/// <param name="Sampled">The column's labels in the sample, in their order there.</param>
/// <param name="Unsampled">Those that only the census has.</param>
/// <param name="Options">The priors' scales.</param>
internal sealed record TermData(
    string Column,
    int First,
    string[] Sampled,
    string[] Unsampled,
    RegressionOptions Options
);

/// <summary>How one kind of term is written in a formula, and made.</summary>
/// <param name="Pattern">Its group <c>name</c> is the column.</param>
/// <param name="Create">Makes the term, or throws an <see cref="ArgumentException"/> if the labels do not suit it.</param>
internal sealed record TermSyntax(Regex Pattern, Func<TermData, Term> Create)
{
    /// <summary>Whether the column's cells may be numbers, which are then read as such.</summary>
    public bool TakesNumbers { get; init; }
}

/// <summary>One term of a model. The rest of the regression knows a term only by these members.</summary>
internal abstract class Term(TermData data)
{
    public string Column => data.Column;

    /// <summary>The number of its first effect.</summary>
    public int First => data.First;

    /// <summary>One for each effect. Those that have no sample come last.</summary>
    public abstract string[] Labels { get; }

    /// <summary>How many effects come before those.</summary>
    public virtual int Sampled => Labels.Length;

    /// <summary>How many coefficients the sampler has for it.</summary>
    public virtual int Coefficients => Sampled;

    /// <summary>The place of each sampled effect among the sampler's outputs for this term.</summary>
    public virtual IEnumerable<int> OutputPlaces => Enumerable.Range(0, Sampled);

    /// <summary>Whether its column's value multiplies one effect, rather than choosing among several.</summary>
    public virtual bool IsNumeric => false;

    /// <summary>If its labels are times.</summary>
    public virtual Timeline? Timeline => null;

    public IEnumerable<string> Names => Labels.Select(label => IsNumeric ? Column : $"{Column}[{label}]");

    /// <summary>How it was understood, for the user.</summary>
    public abstract string Description { get; }

    private Dictionary<string, int> Places =>
        field ??= Labels.Index().ToDictionary(each => each.Item, each => each.Index);

    public static double? NumberIn(string label) =>
        double.TryParse(label, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number)
            ? number
            : null;

    /// <summary>What a label adds to a cell's logit. One that has no effect adds nothing.</summary>
    public virtual Entry EntryOf(string label) =>
        Places.TryGetValue(label, out int place) ? new(First + place, 1) : new(First, 0);
}

/// <summary>A term whose effects have an unknown standard deviation.</summary>
internal abstract class RandomTerm(TermData data) : Term(data)
{
    /// <summary>Which of the kernels' code it runs.</summary>
    public abstract TermKind Kind { get; }

    /// <summary>The scale of the half-normal prior of its standard deviation.</summary>
    public abstract double PriorScale { get; }

    /// <summary>Whether the mean of its effects cannot be told from the intercept.</summary>
    public virtual bool HasFreeMean => false;

    /// <summary>Each coefficient's prior sd, over the term's.</summary>
    public virtual double[] RelativeDeviations => [.. Enumerable.Repeat(1.0, Coefficients)];

    /// <summary>What each coefficient adds to each effect. Null if they are the same.</summary>
    public virtual Matrix<double>? Basis => null;

    /// <summary>The data that only its own kernel code reads.</summary>
    public virtual (double[] Reals, int[] Integers) OwnData => ([], []);
}
