using GpuPrev.Priors;

namespace GpuPrev;

/// <summary>A Gamma distribution for a positive quantity.</summary>
public sealed record GammaPrior
{
    private const string AutomaticName = "auto";

    /// <summary>The Gamma with mean <paramref name="shape"/> / <paramref name="rate"/>.</summary>
    public GammaPrior(double shape, double rate)
    {
        Require.That(
            shape is >= 1e-3 and <= 1e9 && rate is >= 1e-9 and <= 1e9,
            "a gamma needs a shape from 0.001 to 1e9 and a rate from 1e-9 to 1e9"
        );
        Shape = shape;
        Rate = rate;
    }

    /// <summary>The shape.</summary>
    public double Shape { get; }

    /// <summary>The rate, which is one over the scale.</summary>
    public double Rate { get; }

    /// <summary>
    /// Stands for the default prior of psi, which is no Gamma. Its shape and rate are those of a broad Gamma, and are
    /// not used.
    /// </summary>
    internal static GammaPrior Automatic { get; } = new(0.25, 0.001) { IsAutomatic = true };

    internal bool IsAutomatic { get; private init; }

    /// <summary>
    /// Reads <c>gamma(shape,rate)</c>, or <c>auto</c> for the default of <see cref="HierarchyOptions.Psi"/>.
    /// </summary>
    /// <exception cref="FormatException">The text has another form.</exception>
    public static GammaPrior Parse(string text)
    {
        if (text.AsSpan().Trim().Equals(AutomaticName, StringComparison.OrdinalIgnoreCase))
        {
            return Automatic;
        }

        return Notation.TryCall(text, "gamma", out double shape, out double rate)
            ? new(shape, rate)
            : throw new FormatException(
                $"cannot read '{text}': write gamma(shape,rate), such as gamma(8,0.6), or {AutomaticName}"
            );
    }

    /// <summary>The notation that <see cref="Parse"/> reads.</summary>
    public override string ToString() => IsAutomatic ? AutomaticName : Text.Of($"gamma({Shape:G10},{Rate:G10})");
}
