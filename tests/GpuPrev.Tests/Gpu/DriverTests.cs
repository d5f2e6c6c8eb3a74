using System.Text.Json;
using GpuPrev.Backends;
using GpuPrev.StandIn;
using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Gpu;

/// <summary>The shipped tool, on the stand-in for NVIDIA's driver.</summary>
public sealed class DriverTests : IDisposable
{
    /// <summary>Enough work on one thread for <c>auto</c> to look for a GPU.</summary>
    private const string LargeJob =
        "estimate --se 90/100 --sp 195/200 --ess 400000 --threads 1 --column infected=chance";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    /// <summary>
    /// So <c>verify</c>, and with it the tests below, cover a kernel from the day that it is written.
    /// </summary>
    [FactNeeding(Needs.Time)]
    public void Verify_reaches_every_kernel()
    {
        System.Collections.Concurrent.ConcurrentBag<(Type, Precision)> launched = [];
        Call(Words("verify"), device: () => new WatchedExecutor { OnLaunch = launched.Add }).Expect();
        Assert.Empty(KernelId.All.Select(each => (each.Kernel, each.Precision)).Except(launched));
    }

    [FactNeeding(Needs.Time, "clang")]
    public void The_PTX_verifies_through_a_driver_that_has_only_its_versioned_name()
    {
        var card = new CudaStandIn();
        Assert.All(RunWith(card.Variables, "verify --backend cuda").Expect().Rows, row =>
            Assert.Equal("agrees", row["result"])
        );
        Assert.True(card.Launches.Length > KernelId.All.Count());
    }

    [FactNeeding("clang")]
    public void Two_cards_share_a_job_and_change_no_result()
    {
        string table = Table(rows: 400_000);
        var cards = new CudaStandIn { Cards = 3 };
        const string Job = "estimate --se 0.9 --sp 0.99 --method wilson --backend cuda";
        Assert.Equal(
            RunWith(new CudaStandIn().Variables, Job, table).Expect().Output,
            RunWith(cards.Variables, $"{Job} --device 0,2", table).Expect().Output
        );
        Assert.Equal([0, 2], cards.Launches.Select(launch => launch.Card).Distinct().Order());
    }

    [FactNeeding("clang")]
    public void A_card_short_of_memory_gets_smaller_batches_and_gives_the_same_results()
    {
        const string Job = "estimate --se 90/100 --sp 195/200 --ess 1000 --backend cuda";
        string table = Table(rows: 200);
        var roomy = new CudaStandIn();
        var cramped = new CudaStandIn { LargestBuffer = 200_000 };
        Assert.Equal(
            RunWith(roomy.Variables, Job, table).Expect().Output,
            RunWith(cramped.Variables, Job, table).Expect().Output
        );
        Assert.True(cramped.Launches.Length > 2 * roomy.Launches.Length);
    }

    [FactNeeding("clang")]
    public void A_fault_stops_a_job_on_a_named_card_and_leaves_no_output()
    {
        Outcome outcome = RunWith(
            new CudaStandIn { FaultAtLaunch = 3 }.Variables,
            "estimate --se 0.9 --sp 0.99 --method wilson --backend cuda -o",
            _scratch["out.csv"],
            Table(rows: 400_000)
        );
        Assert.Contains("Stand-in 0 failed: the launch timed out", outcome.Expect(1).Error);
        Assert.False(File.Exists(_scratch["out.csv"]));
    }

    [FactNeeding(Needs.Time, "clang")]
    public void Under_auto_the_CPU_finishes_after_a_fault_in_mid_run()
    {
        // A sound run of the self-check, which is the same for any job, shows where the job's own launches begin.
        int selfCheckLaunches = 0;
        SelfCheck.Problem(
            new(Backend.Cuda, 0, "counter", null, () => new WatchedExecutor { OnLaunch = _ => selfCheckLaunches++ }),
            new((UnitCost.Chains, 1))
        );
        var card = new CudaStandIn { FaultAtLaunch = selfCheckLaunches + 6 };
        Outcome outcome = RunWith(card.Variables, LargeJob, MostlyEmptyTable()).Expect();
        Assert.Contains("the launch timed out. Finishing on the CPU", outcome.Error);
        Assert.Equal(Run($"{LargeJob} --backend cpu", MostlyEmptyTable()).Output, outcome.Output);
    }

    [TheoryNeeding("clang")]
    [InlineData(100, "it finds no card")]
    [InlineData(803, "does not match its kernel module")]
    [InlineData(999, "nvidia-smi")]
    public void A_driver_that_does_not_start_is_explained_even_under_auto(int error, string reason)
    {
        (string, string)[] variables = new CudaStandIn { InitError = error }.Variables;
        Assert.Contains(reason, RunWith(variables, "devices").Expect().Rows[1]["note"]);
        Assert.Contains($"(error {error})", RunWith(variables, "verify --backend cuda").Error);
        Assert.Contains(reason, RunWith(variables, LargeJob, MostlyEmptyTable()).Expect().Error);
    }

    [FactNeeding("clang")]
    public void The_compilers_complaint_reaches_the_user_and_the_record_of_a_bench()
    {
        Outcome outcome = RunWith(new CudaStandIn { SpoilsPtx = true }.Variables, "bench --backend cuda --json")
            .Expect(1);
        Assert.Matches("could not compile WaldKernel-Double .* unknown instruction: spoilt.s32", outcome.Error);
        JsonElement record = JsonDocument.Parse(outcome.Output).RootElement;
        Assert.Contains("spoilt.s32", record.GetProperty("error").GetString());
        Assert.Contains("128 multiprocessors", record.GetProperty("devices")[0].GetProperty("details").GetString());
    }

    [FactNeeding("clang")]
    public void A_launch_begins_with_one_wave_of_as_many_threads_as_the_registers_allow()
    {
        var card = new CudaStandIn { Multiprocessors = 5, ResidentGroups = 3 };
        RunWith(card.Variables, "estimate --se 0.9 --sp 0.99 --method wilson --backend cuda", Table(rows: 20_000))
            .Expect();
        Assert.Equal(5 * 3 * 128, card.Launches[0].Threads);
    }

    [FactNeeding(Needs.Time, "clang")]
    public void A_bench_records_the_modelled_speed_beside_the_measured_one()
    {
        Outcome outcome = RunWith(new CudaStandIn().Variables, "bench --backend cuda --seconds 0.01 --threads 2");
        Row bayes = outcome.Expect().Rows.Single(row => row["method"] == "bayes");
        Assert.Equal(1, bayes.Number("modelled_rows_per_second") * UnitCost.Chains.HostSeconds / 2, tolerance: 0.01);
    }

    private string Table(int rows) =>
        _scratch.Write(
            "table.csv",
            "positive,tested\n" + string.Join('\n', Enumerable.Range(0, rows).Select(row => $"{20 + (row % 300)},400"))
        );

    /// <summary>Its many rows make the job look large, and all but two are known to be free, and need no chains.</summary>
    private string MostlyEmptyTable() =>
        _scratch.Write(
            "sparse.csv",
            "positive,tested,chance\n30,400,1\n90,400,1\n" + string.Concat(Enumerable.Repeat("0,10,0\n", 9000))
        );
}
