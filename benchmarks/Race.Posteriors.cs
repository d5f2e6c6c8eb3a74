using GpuPrev.Backends;
using GpuPrev.Estimation;
using static GpuPrev.Benchmarks.Processes;

namespace GpuPrev.Benchmarks;

/// <summary>The races of one population's posterior, on data sets of Flor's design.</summary>
internal sealed partial class Race
{
    private const int CheckedRows = 100;

    private static IReadOnlyList<Estimate> ExactPosteriors(Survey[] surveys) =>
        Prevalence.EstimateAll(surveys[..CheckedRows], new() { Backend = Backend.Reference });

    private static void CheckMeans(string peer, IEnumerable<double> means, Survey[] surveys)
    {
        double meanError = means
            .Zip(ExactPosteriors(surveys), (mean, exact) =>
                Math.Abs(mean - exact.Value) / exact.Posterior!.StandardDeviation
            )
            .Average();
        Insist(meanError < 0.05, peer);
    }

    /// <summary>Per CPU second.</summary>
    private (double Draws, double DataSets) Jags()
    {
        Survey[] surveys = Workloads.Flor(CheckedRows, 1);
        double[] jags = Peer("single.R", FlorTable(surveys), $"{CheckedRows}");
        CheckMeans("JAGS", jags[2..], surveys);
        return (jags[0], jags[1]);
    }

    /// <param name="sampler">nuts, or fixed for trajectories of a few steps.</param>
    /// <returns>Effective draws per CPU second.</returns>
    private double NumPyro(string sampler)
    {
        Survey[] surveys = Workloads.Flor(256, 1);
        double[] numpyro = Peer("single.py", FlorTable(surveys), $"{CheckedRows}", sampler);
        CheckMeans("NumPyro", numpyro[1..].Chunk(2).Select(figure => figure[0]), surveys);
        return numpyro[0];
    }

    private void Bayes()
    {
        Survey[] surveys = Workloads.Flor(50_000, 1);
        string input = FlorTable(surveys);
        Usage two = Estimate(3, input, "bayes", 2);
        Usage one = Estimate(3, input, "bayes", 1);
        List<double[]> results = ReadColumns(Place("out.csv"), "estimate", "lower", "upper", "ess");
        static bool Agrees(double[] ours, PosteriorSummary exact) =>
            Disagreement.Of(
                exact with
                {
                    Mean = ours[0],
                    Lower = ours[1],
                    Upper = ours[2],
                    EffectiveDraws = ours[3],
                },
                exact
            ) <= 1;
        Insist(results.Zip(ExactPosteriors(surveys)).All(pair => Agrees(pair.First, pair.Second.Posterior!)), "bayes");
        Report(
            "effective draws",
            results.Sum(result => result[3]) / one.CpuSeconds,
            one,
            ("JAGS", Jags().Draws),
            ("NumPyro's NUTS", NumPyro("nuts")),
            ("NumPyro with short, fixed trajectories", NumPyro("fixed"))
        );
        ReportThreads(one, two);
    }

    private void Quadrature()
    {
        const int SampledRows = 50_000;
        Survey[] surveys = Workloads.Flor(500_000, 1);
        Usage chains = Estimate(3, FlorTable(surveys[..SampledRows]), "bayes", 1);
        Usage usage = Estimate(3, FlorTable(surveys), "bayes", 1, "--solver", "quadrature");
        static bool Agrees(double[] ours, PosteriorSummary exact) =>
            Math.Abs(ours[0] - exact.Mean) < 0.002 * exact.StandardDeviation
            && Math.Abs(ours[2] - ours[1] - (exact.Upper - exact.Lower)) < 0.01 * exact.StandardDeviation;
        List<double[]> results = ReadColumns(Place("out.csv"), "estimate", "lower", "upper");
        Insist(
            results.Zip(ExactPosteriors(surveys)).All(pair => Agrees(pair.First, pair.Second.Posterior!)),
            "quadrature"
        );
        Report(
            "data sets by quadrature",
            surveys.Length / usage.CpuSeconds,
            usage,
            ("our chains", SampledRows / chains.CpuSeconds)
        );
    }

    private void Flor()
    {
        const double DataSets = 1e6;
        double jags = Jags().DataSets;
        foreach (string solver in (string[])["quadrature", "mcmc"])
        {
            Usage usage = Measure(
                1,
                Tool,
                "simulate",
                "flor-2020",
                "--solver",
                solver,
                "--backend",
                "cpu",
                "--threads",
                "1",
                "-o",
                Place(solver)
            );
            double coverage = ReadColumns(Place($"{solver}/summary.csv"), "coverage")[^1][0];
            Insist(Math.Abs(coverage - 0.9507) < 0.005, "the HDI's coverage");
            Report($"flor-2020's data sets by {solver}", DataSets / usage.CpuSeconds, usage, ("JAGS", jags));
        }
    }
}
