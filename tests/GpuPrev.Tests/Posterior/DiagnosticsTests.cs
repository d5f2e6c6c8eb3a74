using GpuPrev.Backends;
using GpuPrev.Tests.Sweeps;

namespace GpuPrev.Tests.Posterior;

/// <summary>R-hat and the effective draws of kept draws (Vehtari and others, 2021).</summary>
public class DiagnosticsTests
{
    private const int Chains = 8;
    private const int Steps = 512;

    private static readonly EstimateOptions Options = new() { Interval = CredibleInterval.Eti };

    /// <summary>Each turns a chain's number, a share of its length and a normal value into a draw.</summary>
    private static readonly Dictionary<string, (double Correlation, Func<int, double, double, double> Draw)> Kinds =
        new()
        {
            ["independent"] = (0, (_, _, normal) => 10 + normal),
            ["slow"] = (0.9, (_, _, normal) => 10 + normal),
            ["alternating"] = (-0.4, (_, _, normal) => 10 + normal),
            ["heavy-tailed"] = (0.5, (_, _, normal) => Math.Exp(3 * normal)),
            ["often zero"] = (0.5, (_, _, normal) => Math.Max(normal + 0.5, 0)),
            ["one chain apart"] = (0.3, (chain, _, normal) => (chain == 0 ? 11 : 10) + normal),
            ["one chain narrow"] = (0.3, (chain, _, normal) => 10 + (chain == 0 ? 0.2 * normal : normal)),
            ["all drifting"] = (0.3, (_, time, normal) => 10 + time + normal),
        };

    public static TheoryData<string> KindNames => [.. Kinds.Keys];

    [Theory]
    [InlineData("independent", true)]
    [InlineData("heavy-tailed", true)]
    [InlineData("one chain apart", false)]
    [InlineData("one chain narrow", false)]
    [InlineData("all drifting", false)]
    public void Chains_that_differ_in_place_or_spread_or_drift_do_not_agree(string kind, bool agrees) =>
        Assert.Equal(agrees, ByKernel(Draws(kind)).RHat < PosteriorSummary.HighestRHat);

    [Theory]
    [MemberData(nameof(KindNames))]
    public void The_kernel_agrees_with_the_reference(string kind)
    {
        double[] draws = Draws(kind);
        PosteriorSummary trusted = DrawSummaries.ByReference(Options)(Chains, null).Summarise([draws])[0];
        PosteriorSummary summary = ByKernel(draws);
        double allowed = 0.01 * (trusted.Upper - trusted.Lower);
        AssertClose(Figures(trusted), Figures(summary));
        Assert.Equal(trusted.Lower, summary.Lower, allowed);
        Assert.Equal(trusted.Median, summary.Median, allowed);
        Assert.Equal(trusted.Upper, summary.Upper, allowed);
    }

    [FactNeeding(Needs.RPosterior)]
    public void The_kernel_agrees_with_Rs_posterior()
    {
        const string Script =
            "for (path in commandArgs(TRUE)) { x <- matrix(scan(path, quiet = TRUE), ncol = 8); "
            + "cat(posterior::rhat(x), posterior::ess_bulk(x), posterior::ess_tail(x), "
            + "min(posterior::ess_mean(x), length(x)), fill = TRUE) }";
        using var scratch = new Scratch();
        string[] files =
        [
            .. Kinds.Keys.Select(kind => scratch.Write(kind.Replace(' ', '-'), string.Join('\n', Draws(kind)))),
        ];

        string[] lines = Shell.Run("Rscript", ["-e", Script, .. files]).Expect().Output.TrimEnd().Split('\n');

        Assert.Equal(Kinds.Count, lines.Length);
        Assert.All(Kinds.Keys.Zip(lines), pair =>
            AssertClose(
                [.. pair.Second.Split(' ').Select(word => double.Parse(word, null))],
                Figures(ByKernel(Draws(pair.First)))
            )
        );
    }

    /// <summary>
    /// The kernel sorts to one part in 4,000, so a draw or two may lie on the other side of a tail's edge.
    /// </summary>
    private static void AssertClose(double[] expected, double[] actual) =>
        Assert.All(expected.Zip(actual, [1e-4, 1e-3, 0.02, 1e-4]), each =>
            Assert.Equal(each.First, each.Second, each.Third * each.First)
        );

    private static double[] Figures(PosteriorSummary summary) =>
        [summary.RHat, summary.BulkEffectiveDraws, summary.TailEffectiveDraws, summary.EffectiveDraws];

    private static PosteriorSummary ByKernel(double[] draws)
    {
        using var executor = new CpuExecutor(CpuExecutor.WidestBits);
        return DrawSummaries.ByKernel(executor, Options)(Chains, null).Summarise([draws])[0];
    }

    private static double[] Draws(string kind)
    {
        var dice = new Dice(7);
        var (correlation, draw) = Kinds[kind];
        var draws = new List<double>();
        for (int chain = 0; chain < Chains; chain++)
        {
            double normal = dice.Normal(1);
            for (int step = 0; step < Steps; step++)
            {
                normal = (correlation * normal) + dice.Normal(Math.Sqrt(1 - (correlation * correlation)));
                draws.Add(draw(chain, (double)step / Steps, normal));
            }
        }

        return [.. draws];
    }
}
