using System.Collections.Concurrent;
using GpuPrev.Backends;
using GpuPrev.Estimation;
using GpuPrev.Kernels;
using GpuPrev.Kernels.Hamiltonian;
using GpuPrev.Kernels.Lanes;
using GpuPrev.Regression;

namespace GpuPrev.Tests.Regression;

public class RegressionTests
{
    private static readonly Proportion Sensitivity = Proportion.FromCounts(103, 122);
    private static readonly Proportion Specificity = Proportion.FromCounts(395, 401);
    private static readonly RegressionOptions Options = RegressionWorkload.Options with { Backend = Backend.Cpu };

    [Theory]
    [InlineData(3, "395/401")]
    [InlineData(300, "0.985")]
    [InlineData(300, "uniform(0.97,1)")]
    [InlineData(30_000, "400/400")]
    public void The_gradient_agrees_with_differences(long persons, string specificity)
    {
        var country = new SimulatedRegression(new(1), persons, scale: 0.5, intercept: -3);
        var problem = new RegressionProblem(
            country.Cells,
            country.Census,
            Sensitivity,
            Proportion.Parse(specificity),
            country.Options
        );
        Gradients.Check(new RegressionModel<GpuPrev.Kernels.Regression.Binomial>(problem));
    }

    [Fact]
    public void It_agrees_with_the_reference()
    {
        RegressionCell[] cells = RegressionWorkload.Cells(tested: 60, seed: 2);
        CensusCell[] census =
        [
            .. cells.Select((cell, place) => new CensusCell(place + 1, cell.Values)),
            new(50, new Dictionary<string, string>(cells[0].Values) { ["region"] = "new" }),
        ];
        PosteriorSummary[] Figures(RegressionOptions options)
        {
            RegressionFit fit = Prevalence.Regress(cells, Sensitivity, Specificity, options, census);
            Assert.Equal(Status.Ok, fit.Status);
            return [.. fit.Parameters.Values, .. fit.Effects.Values, .. fit.Rows.Select(row => row.Estimate.Posterior)];
        }

        Assert.All(
            Figures(Options with { EffectiveDraws = 50_000 })
                .Zip(Figures(Options with { Backend = Backend.Reference, EffectiveDraws = 6000 })),
            pair => Assert.InRange(Disagreement.Of(pair.First, pair.Second), 0, 1)
        );
    }

    /// <summary>The exact mean is by quadrature over the one logit.</summary>
    [Fact]
    public void An_intercept_alone_gives_its_integral()
    {
        double[] prevalences = [.. Enumerable.Range(-2000, 4000).Select(step => 1 / (1 + Math.Exp(-step / 100.0)))];
        static double Weight(double prevalence)
        {
            double apparent = Rates.Apparent(prevalence, 0.9, 0.95);
            return Math.Exp(-Math.Pow(Math.Log(prevalence / (1 - prevalence)) / 2.5, 2) / 2)
                * Math.Pow(apparent, 7)
                * Math.Pow(1 - apparent, 93);
        }

        PosteriorSummary fitted = Prevalence
            .Regress(
                [new(7, 100, new Dictionary<string, string>())],
                0.9,
                0.95,
                new() { Model = "1", EffectiveDraws = 50_000 }
            )
            .Rows.Single()
            .Estimate.Posterior;
        Assert.Equal(
            prevalences.Sum(each => each * Weight(each)) / prevalences.Sum(Weight),
            fitted.Mean,
            5 * fitted.MonteCarloError
        );
    }

    /// <summary>Large cells are sampled in double precision, where the 16 chains fill two cache lines.</summary>
    [Fact]
    public void A_second_thread_changes_no_bit()
    {
        RegressionCell[] cells = RegressionWorkload.Cells(tested: 10_000, seed: 2);
        IEnumerable<Estimate> Rows(RegressionOptions options) =>
            Prevalence
                .Regress(cells, RegressionWorkload.Sensitivity, RegressionWorkload.Specificity, options)
                .Rows.Select(row => row.Estimate);

        var threads = new ConcurrentDictionary<int, bool>();
        Estimate[] alone = [.. Rows(Options with { Threads = 1 })];

        Assert.Equal(alone, Rows(Options with { Threads = 2 }));
        Assert.Equal(alone, Rows(Options.On(() => new TwoThreads(threads))));
        Assert.True(threads.Count > 1, "one thread ran all the chains");
    }

