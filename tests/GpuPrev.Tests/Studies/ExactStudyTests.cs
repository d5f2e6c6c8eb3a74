namespace GpuPrev.Tests.Studies;

public class ExactStudyTests
{
    [Fact]
    public void Simulating_a_test_that_is_as_good_as_known_gives_the_exact_coverage()
    {
        const string Exact = "version: 1\nprevalence: 0.05\nse: 1\nsp: 1\nn: 60\nmethods: wald\n";
        MethodPerformance exact = Prevalence.Simulate(Study.Parse(Exact)).Summary[0];
        MethodPerformance simulated = Prevalence.Simulate(Study.Parse(Exact + "n_se: 50\nreplicates: 40000\n")).Summary[
            0
        ];
        Assert.Equal(0, exact.CoverageError);
        Assert.Equal(exact.Coverage, simulated.Coverage, 4 * simulated.CoverageError);
        Assert.Equal(exact.MeanLength, simulated.MeanLength, 4 * simulated.LengthError);
    }
}
