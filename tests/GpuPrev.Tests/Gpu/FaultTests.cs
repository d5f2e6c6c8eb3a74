using GpuPrev.Backends;
using GpuPrev.Backends.Ilgpu;
using GpuPrev.Estimation;
using GpuPrev.Kernels.Posterior;

namespace GpuPrev.Tests.Gpu;

public class FaultTests
{
    private static readonly Survey[] Surveys =
    [
        .. Enumerable
            .Range(0, 300)
            .Select(row => new Survey(row, 400, Proportion.FromCounts(90, 100), Proportion.FromCounts(195, 200))),
    ];

    private readonly List<string> _warnings = [];

    [Fact]
    public void Auto_leaves_a_small_job_on_the_CPU_without_looking_for_a_GPU() =>
        Assert.Equal(
            Prevalence.EstimateAll(Surveys, new() { Backend = Backend.Cpu }),
            Prevalence.EstimateAll(Surveys, new() { FindDevices = () => throw new InvalidOperationException() })
        );

    [Fact]
    public void Auto_takes_a_sound_GPU_for_a_large_job()
    {
        Assert.Equal(
            Prevalence.EstimateAll(Surveys, new EstimateOptions().On(() => new WatchedExecutor())),
            ScoreAsLargeJob(() => new WatchedExecutor())
        );
        Assert.Empty(_warnings);
    }

    [Fact]
    public void Auto_refuses_a_GPU_that_fails_the_known_answers()
    {
        Assert.Equal(
            Prevalence.EstimateAll(Surveys, new() { Backend = Backend.Cpu }),
            ScoreAsLargeJob(() => new WrongExecutor())
        );
        Assert.Contains("wrong", Assert.Single(_warnings));
    }

    [Fact]
    public void Auto_says_why_a_GPU_cannot_be_opened()
    {
        Assert.Equal(
            Surveys.Length,
            ScoreAsLargeJob(() =>
                    IlgpuExecutor.Guard<Executor>("card", () => throw new DllNotFoundException("no such library"))
                )
                .Count(result => result.Upper > 0)
        );
        Assert.Contains("card failed: no such library", Assert.Single(_warnings));
    }

    [Fact]
    public void Auto_finishes_on_the_CPU_after_a_fault_in_mid_run()
    {
        int opened = 0;
        var results = ScoreAsLargeJob(() => ++opened == 1 ? new WatchedExecutor() : Failing());
        Assert.Equal(Prevalence.EstimateAll(Surveys, new() { Backend = Backend.Cpu }), results);
        Assert.Contains("Finishing on the CPU", Assert.Single(_warnings));
    }

    [Fact]
    public void A_named_back_end_never_falls_back() =>
        Assert.Contains(
            "illegal address",
            Assert
                .Throws<BackendException>(() => Prevalence.EstimateAll(Surveys, new EstimateOptions().On(Failing)))
                .Message
        );

    [Fact]
    public void Batches_are_halved_until_they_fit_and_give_the_same_results()
    {
        int refusals = 0;
        var cramped = new EstimateOptions().On(() =>
            new WatchedExecutor
            {
                OnReserve = bytes => _ = bytes < 500_000 ? 0 : throw new DeviceMemoryException($"refusal {++refusals}"),
            }
        );
        Assert.Equal(
            Prevalence.EstimateAll(Surveys, new EstimateOptions().On(() => new WatchedExecutor())),
            Prevalence.EstimateAll(Surveys, cramped)
        );
        Assert.InRange(refusals, 3, 6);
    }

    [Fact]
    public void A_row_that_cannot_fit_is_an_error() =>
        Assert.Throws<DeviceMemoryException>(() =>
            Prevalence.EstimateAll(
                Surveys,
                new EstimateOptions().On(() =>
                    new WatchedExecutor { OnReserve = _ => throw new DeviceMemoryException("full") }
                )
            )
        );

    [Fact]
    public void OpenCLs_late_allocation_failures_count_as_lack_of_memory() =>
        Assert.Throws<DeviceMemoryException>(() =>
            IlgpuExecutor.Guard<int>("card", () =>
                throw new ILGPU.Runtime.OpenCL.CLException(
                    ILGPU.Runtime.OpenCL.CLError.CL_MEM_OBJECT_ALLOCATION_FAILURE
                )
            )
        );

