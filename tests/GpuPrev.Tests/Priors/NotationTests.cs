namespace GpuPrev.Tests.Priors;

public class NotationTests
{
    [Theory]
    [InlineData("0.9", 0.9, "0.9")]
    [InlineData(" 84.4 % ", 0.844, "0.844")]
    [InlineData("74/100", 0.74, "74/100")]
    [InlineData("Beta( 25.6, 1.4 )", 25.6 / 27, "beta(25.6,1.4)")]
    [InlineData("beta(25,6;1,4)", 25.6 / 27, "beta(25.6,1.4)")]
    [InlineData("uniform(70%,0.9)", 0.8, "uniform(0.7,0.9)")]
    public void Every_notation_is_read(string text, double value, string written)
    {
        Assert.Equal(value, Proportion.Parse(text).Value, 1e-15);
        Assert.Equal(written, Proportion.Parse(text).ToString());
    }

    [Theory]
    [InlineData("84.4% (70.5-93.5)")]
    [InlineData("84.4% (95% CI: 70.5%–93.5%)")]
    [InlineData("0.844 [0.705, 0.935]")]
    public void An_interval_becomes_the_Beta_with_those_limits(string text)
    {
        var parsed = Proportion.Parse(text);
        var beta = new MathNet.Numerics.Distributions.Beta(parsed.A, parsed.B);
        Assert.Equal(0.844, parsed.Value);
        Assert.Equal(0.025, beta.CumulativeDistribution(0.705), 1e-9);
        Assert.Equal(0.975, beta.CumulativeDistribution(0.935), 1e-9);
    }

    [Fact]
    public void An_interval_that_reaches_100_percent_is_read() =>
        Assert.Equal(Math.Log(0.025) / Math.Log(0.964), Proportion.Parse("100% (96.4-100)").A, 1e-6);

    [Theory]
    [InlineData("95", "95%")]
    [InlineData("101/100", "validation study")]
    [InlineData("0/0", "validation study")]
    [InlineData("beta(0,1)", "shapes")]
    [InlineData("uniform(0.9,0.7)", "low < high")]
    [InlineData("60% (70-90)", "must lie in its interval")]
    [InlineData("NaN", "cannot read")]
    [InlineData("-0.1", "from 0 to 1")]
    public void A_wrong_notation_says_why(string text, string reason) =>
        Assert.Contains(reason, Assert.Throws<FormatException>(() => Proportion.Parse(text)).Message);

    [Fact]
    public void Notations_read_and_print_the_same_in_any_culture()
    {
        var culture = (System.Globalization.CultureInfo)System.Globalization.CultureInfo.InvariantCulture.Clone();
        culture.NumberFormat.NumberDecimalSeparator = ",";
        culture.NumberFormat.NumberGroupSeparator = ".";
        var before = System.Globalization.CultureInfo.CurrentCulture;
        System.Globalization.CultureInfo.CurrentCulture = culture;
        string written =
            Proportion.Parse("beta(25.6,1.4)")
            + " "
            + GammaPrior.Parse("gamma(8,0.6)")
            + " "
            + Study.Preset("reiczigel-2010").Design.Describe()["se"];
        System.Globalization.CultureInfo.CurrentCulture = before;
        Assert.Equal("beta(25.6,1.4) gamma(8,0.6) 0.5, 0.7, 0.9, 0.95, 1", written);
    }
}
