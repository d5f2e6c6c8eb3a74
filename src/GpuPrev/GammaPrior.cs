using GpuPrev.Priors;

namespace GpuPrev;

/// <summary>A Gamma distribution for a positive quantity.</summary>
public sealed record GammaPrior
{
    /// <summary>The Gamma with mean <paramref name="shape"/> / <paramref name="rate"/>.</summary>
    public GammaPrior(double shape, double rate)
    {
        Require.That(shape is >= 1e-3 and <= 1e9 && rate is >= 1e-9 and <= 1e9, "a gamma needs a shape from 0.001 to 1e9 and a rate from 1e-9 to 1e9");
        (Shape, Rate) = (shape, rate);
    }

    /// <summary>The shape.</summary>
    public double Shape { get; }

    /// <summary>The rate, which is one over the scale.</summary>
    public double Rate { get; }

    /// <summary>Reads <c>gamma(shape,rate)</c>.</summary>
    /// <exception cref="FormatException">The text has another form.</exception>
    public static GammaPrior Parse(string text) => Notation.TryCall(text, "gamma", out double shape, out double rate)
        ? new(shape, rate)
        : throw new FormatException($"cannot read '{text}': write gamma(shape,rate), such as gamma(8,0.6)");

    /// <summary>The notation that <see cref="Parse"/> reads.</summary>
    public override string ToString() => Text.Of($"gamma({Shape:G10},{Rate:G10})");
}