    [Fact]
    public void Several_cards_share_a_job()
    {
        int[] launches = new int[3];
        Survey[] many = [.. Enumerable.Range(0, 400_000).Select(row => new Survey(row % 300, 400, 0.9, 0.99))];
        using var bothBusy = new CountdownEvent(2);
        void Launched(int number)
        {
            if (Interlocked.Increment(ref launches[number]) == 1)
            {
                bothBusy.Signal();
            }

            bothBusy.Wait(TimeSpan.FromSeconds(1));
        }

        var options = new EstimateOptions
        {
            Methods = [Method.Wilson],
            Backend = Backend.Cuda,
            Devices = [0, 2],
        };
        options = options with
        {
            FindDevices = () =>
                [
                    .. Enumerable
                        .Range(0, 3)
                        .Select(number => new Device(Backend.Cuda, number, "card", null, () =>
                            new WatchedExecutor { OnLaunch = _ => Launched(number) }
                        )),
                ],
        };
        Assert.True(
            Prevalence
                .EstimateAll(many, new() { Methods = [Method.Wilson] })
                .SequenceEqual(Prevalence.EstimateAll(many, options))
        );
        Assert.Equal([true, false, true], launches.Select(count => count > 0));
    }

    [Theory]
    [InlineData(0, "no double precision")]
    [InlineData(5, "no device 5")]
    public void An_unusable_or_absent_device_is_named(int number, string reason)
    {
        var device = new Device(
            Backend.Opencl,
            0,
            "thin card",
            IlgpuDevices.OpenClProblem(hasDoubles: false, hasGenericAddressSpace: true, isRecent: true),
            null
        );
        var options = new EstimateOptions
        {
            Backend = Backend.Opencl,
            Devices = [number],
            FindDevices = () => [device],
        };
        Assert.Contains(
            reason,
            Assert.Throws<DeviceAbsentException>(() => Prevalence.EstimateAll(Surveys, options)).Message
        );
    }

    [Fact]
    public void Slices_grow_gently_when_quick_and_never_shrink_below_a_wave()
    {
        var pacer = new LaunchPacer(wave: 100_000);
        pacer.Record(seconds: 0);
        pacer.Record(seconds: 0.0001);
        Assert.Equal(400_000, pacer.NextSlice(remaining: 1_000_000));
        pacer.Record(seconds: 0.1);
        Assert.Equal(200_000, pacer.NextSlice(remaining: 1_000_000));
        pacer.Record(seconds: 10);
        Assert.Equal(100_000, pacer.NextSlice(remaining: 1_000_000));
        Assert.Equal(120_000, pacer.NextSlice(remaining: 120_000));
    }

    private static WatchedExecutor Failing() =>
        new()
        {
            OnLaunch = launch =>
                _ =
                    launch.Kernel == typeof(ReviewKernel)
                        ? throw new BackendException("card failed: illegal address")
                        : 0,
        };

    private Estimate[] ScoreAsLargeJob(Func<Executor> open)
    {
        var options = new EstimateOptions { Warn = _warnings.Add }.On(open, Backend.Auto);
        var results = new Estimate[Surveys.Length];
        using var engine = Engine.Open(
            options,
            Workload.OfRows(options with { Methods = [Method.Bayes, Method.Blaker] }, Surveys, rows: 1e9)
        );
        Scorer.Score(engine.WorkerAt(0, default), options, Surveys, results);
        return results;
    }
}

/// <summary>A back end whose every result is off by the given share.</summary>
internal sealed class WrongExecutor(double error = 1e-7) : WatchedExecutor
{
    public override void Read<TElement>(int offset, Span<TElement> values)
    {
        base.Read(offset, values);
        foreach (
            ref double value in typeof(TElement) == typeof(double)
                ? System.Runtime.InteropServices.MemoryMarshal.Cast<TElement, double>(values)
                : []
        )
        {
            value *= value == 1 ? 1 : 1 - error;
        }
    }
}
