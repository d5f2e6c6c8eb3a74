using System.Reflection;

namespace GpuPrev.Tests;

public class ApiTests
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
    public void An_interval_that_reaches_100_percent_is_read() => Assert.Equal(Math.Log(0.025) / Math.Log(0.964), Proportion.Parse("100% (96.4-100)").A, 1e-6);

    [Theory]
    [InlineData("95", "95%")]
    [InlineData("101/100", "validation study")]
    [InlineData("0/0", "validation study")]
    [InlineData("beta(0,1)", "shapes")]
    [InlineData("uniform(0.9,0.7)", "low < high")]
    [InlineData("60% (70-90)", "must lie in its interval")]
    [InlineData("NaN", "cannot read")]
    [InlineData("-0.1", "from 0 to 1")]
    public void A_wrong_notation_says_why(string text, string reason) => Assert.Contains(reason, Assert.Throws<FormatException>(() => Proportion.Parse(text)).Message);

    [Fact]
    public void Notations_read_and_print_the_same_in_any_culture()
    {
        var culture = (System.Globalization.CultureInfo)System.Globalization.CultureInfo.InvariantCulture.Clone();
        (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NumberGroupSeparator) = (",", ".");
        var before = System.Globalization.CultureInfo.CurrentCulture;
        System.Globalization.CultureInfo.CurrentCulture = culture;
        string written = Proportion.Parse("beta(25.6,1.4)") + " " + GammaPrior.Parse("gamma(8,0.6)") + " " + Study.Preset("reiczigel-2010").Design.Describe()["se"];
        System.Globalization.CultureInfo.CurrentCulture = before;
        Assert.Equal("beta(25.6,1.4) gamma(8,0.6) 0.5, 0.7, 0.9, 0.95, 1", written);
    }

    [Fact]
    public void The_default_method_follows_what_is_known_of_the_test() => Assert.Equal(
        [Method.Blaker, Method.Bayes],
        Prevalence.EstimateAll([new(4, 130, 0.5, 0.995), new(4, 130, Proportion.FromCounts(50, 100), 0.995)]).Select(result => result.Method));

    [Fact]
    public void A_stream_reads_only_a_little_ahead()
    {
        long read = 0;
        IEnumerable<Survey> Endless()
        {
            while (true)
            {
                yield return new(read++ % 100, 100, 0.9, 0.99);
            }
        }

        Assert.Equal(0.99, Prevalence.EstimateStream(Endless(), new() { Threads = 2 }).ElementAt(49_999).Apparent);
        Assert.InRange(read, 50_000, 70_000);
    }

    [Fact]
    public void Progress_is_reported_and_cancellation_stops_the_work()
    {
        using var source = new CancellationTokenSource();
        var seen = new List<long>();
        Survey[] surveys = [.. Enumerable.Repeat(new Survey(4, 130, 0.5, 0.995), 50_000)];
        Prevalence.EstimateAll(surveys, null, new Reporter(seen.Add));
        Assert.Equal(seen.Order(), seen);
        Assert.Equal(50_000, seen[^1]);
        Assert.Throws<OperationCanceledException>(() => Prevalence.EstimateAll(surveys, null, new Reporter(_ => source.Cancel()), source.Token));
    }

    [Fact]
    public void Impossible_options_throw_and_a_default_survey_does_not()
    {
        Assert.Throws<ArgumentException>(() => Prevalence.EstimateAll([], new() { Level = 95 }));
        Assert.Throws<ArgumentException>(() => Prevalence.EstimateAll([], new() { Prior = 0.1 }));
        Assert.Equal(Status.NoData, Prevalence.Estimate(default).Status);
    }

    [Fact]
    public void The_public_surface_names_only_our_types_and_the_frameworks()
    {
        var used = typeof(Prevalence).Assembly.GetExportedTypes().SelectMany(type => type.GetMembers()).OfType<MethodBase>()
            .SelectMany(method => method.GetParameters().Select(parameter => parameter.ParameterType).Append((method as MethodInfo)?.ReturnType ?? typeof(void)));
        Assert.All(used.SelectMany(type => type.GenericTypeArguments.Append(type)), type => Assert.Matches("^(System|GpuPrev)", type.Namespace));
    }

    private sealed class Reporter(Action<long> report) : IProgress<long>
    {
        public void Report(long value) => report(value);
    }
}
