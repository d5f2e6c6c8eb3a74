using System.Globalization;
using GpuPrev.Priors;

namespace GpuPrev;

/// <summary>
/// What is known about a proportion, such as a test's sensitivity: an exact value, a validation study or a prior.
/// </summary>
public sealed class Proportion : IEquatable<Proportion>
{
    internal const double SmallestShape = 1e-3;
    internal const double LargestShape = 1e12;

    private Proportion(double value, double a, double b, double low, double high, double studySize = 0)
    {
        Value = value;
        A = a;
        B = b;
        Low = low;
        High = high;
        StudySize = studySize;
    }

    /// <summary>
    /// The number used where a method needs only one: the value, the study's share, the estimate or the prior's mean.
    /// </summary>
    public double Value { get; }

    /// <summary>Whether the proportion is known without uncertainty.</summary>
    public bool IsExact => Low == High;

    internal static Proportion Flat { get; } = Beta(1, 1);

    internal static Proportion One { get; } = Exactly(1);

    // As a prior, the proportion is Low + (High - Low) · Beta(A, B).
    internal double A { get; }

    internal double B { get; }

    internal double Low { get; }

    internal double High { get; }

    /// <summary>The size of the validation study, or 0 when this is not one.</summary>
    internal double StudySize { get; }

    internal double PriorMean => Low + ((High - Low) * A / (A + B));

    /// <summary>A validation study as the Beta that it gives, so that a study with no errors still leaves a doubt.</summary>
    internal Proportion AsPrior => StudySize > 0 ? Beta(A, B) : this;

    internal double PriorVariance => (High - Low) * (High - Low) * A * B / ((A + B) * (A + B) * (A + B + 1));

    internal bool IsSpiked => A < 1 || B < 1;

    /// <summary>The sampling variance of a study, or else the prior's.</summary>
    internal double Variance =>
        this switch
        {
            { IsExact: true } => 0,
            { StudySize: > 0 } => Value * (1 - Value) / StudySize,
            _ => PriorVariance,
        };

    /// <summary>The 95% interval that it was made from, if it was.</summary>
    private Tuple<double, double>? Interval { get; init; }

    /// <summary>The same as <see cref="Exactly"/>.</summary>
    public static implicit operator Proportion(double value) => Exactly(value);

    /// <summary>A proportion known exactly, from 0 to 1.</summary>
    public static Proportion Exactly(double value) =>
        value is >= 0 and <= 1
            ? new(value, 1, 1, value, value)
            : throw new ArgumentException(Text.Of($"{value} is not a proportion from 0 to 1"));

    /// <summary>A validation study. As a prior it is Beta(correct + 1, total - correct + 1).</summary>
    public static Proportion FromCounts(long correct, long total) =>
        correct >= 0 && correct <= total && total is > 0 and <= 1_000_000_000
            ? new((double)correct / total, correct + 1, total - correct + 1, 0, 1, total)
            : throw new ArgumentException(
                Text.Of($"{correct}/{total} is not a validation study: ")
                    + "write the correct results over the total, which is from 1 to 1e9"
            );

    /// <summary>A Beta prior, with shapes from 0.001 to 1e12.</summary>
    public static Proportion Beta(double a, double b) =>
        a is >= SmallestShape and <= LargestShape && b is >= SmallestShape and <= LargestShape
            ? new(a / (a + b), a, b, 0, 1)
            : throw new ArgumentException(Text.Of($"beta({a},{b}) needs shapes from 0.001 to 1e12"));

    /// <summary>A prior that is flat between two limits.</summary>
    public static Proportion Uniform(double low, double high) =>
        low >= 0 && low < high && high <= 1
            ? new((low + high) / 2, 1, 1, low, high)
            : throw new ArgumentException(Text.Of($"uniform({low},{high}) needs 0 <= low < high <= 1"));

    /// <summary>An estimate with its 95% interval. As a prior it is the Beta with those limits.</summary>
    public static Proportion FromInterval(double estimate, double lower, double upper)
    {
        if (!(lower >= 0 && lower <= estimate && estimate <= upper && upper <= 1 && lower < upper))
        {
            throw new ArgumentException(
                Text.Of($"the estimate {estimate} must lie in its interval, {lower} to {upper}, and that in 0 to 1")
            );
        }

        Proportion prior = BetaFit.ToInterval(estimate, lower, upper);
        return new(estimate, prior.A, prior.B, 0, 1) { Interval = new(lower, upper) };
    }

    /// <summary>
    /// Reads <c>0.9</c>, <c>90%</c>, <c>74/100</c>, <c>beta(25.6,1.4)</c>, <c>uniform(0.7,0.9)</c> or <c>84.4%
    /// (70.5-93.5)</c>.
    /// </summary>
    /// <exception cref="FormatException">The text is none of these; the message says why.</exception>
    public static Proportion Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return Notation.ParseProportion(text);
    }

    /// <inheritdoc/>
    public bool Equals(Proportion? other) =>
        other is not null
        && (Value, A, B, Low, High, StudySize)
            == (other.Value, other.A, other.B, other.Low, other.High, other.StudySize);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Proportion);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Value, A, B, Low, High);

    /// <summary>
    /// The notation that <see cref="Parse"/> reads. An estimate with an interval is written as its Beta.
    /// </summary>
    public override string ToString() =>
        this switch
        {
            { IsExact: true } => Value.ToString(CultureInfo.InvariantCulture),
            { StudySize: > 0 } => Text.Of($"{A - 1}/{StudySize}"),
            _ when High - Low < 1 => Text.Of($"uniform({Low},{High})"),
            _ => Text.Of($"beta({A:G10},{B:G10})"),
        };

    /// <summary>The value with this logit within its range.</summary>
    internal double AtLogit(double logit) => Low + ((High - Low) / (1 + Math.Exp(-logit)));

    /// <summary>
    /// As <see cref="ToString"/>, but with nothing rounded or left out. An interval has no exponents, whose sign would
    /// read as its dash.
    /// </summary>
    internal string ToExactString()
    {
        if (Interval is var (lower, upper))
        {
            return Text.Of($"{(decimal)Value} ({(decimal)lower}-{(decimal)upper})");
        }

        return StudySize == 0 && High - Low == 1 ? Text.Of($"beta({A},{B})") : ToString();
    }
}
