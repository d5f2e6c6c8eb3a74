using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Posterior;

public sealed class QuadratureHintTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    /// <summary>The counts are impossible, so the job only looks long.</summary>
    [Theory]
    [InlineData(900, "--ess 1000000", 1)]
    [InlineData(900, "", 0)]
    [InlineData(900, "--ess 1000000 --solver mcmc", 0)]
    [InlineData(900, "--ess 1000000 --method blaker", 0)]
    [InlineData(100_000, "", 1)]
    public void A_long_job_of_chains_is_told_of_quadrature_once(int rows, string flags, int hints)
    {
        string table = _scratch.Write(
            "rows.csv",
            "positive,tested\n"
                + string.Concat(Enumerable.Repeat("1,20\n", 5).Concat(Enumerable.Repeat("30,20\n", rows)))
        );
        Outcome outcome = Run($"estimate --se 90/100 --sp 99/100 {flags}", table, "-o", _scratch["out.csv"]).Expect(3);
        Assert.Equal(hints, outcome.Error.Split("--solver quadrature").Length - 1);
    }
}
