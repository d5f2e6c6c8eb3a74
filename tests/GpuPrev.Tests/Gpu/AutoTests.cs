using GpuPrev.Backends;
using GpuPrev.Kernels.Intervals;
using GpuPrev.StandIn;

namespace GpuPrev.Tests.Gpu;

/// <summary>The choice between a card and the CPU.</summary>
public class AutoTests
{
    private static readonly Survey Usual = new(
        50,
        900,
        Proportion.FromCounts(90, 100),
        Proportion.FromCounts(195, 200)
    );

    private readonly List<Notice> _notices = [];
    private readonly HashSet<(Type Kernel, Precision Precision)> _launched = [];

    [Theory]
    [InlineData(7, false)]
    [InlineData(16, true)]
    [InlineData(64, true)]
    public void Flors_study_takes_a_fast_card_and_says_so(int threads, bool hasCompiled)
    {
        var options = On(new StudyOptions(), ModelCard.Rtx4090, threads, hasCompiled);
        using var runner = new GpuPrev.Studies.StudyRunner(Study.Preset("flor-2020"), options, new(1, 1));
        Assert.True(runner.Engine.IsGpu);
        Assert.Equal(NoticeCode.BackendChosen, Assert.Single(_notices).Code);
    }

    [Theory]
    [InlineData("RTX 4090", Method.Bayes, 900, 1e6, true, true)]
    [InlineData("RTX 4090", Method.Bayes, 900, 2e5, true, true)]
    [InlineData("RTX 4090", Method.Bayes, 900, 2e5, false, false)]
    [InlineData("T4", Method.Bayes, 900, 1e7, true, true)]
    [InlineData("T4", Method.Bayes, 900_000, 1e7, true, false)]
    [InlineData("A100", Method.Bayes, 900_000, 1e7, true, true)]
    [InlineData("T4", Method.Blaker, 900, 1e9, true, false)]
    [InlineData("A100", Method.Blaker, 900, 1e9, true, true)]
    public void A_card_is_taken_only_where_it_would_beat_16_cores(
        string name,
        Method method,
        int tested,
        double rows,
        bool hasCompiled,
        bool isTaken
    )
    {
        ModelCard card = new[] { ModelCard.T4, ModelCard.Rtx4090, ModelCard.A100 }.Single(each => each.Name == name);
        using Engine engine = Open(card, method, tested, rows, hasCompiled);
        Assert.Equal(isTaken, engine.IsGpu);
        Assert.StartsWith(isTaken ? $"using {name}:" : "using the CPU:", Assert.Single(_notices).Text);

        // A card that is passed over is not even checked.
        Assert.Equal(isTaken, _launched.Count > 0);
    }

    [Fact]
    public void The_self_check_runs_only_the_jobs_own_kernels()
    {
        Open(ModelCard.A100, Method.Blaker, tested: 900, rows: 1e9).Dispose();
        Assert.Equal((typeof(ExactKernel<Blaker>), Precision.Double), Assert.Single(_launched));
    }

    [Fact]
    public void A_card_gets_as_many_workers_as_the_hosts_work_calls_for()
    {
        using Engine chains = Open(ModelCard.T4, Method.Bayes, tested: 900, rows: 1e7);
        using Engine intervals = Open(ModelCard.A100, Method.Blaker, tested: 900, rows: 1e9);
        Assert.InRange(chains.Workers, 2, 4);
        Assert.Equal(16, intervals.Workers);
    }

    private Engine Open(ModelCard card, Method method, int tested, double rows, bool hasCompiled = true)
    {
        EstimateOptions options = On(new EstimateOptions { Methods = [method] }, card, threads: 16, hasCompiled);
        return Engine.Open(options, Workload.OfRows(options, [Usual with { Tested = tested }], rows));
    }

    private TOptions On<TOptions>(TOptions options, ModelCard card, int threads, bool hasCompiled)
        where TOptions : RunOptions
    {
        var device = new Device(Backend.Cuda, 0, card.Name, null, () =>
            new WatchedExecutor { OnLaunch = launch => _launched.Add(launch) }
        )
        {
            Rates = card.Rates,
            HasCompiled = _ => hasCompiled,
        };
        return options with { Threads = threads, Listener = _notices.Add, FindDevices = () => [device] };
    }
}