    [Fact]
    public void Widths_give_the_same_bits()
    {
        RegressionCell[] cells = RegressionWorkload.Cells(tested: 60, seed: 2);
        double Mean(RegressionOptions options) =>
            Prevalence.Regress(cells, Sensitivity, Specificity, options).Rows[0].Estimate.Value;
        Assert.Single(new[] { Options.On("128"), Options.On("256"), Options.On("512") }.Select(Mean).Distinct());
    }

    [Fact]
    public void A_test_that_conflicts_with_its_prior_is_never_ok()
    {
        RegressionCell[] cells = RegressionWorkload.Cells(tested: 5000, seed: 2);
        RegressionFit fit = Prevalence.Regress(cells, Sensitivity, Proportion.FromCounts(160, 200), Options);
        Assert.All(fit.Rows, row => Assert.Equal(Status.OutOfRange, row.Estimate.Status));
        Assert.Contains(fit.Warnings, warning =>
            warning.Contains("conflicts with its prior", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_missing_term_is_noted()
    {
        RegressionFit fit = Prevalence.Regress(
            RegressionWorkload.Cells(tested: 5000, seed: 2),
            Sensitivity,
            Specificity,
            Options with
            {
                Model = "sex + week",
            }
        );
        Assert.All(fit.Rows.Where(row => row.Labels[0] != "1"), row =>
            Assert.Contains("does not fit this row", row.Estimate.Note)
        );
    }

    [FactNeeding(Needs.Time)]
    public void Divergences_and_poor_mixing_are_reported()
    {
        using var executor = new CpuExecutor(CpuExecutor.WidestBits);
        DrawsReader<double> read = chains =>
            (chains.All(0).ToArray().Average(), new Mixing(FewestEffective: 4000, AreMixed: false));
        var options = new RegressionOptions { Model = "1" };
        Sampled<double> run = SamplingLoop.UntilPrecise(
            new HamiltonianSampler<Cliff, double>(executor, new CliffModel(), options, read)
        );
        Assert.Collection(
            run.Failures(),
            first => Assert.Contains("did not converge", first.Text),
            second => Assert.Contains("diverged", second.Text)
        );
        Assert.Equal(-Math.Sqrt(2 / Math.PI), run.Result, 0.05);
    }

    /// <summary>
    /// Notes which threads run a half of the chains. The first waits for another, however busy the machine is.
    /// </summary>
    private sealed class TwoThreads(ConcurrentDictionary<int, bool> threads) : CpuExecutor(WidestBits, threads: 2)
    {
        private bool _hasWaited;

        protected override void Run<TKernel>(TKernel kernel, int start, int end, Precision precision)
        {
            if (kernel is IVectorKernel && end - start == 8)
            {
                threads[Environment.CurrentManagedThreadId] = true;
                SpinWait.SpinUntil(() => _hasWaited || threads.Count > 1, TimeSpan.FromMinutes(1));
                _hasWaited = true;
            }

            base.Run(kernel, start, end, precision);
        }
    }

    /// <summary>A standard normal that ends at zero, in a wall that its gradient does not show.</summary>
    private readonly struct Cliff : IDensity
    {
        public T Evaluate<T, TMemory>(TMemory memory, ChainArrays chain, bool wantsValue)
            where T : unmanaged, ILane<T>
            where TMemory : struct, IMemory
        {
            T place = chain.Position.Load<T, TMemory>(memory, 0);
            chain.Output.Store(memory, 0, place);
            chain.Gradient.Store(memory, 0, -place);
            return T.Select(place > 0.0, -1e6, place * place * -0.5);
        }
    }

    private sealed class CliffModel : IHamiltonianModel<Cliff>
    {
        public Cliff Density => default;
        public Precision Precision => Precision.Double;
        public int Dimensions => 1;
        public int Outputs => 1;
        public int ScratchLength => 0;
        public long Work => 1;
        public double[] Reals => [];
        public int[] Integers => new int[4];

        public double[] Start(KeyedRandom random) => [-random.Uniform()];

        public Curvature Adapt(IReadOnlyList<double[]> draws) =>
            Curvature.OfDense(MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.DenseIdentity(1));

        public double[] PositionOf(double[] draw) => draw;

        public double[] Monitored(double[] draw) => draw;
    }
}
